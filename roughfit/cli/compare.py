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
    from roughfit.reports.common.folder import write_folder
    from roughfit.workflows.compare import compare_results, comparison_files, comparison_summary

    comparison = compare_results(first, second)
    written = write_folder(output, comparison_files(comparison), "compare") if output else None
    say(comparison_summary(comparison))
    if written:
        say_written(written)
