"""The tools, served over stdio by the MCP SDK. Their docstrings are what the assistant reads."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from inspect import getdoc

from anyio.from_thread import check_cancelled
from mcp.server.mcpserver import MCPServer
from mcp.server.mcpserver.exceptions import ToolError
from mcp.types import ToolAnnotations

from symcheck import __version__
from symcheck.assistant import guide as instructions
from symcheck.assistant import tools
from symcheck.errors import BadInput, SymcheckError
from symcheck.runner.printable import printable
from symcheck.runner.settings import TIMEOUT

_INSTRUCTIONS = (
    "symcheck checks the mathematics of papers on population models. Call guide first, transcribe the "
    "paper as printed into a claim file, call check until it reads back as the paper does, and then call "
    "audit."
)


def serve() -> None:
    server = MCPServer("symcheck", version=__version__, instructions=_INSTRUCTIONS, log_level="WARNING")
    harmless = ToolAnnotations(read_only_hint=True, open_world_hint=False)
    for tool in (guide, check, audit, derive):
        server.add_tool(tool, description=getdoc(tool), annotations=harmless, structured_output=tool is audit)
    server.run("stdio")


def guide() -> str:
    """How to transcribe a paper into a claim file: the rules, an example and every word. Read it first."""
    return instructions.guide()


def check(text: str) -> str:
    """List a claim file's mistakes, or else read its model and claims back in words. It judges nothing.

    `text` is the whole YAML of the file, not a path.
    """
    with _refusing():
        return tools.check(text)


def audit(text: str, only: tuple[str, ...] = (), timeout: float = TIMEOUT) -> tools.Audited:
    """Judge a claim file's claims. Returns the referee's letter and checklist, and each verdict and reason.

    `text` is the whole YAML of the file, not a path. `timeout` is in seconds, for each claim.
    A whole paper can take minutes; `only` lists the ids to judge, if not all.
    """
    with _refusing():
        return tools.audit(text, only, timeout, lambda done, total: check_cancelled())


def derive(text: str, models: tuple[str, ...] = ()) -> str:
    """Work out a model's equilibria, stability, R0 and candidate bifurcations. It needs no claims.

    `text` is the whole YAML of a claim file, not a path. `models` lists the models to analyse, if not all.
    Never copy its formulas into a transcription in place of the paper's.
    """
    with _refusing():
        return tools.derive(text, models)


@contextmanager
def _refusing() -> Iterator[None]:
    """The SDK hides the message of any error but its own."""
    try:
        yield
    except BadInput as refusal:
        lines = (f"line {each.line}, column {each.column}: {each.message}" for each in refusal.mistakes)
        raise ToolError(printable("\n".join(("the claim file has mistakes", *lines)))) from None
    except SymcheckError as error:
        raise ToolError(printable(str(error))) from None
