"""The catalogue of roughness models, from which fit, files and report take them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from roughfit.errors import InputError, suggestion
from roughfit.models.basics import COPPER_CONDUCTIVITY, Complex, Real, Value
from roughfit.models.copper import factors, spread
from roughfit.models.copper.fractional import CausalFactor
from roughfit.models.copper.gradient import gradient
from roughfit.models.parameter import MICRON, Parameter, size

CAUSAL, LOSS_ONLY, REAL_FACTOR = FORMS = ("causal", "loss-only", "real-factor")
TABLE, SPREAD = "table", "spread"


def loss_factor(factor: Complex) -> Real:
    """The growth of resistance, Re K − Im K."""
    return factor.real - factor.imag


def inductance_factor(factor: Complex) -> Real:
    """The growth of internal inductance, Re K + Im K."""
    return factor.real + factor.imag


@dataclass(frozen=True)
class RoughnessModel:
    """`factor` takes the frequency, the conductivity and each parameter by name.

    Each group in `optional` joins the `parameters` once a user sets any of it. `auto` tries the models
    that are `usual` in design tools and, at a cost, the `others`; the rest have to be named.
    """

    name: str
    title: str
    factor: Callable[..., Complex]
    parameters: tuple[Parameter, ...] = ()
    optional: tuple[tuple[Parameter, ...], ...] = ()
    in_auto: str = "others"

    @property
    def is_usual(self) -> bool:
        return self.in_auto == "usual"

    @property
    def every_parameter(self) -> tuple[Parameter, ...]:
        return (*self.parameters, *(parameter for group in self.optional for parameter in group))


RQ = size("rq", "Rq")
RF = Parameter("rf", "RF", 1, 16)
RF_OR_TWO = replace(RF, default=2.0)
RADIUS = size("radius", "Ball radius")
SURFACE_RATIO = Parameter("surface_ratio", "Surface ratio", 0, 10)
_MORE_BALLS = [
    tuple(replace(p, key=f"{p.key}_{k}", label=f"{p.label} {k}") for p in (RADIUS, SURFACE_RATIO)) for k in (2, 3)
]
CORRELATION_LENGTH = size("correlation_length", "Correlation length", 30e-6)
MATTE_RATIO = Parameter("matte_ratio", "Matte ratio", 1, 3)
# The capacitive effect, which goes with any model.
SPIKE_HEIGHT = Parameter("spike_height", "Spike height", 0, 20e-6, MICRON, default=0.0)

MODELS = {
    model.name: model
    for model in (
        RoughnessModel("smooth", "Smooth copper", factors.smooth, in_auto="usual"),
        RoughnessModel("hammerstad", "Hammerstad", factors.hammerstad, (RQ,), in_auto="never"),
        RoughnessModel(
            "modified-hammerstad", "Modified Hammerstad", factors.modified_hammerstad, (RQ, RF), in_auto="usual"
        ),
        RoughnessModel(
            "huray", "Huray", factors.huray, (RADIUS, SURFACE_RATIO), (*_MORE_BALLS, (MATTE_RATIO,)), "usual"
        ),
        RoughnessModel("cannonball", "Cannonball", factors.cannonball, (size("rz", "Rz", 30e-6),), in_auto="never"),
        RoughnessModel("groiss", "Groiss", factors.groiss, (RQ, RF_OR_TWO)),
        RoughnessModel("bushminsky", "Bushminsky", factors.bushminsky, (RQ, RF_OR_TWO)),
        RoughnessModel("hemispherical", "Hemispherical", factors.hemispherical, (size("radius", "Boss radius"), RF)),
        RoughnessModel("lukic-filipovic", "Lukić-Filipović", factors.lukic_filipovic, (RQ, RF_OR_TWO)),
        # Its Rq is the foil's own, which stays under 3 µm; a far larger one would pass for any Df.
        RoughnessModel("gradient", "Gradient", gradient, (replace(RQ, high=3e-6),)),
        RoughnessModel("spm2", "SPM2", factors.spm2, (RQ, CORRELATION_LENGTH), in_auto="never"),
        RoughnessModel(SPREAD, "Spread of sizes", spread.spread, spread.AMOUNTS, in_auto="never"),
        RoughnessModel(TABLE, "Tabulated loss factor", factors.smooth, in_auto="never"),
    )
}


def find_model(name: str) -> RoughnessModel:
    """The catalogue entry of that name."""
    if name not in MODELS:
        raise InputError(f"'{name}' is not a roughness model. {suggestion(name, MODELS)}")
    return MODELS[name]


@dataclass(frozen=True)
class Roughness:
    """A model with values in SI units, as in `Roughness("huray", {"radius": 5e-7, "surface_ratio": 2})`.

    `form` is "causal", "loss-only" (inductance as if smooth) or "real-factor" (inductance grows as
    the loss does). The model "table" takes a `table` from `causalize`. `spike_height` is how far the
    electric field sees the surface stand out, which adds capacitance.
    """

    model: str
    values: Mapping[str, Value] = field(default_factory=dict)
    form: str = CAUSAL
    table: CausalFactor | None = None
    spike_height: Value = 0.0

    def __post_init__(self) -> None:
        if missing := [p.key for p in find_model(self.model).parameters if p.key not in self.values]:
            raise InputError(f"the {self.model} model needs a value for {' and '.join(missing)}.")
        if self.form not in FORMS:
            raise InputError(f"'{self.form}' is not a form of roughness. {suggestion(self.form, FORMS)}")
        if (self.model == TABLE) != (self.table is not None):
            raise InputError("a table of loss factors goes with the model 'table', and that model needs one.")

    def factor(self, frequency: Real, conductivity: Value = COPPER_CONDUCTIVITY) -> Complex:
        """The complex factor K."""
        if self.table:
            causal = self.table(frequency)
        else:
            causal = MODELS[self.model].factor(frequency, conductivity=conductivity, **self.values)
        if self.form == CAUSAL:
            return causal
        return 1 + (loss_factor(causal) - 1) * (0.5 - 0.5j if self.form == LOSS_ONLY else 1 + 0j)


SMOOTH = Roughness("smooth")
