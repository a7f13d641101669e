"""One foil's causal factor, from a roughness model or a table of its loss factor."""

from collections.abc import Mapping
from pathlib import Path

from roughfit.design.foil import Foil
from roughfit.inputs.coupon.reader import build_coupon
from roughfit.reports.causalize.files import factor_files
from roughfit.reports.common.folder import write_folder


def causalize_foil(source: str, values: Mapping[str, str], conductivity: float) -> Foil:
    """`source` names a model or a table's file, and `values` are the other keys of a [roughness] table."""
    table = {**values, "file" if Path(source).suffix else "model": source}
    settings = build_coupon({"roughness": table}, Path("command-line")).materials
    return Foil.of(settings, conductivity)


def write_foil(foil: Foil, folder: Path) -> list[Path]:
    """Write the report and the factor's table, both or neither."""
    return write_folder(folder, factor_files(foil), "causalize")
