"""One laminate and one foil on three stripline layers, as stated and as made."""

from dataclasses import dataclass
from functools import cache, reduce

import numpy as np
from scipy.constants import c, inch, mil

from roughfit import Section, solve_section
from roughfit.section.floating import FloatingTerms
from tests.support.boards import fixture, foils, laminates

SWEEP = np.linspace(0.08e9, 40e9, 500)
LENGTHS_IN = (2, 8)
LAYERS_MIL = {
    "thin": {"width": 3.0, "thickness": 0.7, "above": 3.0, "below": 2.5},
    "middle": {"width": 5.5, "thickness": 0.7, "above": 5.0, "below": 4.5},
    "thick": {"width": 11.0, "thickness": 0.7, "above": 10.0, "below": 9.0},
}
DIMENSIONS = ("width", "thickness", "above", "below")
READING_FREQUENCIES, READING_ERROR = np.array([1e9, 10e9, 28e9]), 0.07

# Limits of uniform errors. Foil conducts at best a little better than the standard.
DIMENSION_ERROR, LENGTH_ERROR, CONDUCTIVITY_ERRORS = 0.07, 50e-6, (-0.05, 0.02)
# Standard deviations between the lines of a coupon.
LINE_WIDTH_SPREAD, LINE_DK_SPREAD = 0.015, 0.002
# Short enough that the steps between pieces reflect in phase only far above the sweep.
PIECE_LENGTH = 1e-3


@dataclass(frozen=True)
class Board:
    """`lines` holds S-parameters over `SWEEP` by layer and length in inches, and `wander` is the impedance's rms."""

    seed: int
    laminate: laminates.Laminate
    foil: foils.Foil
    launch_spread: float
    wander: float
    noise_db: float
    df_readings: np.ndarray
    lines: dict

    def stated_loss_db_per_in(self, layer, frequency):
        f = np.array([frequency])
        terms = solved_layer(layer).terms(f)
        excess = {name: surface(f) for name, surface in self.foil.surfaces.items()}
        impedance, admittance = per_unit_length(terms, self.laminate.permittivity(f), excess)
        return np.sqrt(impedance * admittance).real.item() * inch / fixture.NEPERS_PER_DB


@cache
def solved_layer(layer):
    section = Section("stripline", **{name: size * mil for name, size in LAYERS_MIL[layer].items()})
    return solve_section(section, floating=(*DIMENSIONS, "conductivity"))


@cache
def _floating_terms(layer):
    return FloatingTerms(solved_layer(layer), SWEEP)


def terms_as_made(layer, factors):
    """The layer's smooth terms, with the named dimensions multiplied by these factors."""
    return _floating_terms(layer).at({name: np.log(factors.get(name, 1.0)) for name in solved_layer(layer).variants})


def per_unit_length(terms, permittivity, excess):
    """Z and Y of a stripline in one dielectric, given each surface's excess impedance."""
    s = 2j * np.pi * terms.frequency
    rough = np.sqrt(terms.frequency) * sum(terms.skin_resistance[name] * each for name, each in excess.items())
    impedance = s * terms.external_inductance + terms.internal_impedance + rough
    return impedance, s * permittivity / (c**2 * terms.external_inductance)


def wandering_trace(random, impedance, admittance, length, wander):
    """The ABCD matrices of a trace whose impedance wanders by the rms `wander`, with a memory of 4 to 12 mm."""
    pieces = round(length / PIECE_LENGTH)
    memory = np.exp(-np.arange(100) * PIECE_LENGTH / random.uniform(4e-3, 12e-3))
    profile = np.convolve(random.standard_normal(pieces + len(memory) - 1), memory, mode="valid")
    scales = 1 + wander * profile / np.linalg.norm(memory)
    characteristic, gamma = np.sqrt(impedance / admittance), np.sqrt(impedance * admittance)
    return reduce(np.matmul, (fixture.line(scale * characteristic, gamma * length / pieces) for scale in scales))


def simulate_board(seed):
    """Any twelve seeds in a row hold every pairing of a laminate family with a foil family."""
    random = np.random.default_rng(seed)
    laminate = laminates.draw_laminate(random, laminates.FAMILIES[seed % len(laminates.FAMILIES)])
    foil = foils.draw_foil(random, foils.FAMILIES[seed % len(foils.FAMILIES)], solved_layer("middle").skin_resistance)
    readings = laminate.df(READING_FREQUENCIES) * (1 + READING_ERROR * random.standard_normal(3))
    conductivity = 1 + random.uniform(*CONDUCTIVITY_ERRORS)
    launch_spread, wander, noise_db = random.uniform(0.02, 0.1), random.uniform(0.003, 0.009), random.uniform(-75, -60)

    excess = {name: surface(SWEEP) for name, surface in foil.surfaces.items()}
    lines = {}
    for layer in LAYERS_MIL:
        made = {name: 1 + random.uniform(-DIMENSION_ERROR, DIMENSION_ERROR) for name in DIMENSIONS}
        launch = fixture.draw_launch(random)
        for inches in LENGTHS_IN:
            width = made["width"] * random.normal(1, LINE_WIDTH_SPREAD)
            terms = terms_as_made(layer, made | {"width": width, "conductivity": conductivity})
            permittivity = laminate.permittivity(SWEEP) * random.normal(1, LINE_DK_SPREAD)
            length = inches * inch + random.uniform(-LENGTH_ERROR, LENGTH_ERROR)
            trace = wandering_trace(random, *per_unit_length(terms, permittivity, excess), length, wander)
            s = fixture.launched(random, SWEEP, trace, launch, launch_spread)
            lines[layer, inches] = fixture.swept(random, SWEEP, s, noise_db)
    return Board(seed, laminate, foil, launch_spread, wander, noise_db, readings, lines)
