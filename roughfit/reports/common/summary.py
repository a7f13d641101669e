"""Lines for the terminal that several commands print."""

import textwrap
from collections.abc import Iterable

from roughfit.errors import Notice, hertz


def spot_lines(spots: Iterable[tuple[float, float, float]], name: str) -> list[str]:
    title = f"  {'frequency':>10}  {'dB/in':>7}  {'Dk_eff':>7}  {name}".rstrip()
    return ["", title, *(f"  {hertz(f):>10}  {loss:7.3f}  {dk_eff:7.3f}" for f, loss, dk_eff in spots)]


def warning_lines(notices: Iterable[Notice]) -> list[str]:
    return [textwrap.fill(f"Warning: {notice.message}", 100, subsequent_indent="  ") for notice in notices]
