"""How Df trades against roughness within one model."""

from dataclasses import dataclass

import numpy as np

from roughfit.fitting.problem.variables import ROUGHNESS
from roughfit.fitting.search.ranking import Trial
from roughfit.fitting.uncertainty.estimates import LOSS_FACTOR, quantities
from roughfit.models.basics import Real


@dataclass(frozen=True)
class Trade:
    """Rows of Df and of the loss factor at the top of the band.

    `allowed` outlines the 95 % region. `path` follows the best fit over every roughness size, and
    `sizes` and `rise` give each of its points' size in metres and χ² above the best.
    """

    best: Real
    allowed: Real
    path: Real
    sizes: Real
    rise: Real


def trade_of(trial: Trial) -> Trade | None:
    objective, first = trial.objective, trial.objective.experiments[0]
    names = first.sharing.dielectric_prefix + "df", first.scope + LOSS_FACTOR
    scanned = [k for k in trial.scans if objective.free[k].group == ROUGHNESS]
    if names[0] not in trial.findings.parameters or not scanned:
        return None
    index = scanned[0]
    scan = sorted([trial.best, *trial.scans[index]], key=lambda point: point.x[index])
    outline = np.unique(trial.findings.region.outline, axis=0)
    found = quantities(objective, np.vstack([trial.shown, *(point.x for point in scan), outline]))
    rows = np.array([found[name] for name in names])
    return Trade(
        best=rows[:, 0],
        allowed=_hull(rows[:, 1 + len(scan) :]),
        path=rows[:, 1 : 1 + len(scan)],
        sizes=np.array([objective.free[index].unscaled(point.x[index]) for point in scan]),
        rise=np.array([point.chi_square - trial.best.chi_square for point in scan]),
    )


def _hull(points: Real) -> Real:
    """The outermost point in each direction, once the cloud has been made round."""
    centred = points - points.mean(axis=1, keepdims=True)
    rounded = np.linalg.svd(centred / (centred.std(axis=1, keepdims=True) + 1e-300), full_matrices=False)[2]
    angles = np.linspace(0, 2 * np.pi, 60)
    return points[:, np.argmax(np.column_stack([np.cos(angles), np.sin(angles)]) @ rounded, axis=1)]
