"""Whether the stated lengths are those in the files' names. A small slip in one shows nowhere else."""

from collections.abc import Sequence

import numpy as np

from roughfit.errors import Notice
from roughfit.inputs.coupon.file_names import Reading, readings
from roughfit.inputs.coupon.reader import Line

# Of the length difference: a name gives the designed length, which a measured one differs from by less.
LARGEST_DIFFERENCE = 0.03


def name_notices(lines: Sequence[Line]) -> list[Notice]:
    """A warning if the names give lengths with units, and no reading of them agrees with the stated ones."""
    # A file of several lines may name several lengths.
    if any(line.ports for line in lines):
        return []
    named = [reading for reading in readings([line.file for line in lines]) if not reading.is_guess]
    stated = np.array([line.length.value for line in lines])

    def difference(reading: Reading) -> float:
        # Only the differences between the lines count, so a launch's length may be in either.
        return float(np.ptp(stated - reading.metres))

    nearest = min(named, key=difference, default=None)
    if nearest is None or difference(nearest) <= LARGEST_DIFFERENCE * np.ptp(stated):
        return []
    odd = int(np.argmax(np.abs(stated - nearest.metres)))
    message = (
        f"The name of {lines[odd].file.name} says {nearest.texts[odd]}, but its stated length is "
        f"{stated[odd] * 1e3:.4g} mm. Dk goes as 1/length², so correct the length, or else rename the file."
    )
    return [Notice("length-differs-from-name", message)]
