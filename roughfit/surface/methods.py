"""Which methods apply to a surface, and what each closed form gives for it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from roughfit.errors import InputError, Notice, suggestion
from roughfit.models.basics import Real
from roughfit.surface import closed_forms
from roughfit.surface.correlation import Correlation
from roughfit.surface.ranges import boss_notices
from roughfit.surface.solver.settings import SolverSettings
from roughfit.surface.spectrum import Spectrum, periodic_spectrum
from roughfit.surface.spheroid import Spheroid
from roughfit.surface.spm2_range import spm2_notices
from roughfit.surface.stochastic.patches import close_edges
from roughfit.surface.stochastic.plan import Plan, plan_patches, plan_random, plan_spheroid
from roughfit.surface.texture import Texture

Subject = Texture | Correlation | Spheroid
SOLVER = "swm"
METHODS = {
    "spm2": "a scan, or --rq and --correlation-length",
    "sundstrom": "a line profile of one period",
    "hemispherical": "--spheroid",
    SOLVER: "any surface",
}


@dataclass(frozen=True)
class ClosedForm:
    """`loss` and `notices` take frequencies."""

    method: str
    dimensions: int
    title: str
    loss: Callable[[Real], Real]
    notices: Callable[[Real], Iterator[Notice]] = lambda _: iter(())

    def holds_at(self, frequency: float) -> bool:
        """Whether the frequency is inside this form's range."""
        return not any(self.notices(np.array([frequency])))


def applicable_forms(subject: Subject, conductivity: float) -> list[ClosedForm]:
    """The most direct first."""
    rule = partial(closed_forms.hammerstad, rq=subject.rq, conductivity=conductivity)
    hammerstad = ClosedForm("hammerstad", 2, "Hammerstad, from Rq alone", rule)
    if isinstance(subject, Spheroid):
        loss = partial(closed_forms.hemispherical_boss, spheroid=subject, conductivity=conductivity)
        notices = partial(boss_notices, spheroid=subject, conductivity=conductivity)
        return [ClosedForm("hemispherical", 3, "Hemispherical boss", loss, notices), hammerstad]
    if isinstance(subject, Correlation):
        return [*(_of_correlation(subject, dimensions, conductivity) for dimensions in (3, 2)), hammerstad]
    heights = subject.scan.heights
    forms = [
        _of_correlation(subject.fit.correlation, 3, conductivity),
        _of_spectrum("spm2", 2, "SPM2 in 2D, from the spectrum along x", subject.line_spectrum, conductivity),
    ]
    if heights.ndim == 2:
        return [_of_spectrum("spm2", 3, "SPM2, from the spectrum", subject.spectrum, conductivity), *forms, hammerstad]
    harmonics = periodic_spectrum(close_edges(heights), subject.scan.size[0])
    return [*forms, _of_spectrum("sundstrom", 2, "Sundström, as one period", harmonics, conductivity), hammerstad]


def choose_form(forms: list[ClosedForm], method: str | None, dimensions: int | None) -> ClosedForm:
    """For the solver, the form that its dimensions match."""
    if method not in (None, *METHODS):
        raise InputError(f"--method {method}: not known. {suggestion(method or '', METHODS)}")
    if dimensions not in (None, 2, 3):
        raise InputError(f"--dimensions {dimensions}: give 3, or 2 for grooves that run across the current.")
    named = [form for form in forms if form.method == (forms[0].method if method in (None, SOLVER) else method)]
    if not named:
        raise InputError(f"--method {method} needs {METHODS[method or SOLVER]}.")
    if not (matching := [form for form in named if dimensions in (None, form.dimensions)]):
        raise InputError(f"this surface and method have no {dimensions}D form. Drop --dimensions.")
    return matching[0]


def plan_solver(subject: Subject, dimensions: int, settings: SolverSettings, seed: int) -> Plan:
    if isinstance(subject, Spheroid):
        if settings.statistics or settings.samples or settings.kept or settings.period:
            raise InputError("a spheroid is one fixed shape. Drop --statistics, --samples, --kept and --period.")
        return plan_spheroid(subject, settings)
    has_patches = isinstance(subject, Texture) and subject.scan.heights.ndim >= dimensions - 1
    if isinstance(subject, Texture) and has_patches and settings.statistics in (None, "patches"):
        if settings.kept:
            raise InputError("--kept reduces a random surface. Drop it, or add --statistics sscm.")
        return plan_patches(subject, dimensions, settings)
    if settings.statistics == "patches":
        raise InputError("--statistics patches needs a height map, or a profile with --dimensions 2.")
    return plan_random(subject.fit.correlation if isinstance(subject, Texture) else subject, dimensions, settings, seed)


def whole_surface(subject: Subject, plan: Plan, form: ClosedForm, conductivity: float) -> ClosedForm:
    """SPM2 of the surface that the plan was cut from."""
    if not isinstance(subject, Texture) or plan.statistics == "patches":
        return form
    if plan.variables:
        return _of_correlation(subject.fit.correlation, form.dimensions, conductivity)
    harmonics = periodic_spectrum(close_edges(subject.scan.heights), plan.period)
    return _of_spectrum(form.method, form.dimensions, form.title, harmonics, conductivity)


def _of_spectrum(method: str, dimensions: int, title: str, spectrum: Spectrum, conductivity: float) -> ClosedForm:
    loss = partial(closed_forms.spm2_of_spectrum, spectrum=spectrum, conductivity=conductivity)
    return ClosedForm(method, dimensions, title, loss, lambda f: spm2_notices(f, loss(f), spectrum.rms_slope))


def _of_correlation(correlation: Correlation, dimensions: int, conductivity: float) -> ClosedForm:
    def loss(frequency: Real) -> Real:
        return closed_forms.spm2_of_correlation(frequency, correlation, conductivity, dimensions)

    title = f"SPM2{' in 2D' if dimensions == 2 else ''}, from the correlation function"
    slope = correlation.rms_slope(dimensions)
    return ClosedForm("spm2", dimensions, title, loss, lambda f: spm2_notices(f, loss(f), slope))
