"""`roughfit compare`."""

from pathlib import Path
from typing import Annotated

import typer

from roughfit.cli.console import say, say_written


def compare(
    first: Annotated[
        Path, typer.Argument(metavar="A", help="The output folder of a fit or a batch, or its JSON file.")
    ],
    second: Annotated[Path, typer.Argument(metavar="B", help="Another.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Also write a report and a table here.")
    ] = None,
) -> None:
    """Say which differences between two results or lots exceed their uncertainty.

    \b
      roughfit compare lot11 lot12 -o comparison
    """
    from roughfit.reports.lot.comparison import comparison_summary
    from roughfit.workflows.compare import compare_results, write_comparison

    comparison = compare_results(first, second)
    written = write_comparison(comparison, output) if output else None
    say(comparison_summary(comparison))
    if written:
        say_written(written)
