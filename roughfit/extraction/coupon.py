"""From the files that a coupon names to its propagation constants."""

from dataclasses import dataclass

from roughfit.extraction.band import choose_band
from roughfit.extraction.gms import Lines, gather, solve_modes
from roughfit.extraction.propagation import Propagation
from roughfit.extraction.tabulated import tabulated_gamma
from roughfit.inputs.coupon import Coupon
from roughfit.inputs.tables import read_line_table
from roughfit.inputs.text import Source
from roughfit.inputs.touchstone import read_measurement
from roughfit.models.line import SINGLE
from roughfit.problems import InputError, Notice, blaming
from roughfit.section.solver import static_filling

TWO_PORT_PAIR = Notice(
    "differential-only",
    "The section is a pair but the data have one mode, so they were taken to be its differential mode.",
)


@dataclass(frozen=True)
class MeasuredCoupon:
    """`sources` holds the lines' files in order, then any switch terms. A table gives no `lines`."""

    coupon: Coupon
    sources: tuple[Source, ...]
    modes: tuple[Propagation, ...]
    bands: tuple[tuple[float, float], ...]
    notices: tuple[Notice, ...]
    lines: Lines | None = None


def measure_coupon(coupon: Coupon) -> MeasuredCoupon:
    """Read a coupon's files and remove the launches."""
    with blaming(coupon.source and coupon.source.name):
        lines = None
        notices: list[Notice] = []
        if coupon.table:
            by_mode, source = read_line_table(coupon.table.file)
            modes = tuple(tabulated_gamma(rows, mode, coupon.table.span) for mode, rows in by_mode.items())
            sources = [source]
        else:
            lines, sources, notices = read_lines(coupon)
            modes = solve_modes(lines, _expected_dk_eff(coupon))
        if coupon.section and coupon.section.spacing and modes[0].mode == SINGLE:
            notices.append(TWO_PORT_PAIR)
        bands = tuple(choose_band(mode, coupon.band) for mode in modes)
    return MeasuredCoupon(coupon, tuple(sources), modes, bands, (*notices, *modes[0].notices), lines)


def read_lines(coupon: Coupon) -> tuple[Lines, list[Source], list[Notice]]:
    """The lines on one grid, the files read, and the repairs that reading them took."""
    if len(coupon.lines) < 2:
        raise InputError("a fit needs two lines or more. Give a [[line]] with a file and a length for each.")
    read = [read_measurement(line.file) for line in coupon.lines]
    switches = [read_measurement(path) for path in coupon.switch_terms or ()]
    if len({each.source.name for each in read}) < len(read):
        for each, line in zip(read, coupon.lines, strict=True):
            each.network.name = "/".join(line.file.parts[-2:])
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
