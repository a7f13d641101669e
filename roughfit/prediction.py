"""A line from a stackup, with nothing measured."""

from os import PathLike
from pathlib import Path

from roughfit.fitting.estimates import Estimate
from roughfit.fitting.stated import StatedMaterials
from roughfit.fitting.verdict import higher_modes
from roughfit.inputs.coupon import Coupon, read_coupon
from roughfit.reports.folder import write_folder
from roughfit.reports.predicted import Prediction, prediction_files


def predict_line(stackup: Coupon | str | PathLike[str]) -> Prediction:
    """Model the section and materials of a stackup over its sweep. Nothing is written."""
    stackup = stackup if isinstance(stackup, Coupon) else read_coupon(stackup)
    stated = StatedMaterials(stackup)
    solved = stated.solve()
    parameters = {
        v.key: Estimate(v.label, value, value, value, v.unit.symbol, fixed=True)
        for v in stated.variables
        for value in [v.quoted(v.start)]
    }
    notices = [*stated.notices, *(notice for each in solved for notice in higher_modes(each, stated.sweep.stop))]
    return Prediction(
        stackup,
        stated.sweep,
        tuple(solved),
        stated.materials,
        stated.model.name,
        stated.reference_frequency,
        parameters,
        tuple(dict.fromkeys(notices)),
    )


def write_prediction(prediction: Prediction, folder: str | PathLike[str]) -> list[Path]:
    """Write the report, the tables and a Touchstone file, all or none."""
    return write_folder(Path(folder), prediction_files(prediction), "predict")
