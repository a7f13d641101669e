"""`roughfit plan`."""

from pathlib import Path
from typing import Annotated

import typer

from roughfit.cli.console import Output, say, say_written
from roughfit.cli.predict import Stackup
from roughfit.cli.simulate import Noise, parse_lengths


def plan(
    stackup: Stackup,
    output: Output = Path("roughfit-plan"),
    noise: Noise = -70.0,
    length: Annotated[
        list[str] | None, typer.Option(metavar="LENGTH", help="A line that you mean to build. Repeat it.")
    ] = None,
) -> None:
    """Choose a coupon's lengths and layers, and see the intervals to expect.

    The stackup states the intended section with its tolerances, the materials that you expect, and
    the sweep. The plan compares one section, a known Df, and a thin with a thick layer, and writes
    the coupon file that it proposes.

    \b
      roughfit plan stackup.toml --noise -60 --length 2in --length 8in
    """
    from roughfit.inputs.coupon.reader import read_coupon
    from roughfit.reports.plan.files import plan_summary
    from roughfit.workflows.plan import plan_coupon, write_plan

    found = plan_coupon(read_coupon(stackup), noise, parse_lengths(length or []))
    written = write_plan(found, output)
    say(plan_summary(found))
    say_written(written)
