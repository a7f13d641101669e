"""What the commands share: the output option, and printing."""

import codecs
import io
import re
import sys
import unicodedata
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
# For a console whose code page lacks these signs.
_SPELT_OUT = {
    **{"Ω": "ohm", "μ": "u", "°": "deg", "±": "+-", "×": "x", "·": "*", "√": "sqrt ", "∞": "inf"},
    **{"−": "-", "–": "-", "—": "-", "→": "->", "≤": "<=", "≥": ">=", "≈": "~", "’": "'"},
    **{"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "Δ": "delta ", "ε": "eps", "σ": "sigma", "χ": "chi"},
}


def spell_out_missing_signs() -> None:
    """Have the console write "ohm" where it has no Ω, as a legacy Windows one has not."""
    codecs.register_error("spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell-out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    # Decomposing leaves the plain letter of "č" and the digit of "₂".
    plain = unicodedata.normalize("NFKD", error.object[error.start])[0]
    return _SPELT_OUT.get(plain, plain if plain.isascii() else "?"), error.start + 1


def say(text: str, error: bool = False) -> None:
    """Print, without letting text from a file steer the terminal."""
    typer.echo(_CONTROL.sub("?", text), err=error)


def say_written(paths: list[Path]) -> None:
    say(f"\nWrote {paths[0]}, and beside it {', '.join(path.name for path in paths[1:])}")
