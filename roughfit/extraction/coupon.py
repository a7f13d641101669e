"""From the files that a coupon names to its propagation constant."""

from dataclasses import replace

from roughfit.extraction.gms import extract_gamma
from roughfit.extraction.propagation import Propagation
from roughfit.inputs.coupon import Coupon
from roughfit.inputs.text import Source
from roughfit.inputs.touchstone import read_measurement
from roughfit.problems import InputError
from roughfit.section.solver import static_filling


def measure_coupon(coupon: Coupon) -> tuple[Propagation, tuple[Source, ...]]:
    """γ, and the files read for it: the lines in order, then any switch terms."""
    if len(coupon.lines) < 2:
        raise InputError("a fit needs two lines or more. Give a [[line]] with a file and a length for each.")
    lines = [read_measurement(line.file) for line in coupon.lines]
    switches = [read_measurement(path) for path in coupon.switch_terms or ()]
    if len({line.source.name for line in lines}) < len(lines):
        for line, stated in zip(lines, coupon.lines, strict=True):
            line.network.name = "/".join(stated.file.parts[-2:])
    measured = extract_gamma(
        [line.network for line in lines],
        [line.length.value for line in coupon.lines],
        length_deviations=[line.length_deviation for line in coupon.lines],
        switch_terms=(switches[0].network, switches[1].network) if switches else None,
        expected_dk_eff=_expected_dk_eff(coupon),
    )
    repairs = [notice for each in (*lines, *switches) for notice in each.notices]
    return replace(measured, notices=(*repairs, *measured.notices)), tuple(m.source for m in (*lines, *switches))


def _expected_dk_eff(coupon: Coupon) -> float | None:
    given = coupon.materials.parameters
    stated = [value for name in ("dk", "below.dk", "above.dk") if name in given and (value := given[name].value)]
    if not stated or min(stated) < 1:
        return None
    air = static_filling(coupon.section)["air"] if coupon.section else 0.0
    return air + (1 - air) * stated[0]
