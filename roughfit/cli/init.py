"""`roughfit init`."""

from pathlib import Path
from typing import Annotated

import typer

from roughfit.cli.console import say


def init(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILES...", help="The measurement file of each line, and any switch terms."),
    ],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="The coupon file, or a folder for it. Never overwritten."),
    ] = Path("coupon.toml"),
) -> None:
    """Write a commented coupon file for a set of measurements.

    Lengths are read from the file names, such as 2in or line_2_5mm, and kept only if the measured delays
    bear them out. In a file that holds several lines, the ports of each are found.

    \b
      roughfit init 2in.s2p 8in.s2p
    """
    from roughfit.reports.init.summary import proposal_summary
    from roughfit.workflows.init import write_coupon_file

    path = output / "coupon.toml" if output.is_dir() or not output.suffix else output
    say(proposal_summary(write_coupon_file(files, path), path))
