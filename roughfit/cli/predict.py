"""`roughfit predict`."""

from pathlib import Path
from typing import Annotated

import typer

from roughfit.cli.console import Output, say, say_written

Stackup = Annotated[
    Path, typer.Argument(metavar="STACKUP", help="A file with [section], [dielectric], [roughness] and [sweep].")
]


def predict(stackup: Stackup, output: Output = Path("roughfit-prediction")) -> None:
    """Model a line from its stackup.

    Writes its loss, effective Dk and RLGC over the sweep, a Touchstone file of the sweep's length,
    and a report.

    \b
      roughfit predict stackup.toml -o prediction
    """
    from roughfit.prediction import predict_line, write_prediction
    from roughfit.reports.predicted import prediction_summary

    prediction = predict_line(stackup)
    written = write_prediction(prediction, output)
    say(prediction_summary(prediction))
    say_written(written)
