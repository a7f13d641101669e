"""The line itself: as Touchstone, as tables of RLGC, and in the terms of channel operating margin."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import skrf

from roughfit.design.conversion.approximation_error import ApproximationError, band_points
from roughfit.design.conversion.com import com_gamma, fit_com
from roughfit.design.conversion.macromodel import FAINTEST, line_scattering
from roughfit.errors import Notice
from roughfit.inputs.networks.sweep import MOST_POINTS
from roughfit.models.basics import Complex, Real
from roughfit.models.launch import REFERENCE, line_parameters
from roughfit.models.line import MODE_SCALE, PerUnitLength
from roughfit.reports.common.tables import csv_text
from roughfit.reports.common.touchstone import touchstone
from roughfit.reports.exports.sheet import Entry, Handover, Request
from roughfit.reports.exports.typed import misfit

USUAL_POINTS = 1001
# Points for each turn of the line's phase, which also leaves a time-domain tool room for the echoes.
POINTS_PER_TURN = 8
TABLE_POINTS, TABLE_START = 301, 1e5
COM_POINTS = 100
UNITS = {"resistance": "ohm_per_m", "inductance": "h_per_m", "conductance": "s_per_m", "capacitance": "f_per_m"}


def length_entry(request: Request) -> Entry:
    return Entry("Length", request.length * 1e3, "mm")


def transmission_remainder(line: PerUnitLength, length: float, wanted: Complex, found: Complex) -> ApproximationError:
    """Of S21, for each length of line and relative to its γ, wherever any signal is left."""
    kept = np.abs(wanted) >= min(FAINTEST, np.abs(wanted).max())
    with np.errstate(all="ignore"):
        error = np.nan_to_num(np.log(wanted[kept] / found[kept]), posinf=0, neginf=0) / length
    return ApproximationError.of_gamma(line.frequency[kept], line.gamma[kept], line.gamma[kept] + error)


def sampled(request: Request) -> Handover:
    top, length = request.band[1], request.length
    turns = max(line.gamma[0].imag for line in request.lines(np.array([top]))) * length / (2 * np.pi)
    needed = int(np.clip(np.ceil(POINTS_PER_TURN * turns / 1000) * 1000 + 1, USUAL_POINTS, MOST_POINTS))
    f = np.linspace(0, top, request.points or needed)
    s = line_parameters(request.lines(f), length)
    s[0] = s[0].real
    network = skrf.Network(frequency=skrf.Frequency.from_f(f, unit="hz"), s=s)
    notes = [
        f"The bare line in 50 ohms, at {len(f)} even steps from DC. It is exact at those points; the errors are "
        "halfway between them, with S21 interpolated in magnitude and phase."
    ]
    notes += ["The legs run from port 1 to 2 and from port 3 to 4."] * (network.nports == 4)
    message = f"The phase turns by over 90 degrees a point, which other tools may misread. Use --points {needed}."
    return Handover(
        ApproximationError.worst(_between_points(request, f)),
        (length_entry(request),),
        tuple(notes),
        (Notice("export-coarse", message),) * bool(4 * turns > len(f) - 1),
        {f"line.s{network.nports}p": lambda comments: touchstone(network, *comments)},
    )


def _between_points(request: Request, f: Real) -> list[ApproximationError]:
    middle, found = _middles(f, request.band), []
    for solved in request.solved:
        reference, between = REFERENCE * MODE_SCALE[solved.mode], request.line(middle, solved)
        saved = line_scattering(request.line(f, solved), request.length, reference)[1]
        read = np.interp(middle, f, np.abs(saved)) * np.exp(1j * np.interp(middle, f, np.unwrap(np.angle(saved))))
        wanted = line_scattering(between, request.length, reference)[1]
        found.append(transmission_remainder(between, request.length, wanted, read))
    return found


def _middles(f: Real, band: tuple[float, float]) -> Real:
    return np.unique(np.clip((f[1:] + f[:-1]) / 2, *band))


def rlgc(request: Request) -> Handover:
    f, matrices, left = _tabulated(request)
    columns = {
        f"{name}{place}_{UNITS[name]}": values
        for name, entries in matrices.items()
        for place, values in zip(("_self", "_mutual") if len(entries) > 1 else ("",), entries, strict=True)
    }
    text = csv_text(pd.DataFrame({"frequency_hz": f, **columns}))
    return Handover(left, (), _table_notes(request), _sparse(left), {"rlgc.csv": lambda comments: text})


def w_element(request: Request) -> Handover:
    f, matrices, left = _tabulated(request)
    name, count = request.identifier, len(request.solved)
    tables = {quantity: f"{name}_{letter}" for quantity, letter in zip(UNITS, "rlgc", strict=True)}
    lines = [f".MODEL {name} W MODELTYPE=TABLE N={count}"]
    lines += [f"+ {table[-1].upper()}MODEL={table}" for table in tables.values()]
    for quantity, entries in matrices.items():
        # The lower triangle, row by row.
        rows = np.column_stack([f, *entries, *entries[: count - 1]])
        lines += [f".MODEL {tables[quantity]} sp N={count} SPACING=NONUNIFORM VALTYPE=REAL", f"+ DATA=({len(f)}"]
        lines += ["+ " + " ".join(f"{value:.9g}" for value in row) for row in rows] + ["+ )"]
    ends = "in 0 out 0" if count == 1 else "in_p in_n 0 out_p out_n 0"
    use = Entry("Element", f"W1 {ends} N={count} L={request.length:.6g} TABLEMODEL={name}")
    files = {"line.sp": lambda comments: "\n".join([*(f"* {each}" for each in comments), *lines, ""])}
    return Handover(left, (use,), _table_notes(request), _sparse(left), files)


def _sparse(left: ApproximationError) -> tuple[Notice, ...]:
    message = f"Between the table's rows the loss is off by up to {left.loss_percent:.1f} %. Use more --points."
    return (Notice("export-coarse", message),) * (left.loss_percent > 1)


def _table_notes(request: Request) -> tuple[str, ...]:
    notes = ["The tables start at DC. The errors are halfway between their rows, on straight lines."]
    notes += ["The matrices are Maxwell's, so the mutual C is negative."] * (len(request.solved) > 1)
    return tuple(notes)


def _tabulated(request: Request) -> tuple[Real, dict[str, list[Real]], ApproximationError]:
    """The frequencies, the self and any mutual term of each quantity, and the error between the rows."""
    low, top = request.band
    f = np.append(0, np.geomspace(min(TABLE_START, low / 2), top, (request.points or TABLE_POINTS) - 1))
    lines, middle = request.lines(f), _middles(f, request.band)
    left = ApproximationError.worst(
        ApproximationError.of_line(wanted, _interpolated(line, middle))
        for line, wanted in zip(lines, request.lines(middle), strict=True)
    )
    matrices = {}
    for quantity in UNITS:
        power = -1 if quantity in ("resistance", "inductance") else 1
        per_trace = [
            getattr(line, quantity) * MODE_SCALE[s.mode] ** power for line, s in zip(lines, request.solved, strict=True)
        ]
        matrices[quantity] = _self_and_mutual(per_trace)
    for each in matrices["conductance"]:
        each[0] = 0
    return f, matrices, left


def _self_and_mutual(modes: Sequence[Real]) -> list[Real]:
    return list(modes) if len(modes) == 1 else [(modes[1] + modes[0]) / 2, (modes[1] - modes[0]) / 2]


def _interpolated(line: PerUnitLength, f: Real) -> PerUnitLength:
    r, ell, g, c = (np.interp(f, line.frequency, getattr(line, quantity)) for quantity in UNITS)
    return PerUnitLength(f, r + 2j * np.pi * f * ell, g + 2j * np.pi * f * c)


def operating_margin(request: Request) -> Handover:
    f, solved = band_points(request.band, COM_POINTS), request.solved[0]
    line = request.line(f, solved)
    values = fit_com(f, line.gamma)
    differential = 2 * line.characteristic_impedance.real / MODE_SCALE[solved.mode]
    impedance = round(float(np.median(differential)), 2)
    left = ApproximationError.of_gamma(
        f, line.gamma, com_gamma(f, values), 100 * float(np.abs(impedance / differential - 1).max())
    )
    units = {"gamma0": "1/mm", "a1": "sqrt(ns)/mm", "a2": "ns/mm", "tau": "ns/mm"}
    entries = [*(Entry(key, value, units[key]) for key, value in values.items()), Entry("Zc", impedance, "ohm")]
    note = "Zc is differential" + (", for two of these traces with no coupling." if len(request.solved) == 1 else ".")
    return Handover(left, tuple(entries), (note,), misfit(left))
