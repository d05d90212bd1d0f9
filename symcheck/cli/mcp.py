"""`symcheck mcp`."""

from __future__ import annotations

import argparse
import signal
from typing import Any

from symcheck.cli.terminal import complain


def register(commands: Any) -> None:
    mcp = commands.add_parser(
        "mcp",
        help="serve guide, check, audit and derive to an AI assistant",
        description="Serve the tools guide, check, audit and derive by the Model Context Protocol, on "
        "standard input and output. They work on the text that they are handed, and touch no files of yours.",
        epilog="Exit status: 0 when the client has gone, 2 without the MCP SDK.",
    )
    mcp.set_defaults(command=_run)


def _run(options: argparse.Namespace) -> int:
    try:
        import mcp.server.mcpserver  # noqa: F401 (an SDK that is too old lacks it)
    except ImportError:
        complain('symcheck mcp needs version 2 of the MCP SDK; install it with: pip install "mcp>=2,<3"')
        return 2

    from symcheck.assistant.server import serve

    # Unwinding would wait for the thread that reads stdin. Nothing needs tidying: workers end with us.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    serve()
    return 0
