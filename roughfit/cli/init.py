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
    bear them out.

    \b
      roughfit init 2in.s2p 8in.s2p
    """
    from roughfit.extraction.proposal import propose_coupon
    from roughfit.reports.check.coupon_text import coupon_text, write_new
    from roughfit.reports.common.summary import warning_lines

    path = output / "coupon.toml" if output.is_dir() or not output.suffix else output
    proposal = propose_coupon(files)
    write_new(path, coupon_text(proposal, path.parent))
    lines = [f"  {line.length or '?':>10}  {line.file}" for line in proposal.lines]
    lines += [f"These lengths and the measured delays give Dk_eff = {proposal.dk_eff:.2f}."] if proposal.dk_eff else []
    say("\n".join([*lines, *warning_lines(proposal.notices)]))
    missing = "the cross-section" if proposal.dk_eff else "the lengths and the cross-section"
    say(f'\nWrote {path}. Add {missing}, then run: roughfit fit "{path}"')
