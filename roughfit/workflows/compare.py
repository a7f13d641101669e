"""Two results or lots side by side."""

from os import PathLike
from pathlib import Path

from roughfit.errors import blaming
from roughfit.inputs.result.figures import read_result_or_lot
from roughfit.lots.comparison import Comparison, compare
from roughfit.reports.common.folder import write_folder
from roughfit.reports.lot.comparison import comparison_files


def compare_results(first: str | PathLike[str], second: str | PathLike[str]) -> Comparison:
    """Each is a result.json or a lot.json, or the folder that holds it. Nothing is written."""
    a, b = read_result_or_lot(Path(first)), read_result_or_lot(Path(second))
    with blaming(f"{first} and {second}"):
        return compare(a, b)


def write_comparison(comparison: Comparison, folder: str | PathLike[str]) -> list[Path]:
    """Write the report and the table, all or none."""
    return write_folder(Path(folder), comparison_files(comparison), "compare")
