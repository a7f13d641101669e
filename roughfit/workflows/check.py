"""The report of a coupon's measurement checks."""

from pathlib import Path

from roughfit.extraction.checks.inspection import Inspection
from roughfit.reports.check.files import check_files
from roughfit.reports.common.folder import write_folder


def write_inspection(inspection: Inspection, folder: Path) -> list[Path]:
    """Write the report and its JSON, both or neither."""
    return write_folder(folder, check_files(inspection), "check")
