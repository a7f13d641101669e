"""From a surface to its loss factor: the stages in order."""

from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from roughfit.design.surface_analysis import Overlay, SurfaceAnalysis, fit_surface_model
from roughfit.errors import InputError, blaming, hertz
from roughfit.fitting.causalization import FEWEST_ROWS
from roughfit.inputs.coupon.reader import Coupon
from roughfit.inputs.scans.reader import Scan, checked_scan, read_scan
from roughfit.models.basics import COPPER_CONDUCTIVITY, Real
from roughfit.reports.common.folder import write_folder
from roughfit.reports.surface.files import surface_files
from roughfit.section.geometry import CONDUCTIVITY_RANGE
from roughfit.surface.levelling import level_scan
from roughfit.surface.methods import SOLVER, Subject, applicable_forms, choose_form, plan_solver, whole_surface
from roughfit.surface.ranges import scan_notices, solver_notices
from roughfit.surface.solver.settings import SolverSettings
from roughfit.surface.stochastic.ensemble import Distribution, summarize
from roughfit.surface.stochastic.solves import Progress, estimate_cost, solve_all
from roughfit.surface.texture import Texture, measure_texture
from roughfit.workflows.fit import fit_coupon

SWEEP = np.geomspace(1e8, 1e11, 31)
SOLVER_SWEEP = np.array([0.2, 0.5, 1, 2, 5, 10, 20, 50]) * 1e9
FREQUENCY_RANGE, MOST_FREQUENCIES = (1e3, 1e12), 1000


def measure_scan(scan: Scan | str | PathLike[str], level: str = "plane", correlation: str | None = None) -> Texture:
    """Level a scan, fill its dropouts and find its statistics. `correlation` names the function to fit."""
    scan = checked_scan(scan) if isinstance(scan, Scan) else read_scan(scan)
    with blaming(scan.source and scan.source.name):
        levelled = level_scan(scan, level)
    return measure_texture(levelled, correlation)


def surface_loss(
    subject: Subject,
    frequency: ArrayLike | None = None,
    method: str | None = None,
    *,
    dimensions: int | None = None,
    conductivity: float = COPPER_CONDUCTIVITY,
    settings: SolverSettings | None = None,
    seed: int = 0,
    coupon: Coupon | str | PathLike[str] | None = None,
    progress: Progress | None = None,
) -> SurfaceAnalysis:
    """The loss factor of a measured scan, a `Correlation` or a `Spheroid`. Nothing is written."""
    settings = settings or SolverSettings()
    if frequency is None:
        frequency = SOLVER_SWEEP if method == SOLVER else SWEEP
    f = _checked(frequency, conductivity)

    # Choose the method, and refuse what can be refused before minutes of solving.
    forms = applicable_forms(subject, conductivity)
    form = choose_form(forms, method, dimensions)
    if method != SOLVER and settings != SolverSettings():
        raise InputError("the solver's options were given for a closed form. Add --method swm, or drop them.")
    plan = plan_solver(subject, form.dimensions, settings, seed) if method == SOLVER else None
    cost = plan and estimate_cost(plan, len(f), settings)
    overlay = None if coupon is None else _overlay(coupon)

    # Find the loss factor, and the roughness models that follow it.
    notices = list(scan_notices(subject, f, conductivity)) if isinstance(subject, Texture) else []
    if plan and cost:
        factors = solve_all(plan, f, conductivity, settings.dk, cost, progress)
        whole = whole_surface(subject, plan, form, conductivity).loss(f)
        ensemble = summarize(plan, factors, f, conductivity, whole, seed)
        result, notices = ensemble.result, [*notices, *solver_notices(f, ensemble)]
        model = fit_surface_model(f, result.mean, conductivity) if _spans_a_band(f) else None
    else:
        ensemble, result, notices = None, Distribution(form.loss(f)), [*notices, *form.notices(f)]
        spanned = f if _spans_a_band(f) else SWEEP
        band = np.geomspace(spanned[0], spanned[-1], 61)
        model = fit_surface_model(band, form.loss(band), conductivity)
    if model:
        notices += model.notices
    if overlay:
        notices += overlay.notices

    name = method or form.method
    return SurfaceAnalysis(
        subject, name, f, conductivity, result, form, forms, ensemble, model, overlay, tuple(notices), settings, seed
    )


def write_surface(analysis: SurfaceAnalysis, folder: str | PathLike[str]) -> list[Path]:
    """Write the report and the data files, all or none."""
    return write_folder(Path(folder), surface_files(analysis), "surface")


def _checked(frequency: ArrayLike, conductivity: float) -> Real:
    f = np.unique(np.asarray(frequency, dtype=float))
    if not (0 < len(f) <= MOST_FREQUENCIES and FREQUENCY_RANGE[0] <= f[0] and f[-1] <= FREQUENCY_RANGE[1]):
        low, high = map(hertz, FREQUENCY_RANGE)
        raise InputError(f"give from 1 to {MOST_FREQUENCIES} frequencies, each from {low} to {high}.")
    if not CONDUCTIVITY_RANGE[0] <= conductivity <= CONDUCTIVITY_RANGE[1]:
        raise InputError(f"a conductivity of {conductivity:.3g} S/m is no metal's. Copper has 58 MS/m.")
    return f


def _spans_a_band(frequency: Real) -> bool:
    return len(frequency) >= FEWEST_ROWS and frequency[-1] >= 9.99 * frequency[0]


def _overlay(coupon: Coupon | str | PathLike[str]) -> Overlay:
    analysis = fit_coupon(coupon)
    if analysis.fit is None:
        raise InputError(f"{analysis.name}: a measured loss factor needs the cross-section. Add [section].")
    line, notices = analysis.fit.line, tuple(notice.about(analysis.name) for notice in analysis.warnings)
    return Overlay(analysis.name, tuple(analysis.chapters[0].measured.sources), line.separation(line.binned), notices)
