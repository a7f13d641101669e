"""From the files that a coupon names to its propagation constants."""

from dataclasses import dataclass

from roughfit.errors import InputError, Notice, blaming
from roughfit.extraction.band import choose_band
from roughfit.extraction.checks.diagnosis import Diagnosis, diagnose
from roughfit.extraction.delta_l import Spot, delta_l, spot_notices
from roughfit.extraction.gamma.gms import Lines, gather, solve_modes
from roughfit.extraction.gamma.tabulated import tabulated_gamma
from roughfit.extraction.propagation import Propagation
from roughfit.inputs.coupon.reader import Coupon
from roughfit.inputs.networks.touchstone import read_measurement, read_measurements
from roughfit.inputs.tables import read_line_table
from roughfit.inputs.text import Source
from roughfit.models.line import SINGLE
from roughfit.section.solver import static_filling

TWO_PORT_PAIR = Notice(
    "differential-only",
    "The section is a pair but the data have one mode, so they were taken to be its differential mode.",
)


@dataclass(frozen=True)
class MeasuredCoupon:
    """`sources` holds the lines' files in order, then any switch terms. A table gives no `lines` to diagnose."""

    coupon: Coupon
    sources: tuple[Source, ...]
    modes: tuple[Propagation, ...]
    bands: tuple[tuple[float, float], ...]
    notices: tuple[Notice, ...]
    lines: Lines | None = None
    diagnosis: Diagnosis | None = None
    delta_l: tuple[Spot, ...] = ()


def measure_coupon(coupon: Coupon) -> MeasuredCoupon:
    """Read a coupon's files, remove the launches, and check the measurement."""
    with blaming(coupon.source and coupon.source.name):
        lines, expected = None, None
        notices: list[Notice] = []
        if coupon.table:
            by_mode, source = read_line_table(coupon.table.file)
            modes = tuple(tabulated_gamma(rows, mode, coupon.table.span) for mode, rows in by_mode.items())
            sources = [source]
        else:
            lines, sources, notices = read_lines(coupon)
            expected = _expected_dk_eff(coupon)
            modes = solve_modes(lines, expected)
        if coupon.section and coupon.section.spacing and modes[0].mode == SINGLE:
            notices.append(TWO_PORT_PAIR)
        bands = tuple(choose_band(mode, coupon.band) for mode in modes)
        spots = tuple(spot for pair in zip(modes, bands, strict=True) for spot in delta_l(*pair, coupon.delta_l))
    diagnosis = diagnose(lines, modes[0], coupon.band, expected) if lines else None
    notices += [*modes[0].notices, *(diagnosis.notices if diagnosis else ()), *spot_notices(spots)]
    return MeasuredCoupon(coupon, tuple(sources), modes, bands, tuple(dict.fromkeys(notices)), lines, diagnosis, spots)


def read_lines(coupon: Coupon) -> tuple[Lines, list[Source], list[Notice]]:
    """The lines on one grid, the files read, and the repairs that reading them took."""
    if len(coupon.lines) < 2:
        raise InputError("a fit needs two lines or more. Give a [[line]] with a file and a length for each.")
    read = read_measurements([line.file for line in coupon.lines])
    switches = [read_measurement(path) for path in coupon.switch_terms or ()]
    lines = gather(
        [each.network for each in read],
        [line.length.value for line in coupon.lines],
        [line.length_deviation for line in coupon.lines],
        (switches[0].network, switches[1].network) if switches else None,
        coupon.ports,
    )
    files = [*read, *switches]
    return lines, [each.source for each in files], [notice for each in files for notice in each.notices]


def _expected_dk_eff(coupon: Coupon) -> float | None:
    given = coupon.materials.parameters
    stated = [value for name in ("dk", "below.dk", "above.dk") if name in given and (value := given[name].value)]
    if not stated or min(stated) < 1:
        return None
    air = static_filling(coupon.section)["air"] if coupon.section else 0.0
    return air + (1 - air) * stated[0]
