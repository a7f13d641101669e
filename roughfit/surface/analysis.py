"""Everything that `surface` found, as its reports take it."""

from dataclasses import dataclass

from roughfit.design.conversion.equivalents import Equivalent
from roughfit.errors import Notice
from roughfit.extraction.pul import Separation
from roughfit.inputs.scans.reader import Scan
from roughfit.inputs.text import Source
from roughfit.models.basics import Real
from roughfit.models.fractional import CausalFactor
from roughfit.surface.correlation import Correlation
from roughfit.surface.methods import ClosedForm, Subject
from roughfit.surface.solver.settings import SolverSettings
from roughfit.surface.spheroid import Spheroid
from roughfit.surface.stochastic.ensemble import Distribution, Ensemble
from roughfit.surface.stochastic.modes import random_surface
from roughfit.surface.texture import Texture

RANDOM_POINTS, POINTS_PER_LENGTH = 128, 8


@dataclass(frozen=True)
class SurfaceModel:
    """The loss factor as roughness models, fitted over `band`."""

    band: tuple[float, float]
    causal: CausalFactor
    equivalents: list[Equivalent]


@dataclass(frozen=True)
class Overlay:
    """A coupon's measured loss factor, and the warnings of the fit behind it."""

    name: str
    sources: tuple[Source, ...]
    separation: Separation
    notices: tuple[Notice, ...]


@dataclass(frozen=True)
class SurfaceAnalysis:
    """`result` is by `method`, at `frequency`. `form` is that method, or the closed form nearest to the solver's."""

    subject: Subject
    method: str
    frequency: Real
    conductivity: float
    result: Distribution
    form: ClosedForm
    forms: list[ClosedForm]
    ensemble: Ensemble | None
    model: SurfaceModel | None
    overlay: Overlay | None
    warnings: tuple[Notice, ...]
    settings: SolverSettings
    seed: int

    @property
    def texture(self) -> Texture | None:
        return self.subject if isinstance(self.subject, Texture) else None

    @property
    def spheroid(self) -> Spheroid | None:
        return self.subject if isinstance(self.subject, Spheroid) else None

    @property
    def correlation(self) -> Correlation | None:
        if isinstance(self.subject, Texture):
            return self.subject.fit.correlation
        return self.subject if isinstance(self.subject, Correlation) else None

    def random_surface(self) -> Scan | None:
        """One surface with these statistics."""
        if (correlation := self.correlation) is None:
            return None
        return random_surface(correlation, correlation.decay_length / POINTS_PER_LENGTH, RANDOM_POINTS, self.seed)
