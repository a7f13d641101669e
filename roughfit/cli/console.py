"""What the commands share: the output option, and printing."""

import re
from pathlib import Path
from typing import Annotated

import typer

Output = Annotated[
    Path,
    typer.Option("--output", "-o", metavar="DIR", help="Folder for the results. Files of yours in it are left alone."),
]
CouponLabel = Annotated[
    str | None, typer.Option("--coupon", metavar="LABEL", help="Which coupon of a joint fit's result to take.")
]
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(text: str, error: bool = False) -> None:
    """Print, without letting text from a file steer the terminal."""
    typer.echo(_CONTROL.sub("?", text), err=error)


def say_written(paths: list[Path]) -> None:
    say(f"\nWrote {paths[0]}, and beside it {', '.join(path.name for path in paths[1:])}")
