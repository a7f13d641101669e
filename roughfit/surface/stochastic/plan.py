"""Which surfaces the solver is to see, settled before anything is solved."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from roughfit.errors import InputError
from roughfit.models.basics import Real
from roughfit.surface.correlation import Correlation
from roughfit.surface.solver.mesh import Mesh, grid_mesh
from roughfit.surface.solver.settings import SolverSettings
from roughfit.surface.spectrum import Spectrum, periodic_spectrum
from roughfit.surface.spheroid import Spheroid
from roughfit.surface.stochastic.modes import periodic_modes
from roughfit.surface.stochastic.patches import close_edges, cut_patches, resampled
from roughfit.surface.stochastic.sparse_grid import SparseGrid, distinct_surfaces, sparse_grid
from roughfit.surface.texture import Texture

# In correlation lengths.
PERIOD, STEP = 5, 1 / 8
# A mirrored patch holds only half a period of the scan, so it needs a longer one.
PATCH_PERIOD = 7
KEPT = 0.99
# Chaos is chosen up to the first count of variables, and allowed up to the second.
FEW_VARIABLES, MOST_VARIABLES = 50, 200
SAMPLES, PATCHES = 100, 16
FEWEST_CELLS = 8
MOST_ELEMENTS = {2: 2048, 3: 12_800}
STEEPEST = 4
SPHEROID_ELEMENTS = 3200


@dataclass(frozen=True)
class Plan:
    """The first `len(surfaces) − samples` surfaces are the distinct ones of `grid`; the rest are samples.

    `probe` is a typical surface at the step and at twice the step, which shows the mesh's error.
    With no `surfaces`, the probe is the one surface to solve.
    `spectrum` is what the surfaces hold of the whole. `repeats` names the surface of each grid point.
    """

    statistics: str | None
    period: float
    step: float
    surfaces: list[Real]
    samples: int
    probe: tuple[Mesh, Mesh]
    spectrum: Spectrum | None = None
    variables: int | None = None
    kept: float | None = None
    grid: SparseGrid | None = None
    repeats: NDArray[np.intp] = field(default_factory=lambda: np.zeros(0, dtype=np.intp))

    @property
    def elements(self) -> int:
        return len(self.probe[0].areas)

    @property
    def order(self) -> int:
        return 1 if self.statistics == "sscm1" else 2


def plan_random(correlation: Correlation, dimensions: int, settings: SolverSettings, seed: int) -> Plan:
    """Chaos where few modes hold the surface, and Monte Carlo on every mode where they do not."""
    period = settings.period or PERIOD * correlation.decay_length
    cells = _cells(period, settings.step or STEP * correlation.decay_length, dimensions)
    if correlation.rq == 0:
        return Plan(None, period, period / cells, [], 0, _probe(np.zeros((cells,) * (dimensions - 1)), period))
    modes = periodic_modes(correlation, period, cells, dimensions)
    reduced = modes.reduced(settings.kept or KEPT)
    statistics = settings.statistics or ("sscm" if reduced.count <= FEW_VARIABLES else "monte-carlo")
    by_chaos = statistics != "monte-carlo"
    used = reduced if by_chaos or settings.kept else modes
    _check_slope(used.spectrum)
    if by_chaos and used.count > MOST_VARIABLES:
        raise InputError(
            f"this surface needs {used.count} random variables, and chaos takes {MOST_VARIABLES}. "
            "Use --statistics monte-carlo, or lower --kept."
        )
    random, samples = np.random.default_rng(seed), settings.samples or (0 if by_chaos else SAMPLES)
    probe = _probe(used.heights(random.choice([-1.0, 1.0], used.count)), period)
    surfaces = [used.heights(random.standard_normal(used.count)) for _ in range(samples)]
    kept = float(used.variance.sum() / modes.variance.sum())
    plan = Plan(statistics, period, period / cells, surfaces, samples, probe, used.spectrum, used.count, kept)
    if not by_chaos:
        return plan
    grid = sparse_grid(used.count, plan.order)
    distinct, repeats = distinct_surfaces(grid, used.orders)
    return replace(
        plan, surfaces=[*(used.heights(grid.point(n)) for n in distinct), *surfaces], grid=grid, repeats=repeats
    )


def plan_patches(texture: Texture, dimensions: int, settings: SolverSettings) -> Plan:
    """A scan whose own size is given as the period is solved whole."""
    scan, length = texture.scan, texture.fit.correlation.decay_length
    pitch = max(scan.pitch[1 - dimensions :])
    longest = 2 * (min(scan.size[1 - dimensions :]) - 1.5 * pitch)
    period = settings.period or min(longest, max(PATCH_PERIOD * length, FEWEST_CELLS * pitch))
    if not FEWEST_CELLS * pitch * 0.999 <= period <= longest:
        shortest = FEWEST_CELLS * pitch
        raise InputError(f"this scan allows a --period from {shortest * 1e6:.4g} to {longest * 1e6:.4g} µm.")
    step = STEP * min(period, max(length, FEWEST_CELLS * pitch / PATCH_PERIOD))
    cells = _cells(period, settings.step or step, dimensions)
    if settings.period and scan.heights.ndim == dimensions - 1 and np.allclose(scan.size, period, 0, pitch / 2):
        statistics, pieces = None, [close_edges(scan.heights)]
    else:
        period = 2 * pitch * round(period / pitch / 2)
        statistics, pieces = "patches", cut_patches(scan, period, dimensions, settings.samples or PATCHES)
    patches = [resampled(piece, cells) for piece in pieces]
    spectra = [periodic_spectrum(patch, period) for patch in patches]
    spectrum = Spectrum(
        np.concatenate([each.wavenumber for each in spectra]),
        np.concatenate([each.variance for each in spectra]) / len(spectra),
    ).banded()
    _check_slope(spectrum)
    typical = patches[len(patches) // 2]
    samples = patches if len(patches) > 1 else []
    return Plan(statistics, period, period / cells, samples, len(samples), _probe(typical, period), spectrum)


def plan_spheroid(spheroid: Spheroid, settings: SolverSettings) -> Plan:
    area = spheroid.area_ratio * spheroid.period**2
    step = settings.step or min(np.sqrt(2 * area / SPHEROID_ELEMENTS), spheroid.radius / 4)
    _check_size(2 * area / step**2, 3)
    if step > (widest := min(spheroid.radius / 2, spheroid.period / FEWEST_CELLS)) * (1 + 1e-9):
        raise InputError(f"the step is too coarse for this spheroid. Give a --step of at most {widest * 1e6:.3g} µm.")
    mesh = spheroid.mesh(step)
    return Plan(None, spheroid.period, float(step), [], 0, (mesh, spheroid.mesh(2 * step)))


def _cells(period: float, step: float, dimensions: int) -> int:
    """An even number, so that the step can be doubled."""
    cells = 2 * np.ceil(period / step / 2 - 1e-6)
    _check_size(2 * cells**2 if dimensions == 3 else cells, dimensions)
    if cells < FEWEST_CELLS:
        raise InputError(f"the period must be {FEWEST_CELLS} steps or more. Lower --step, or raise --period.")
    return int(cells)


def _check_size(elements: float, dimensions: int) -> None:
    if elements > MOST_ELEMENTS[dimensions]:
        raise InputError(
            f"the mesh would have {elements:,.0f} elements, over the limit of {MOST_ELEMENTS[dimensions]:,}. "
            "Raise --step, or shorten the period."
        )


def _check_slope(spectrum: Spectrum) -> None:
    if spectrum.rms_slope > STEEPEST:
        raise InputError(
            f"the surface's rms slope is {spectrum.rms_slope:.3g}, and the solver takes up to {STEEPEST}. "
            "Check the units of its heights and lengths."
        )


def _probe(heights: Real, period: float) -> tuple[Mesh, Mesh]:
    return grid_mesh(heights, period), grid_mesh(heights[(slice(None, None, 2),) * heights.ndim], period)
