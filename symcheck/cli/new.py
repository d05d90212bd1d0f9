"""`symcheck new`."""

from __future__ import annotations

import argparse
import shlex
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from symcheck.cli.terminal import complain, say
from symcheck.errors import BadInput, Mistake

if TYPE_CHECKING:
    from symcheck.importers.source import Source

_PASTED = Path("<stdin>")


def register(commands: Any) -> None:
    new = commands.add_parser(
        "new",
        help="start a claim file from LaTeX, SBML or an XPPAUT file",
        description="Write a claim file with the source's models, their values, the equilibria and examples "
        "of claims. Without a source, write a small template.",
        epilog="Exit status: 0 when the file was written, 2 when it was not.",
    )
    add = new.add_argument
    add("source", nargs="?", type=Path, metavar="SOURCE", help="a file, or - for standard input")
    add("-o", "--output", type=Path, metavar="FILE", help="default: SOURCE's stem with .yaml, or claims.yaml")
    add("--model", metavar="NAME", help="which of several systems is the default and gets the points")
    add("--force", action="store_true", help="replace FILE if it exists")
    new.set_defaults(command=_run)


def _run(options: argparse.Namespace) -> int:
    from symcheck.importers.formats import stem_of

    path = _PASTED if str(options.source) == "-" else options.source
    output = options.output or Path("claims.yaml" if path in (None, _PASTED) else stem_of(path) + ".yaml")
    try:
        if path and output.exists() and path.exists() and output.samefile(path):
            complain(f"{output}: this is the source itself; name another file with -o")
            return 2
        if output.is_file() and not options.force:
            raise FileExistsError
        text = _text(path, options.model)
        output.parent.mkdir(parents=True, exist_ok=True)
        with output.open("w" if options.force else "x", encoding="utf-8") as file:
            file.write(text)
    except BadInput as refusal:
        complain(str(refusal))
        return 2
    except FileExistsError:
        complain(f"{output}: this exists already; name another file with -o, or replace it with --force")
        return 2
    except OSError as error:
        complain(f"{output}: the file cannot be written ({error.strerror}); name another with -o")
        return 2
    say(f"Wrote {output}. Compare it with the paper, then run: symcheck audit {shlex.quote(str(output))}")
    return 0


def _text(path: Path | None, main: str | None) -> str:
    from symcheck.importers.template import TEMPLATE

    if path is None:
        return TEMPLATE

    from symcheck.importers import formats
    from symcheck.importers.claim_file import compose

    source = _pasted() if path == _PASTED else formats.read(path)
    names = [model.name for model in source.models]
    if main is not None and main not in names:
        raise BadInput([Mistake(path, 1, 1, f"there is no model {main}; choose from {', '.join(names)}")])
    source = replace(source, models=tuple(sorted(source.models, key=lambda model: model.name != main)))
    _show(source)
    return compose(source, path)


def _pasted() -> Source:
    """Through a file, so that it is decoded and recognised as any other source is."""
    from tempfile import TemporaryDirectory

    from symcheck.importers import formats
    from symcheck.language import limits

    if sys.stdin.isatty():
        complain("Paste the system, then press Enter and Ctrl-D (Ctrl-Z and Enter on Windows).")
    with TemporaryDirectory() as folder:
        path = Path(folder, "pasted")
        path.write_bytes(sys.stdin.buffer.read(limits.FILE_BYTES + 1))
        try:
            source = formats.read(path)
        except BadInput as refusal:
            raise BadInput(replace(mistake, path=_PASTED) for mistake in refusal.mistakes) from None
    return replace(source, refusals=tuple(r.replace(str(path), str(_PASTED)) for r in source.refusals))


def _show(source: Source) -> None:
    from symcheck.importers.claim_file import kind_lines
    from symcheck.language.printing import to_text
    from symcheck.paper import Kind

    for k, model in enumerate(source.models):
        name = f" {model.name}{' (the default)' * (k == 0)}" if len(source.models) > 1 else ""
        say(f"Model{name}{f', from {model.origin}' if model.origin else ''}:")
        for state, side in model.equations.items():
            left = f"next({state})" if model.kind is Kind.MAP else f"{state}'"
            say(f"  {left} = {to_text(side)}")
        for line in kind_lines(model):
            say(f"  {line}")
        for defined, formula in model.definitions.items():
            say(f"  where {defined} = {to_text(formula)}")
        listed = (f"{p} = {to_text(model.values[p])}" if p in model.values else p for p in model.parameters)
        say(f"  Parameters: {', '.join(listed) or 'none'}")
        for remark in model.remarks:
            say(f"  {remark}")
    if source.refusals:
        complain("Left out:")
    for refusal in source.refusals:
        complain(refusal)
