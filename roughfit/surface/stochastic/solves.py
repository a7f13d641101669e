"""Many solves: what they will cost, and running them side by side."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import partial

import numpy as np

from roughfit.errors import InputError
from roughfit.models.basics import Complex, Real
from roughfit.runtime import one_thread
from roughfit.runtime.workers import Failure, available_cores, run_tasks
from roughfit.surface.solver.mesh import Mesh, grid_mesh
from roughfit.surface.solver.scalar_wave import roughness_factor
from roughfit.surface.solver.settings import SolverSettings
from roughfit.surface.stochastic.plan import Plan

# Measured on one core at the paper's 3,200 triangles. Both grow as the count to the power 1.5.
REFERENCE_ELEMENTS = 3200
SETUP_SECONDS, FREQUENCY_SECONDS, BYTES = 0.5, 0.5, 0.3e9
TWO_MEDIA = 5
WORKER_BYTES = 0.15e9
# Unless asked for more jobs, stay within this, and start no worker for less than that.
MEMORY_BUDGET = 4e9
SECONDS_PER_WORKER = 4
LONGEST_RUN = 24 * 3600


@dataclass(frozen=True)
class Cost:
    """A rough forecast. Each of the `surfaces` is solved at every frequency."""

    surfaces: int
    elements: int
    jobs: int
    seconds: float
    gigabytes: float


# Called with the forecast and the number of surfaces done, starting at 0.
Progress = Callable[[Cost, int], None]


def estimate_cost(plan: Plan, frequencies: int, settings: SolverSettings) -> Cost:
    scale = (plan.elements / REFERENCE_ELEMENTS) ** 1.5 * (1 if plan.probe[0].dimensions == 3 else 8)
    surfaces, media = len(plan.surfaces) + len(plan.probe), TWO_MEDIA if settings.dk else 1
    seconds = (surfaces - 1) * (0.005 * frequencies + scale * (SETUP_SECONDS + media * frequencies * FREQUENCY_SECONDS))
    memory = WORKER_BYTES + BYTES * scale * (1.5 if settings.dk else 1)
    useful = min(available_cores(), MEMORY_BUDGET // memory, seconds // SECONDS_PER_WORKER)
    jobs = int(np.clip(settings.jobs or useful, 1, surfaces - 1))
    if seconds / jobs > LONGEST_RUN:
        raise InputError(
            f"these solves would take about {seconds / jobs / 3600:.0f} hours, over the limit of "
            f"{LONGEST_RUN // 3600}. Ask for fewer frequencies or samples, or raise --step."
        )
    return Cost(surfaces, plan.elements, jobs, seconds / jobs, jobs * memory / 1e9)


def solve_all(
    plan: Plan, frequency: Real, conductivity: float, dk: float | None, cost: Cost, progress: Progress | None
) -> Complex:
    """K, a row a surface: the two of the probe, then the plan's."""
    surfaces: list[Mesh | Real] = [*plan.probe, *plan.surfaces]
    report = progress or (lambda *_: None)
    report(cost, 0)
    rows = {}
    solve = partial(_solve, period=plan.period, frequency=frequency, conductivity=conductivity, dk=dk)
    with closing(run_tasks(solve, enumerate(surfaces), cost.jobs)) as results:
        for number, row in results:
            if isinstance(row, Failure):
                raise row.error or InputError(f"a solve stopped: {row.cause} Use fewer --jobs, or raise --step.")
            rows[number] = row
            report(cost, len(rows))
    return np.array([rows[number] for number in range(len(surfaces))])


def _solve(surface: Mesh | Real, period: float, frequency: Real, conductivity: float, dk: float | None) -> Complex:
    mesh = surface if isinstance(surface, Mesh) else grid_mesh(surface, period)
    # Threads gain little on matrices this thin, and would fight the other jobs.
    with one_thread():
        return roughness_factor(mesh, frequency, conductivity, dk)
