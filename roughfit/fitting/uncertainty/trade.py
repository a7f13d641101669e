"""How Df trades against roughness within one model."""

from dataclasses import dataclass

import numpy as np

from roughfit.fitting.problem.variables import ROUGHNESS
from roughfit.fitting.search.ranking import Trial
from roughfit.fitting.uncertainty.quantities import LOSS_FACTOR, reported_quantities
from roughfit.models.basics import Real

# Enough for the region's outline to look smooth.
OUTLINE_DIRECTIONS = 60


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
    """The trade in the first coupon, or None if the model has no roughness size to scan."""
    objective, first = trial.objective, trial.objective.experiments[0]
    names = first.sharing.dielectric_prefix + "df", first.scope + LOSS_FACTOR
    index = next((index for index in trial.scans if objective.free[index].group == ROUGHNESS), None)
    if names[0] not in trial.estimates.parameters or index is None:
        return None

    def df_and_loss_factor(stack: list[Real]) -> Real:
        found = reported_quantities(objective, np.array(stack))
        return np.array([found[name] for name in names])

    scan = sorted([trial.best, *trial.scans[index]], key=lambda point: point.x[index])
    ends = [end.x for interval in trial.estimates.intervals.values() for end in (interval.low, interval.high)]
    return Trade(
        best=df_and_loss_factor([trial.reported_x])[:, 0],
        allowed=_outline(df_and_loss_factor(ends)),
        path=df_and_loss_factor([point.x for point in scan]),
        sizes=np.array([objective.free[index].unscaled(point.x[index]) for point in scan]),
        rise=np.array([point.chi_square - trial.best.chi_square for point in scan]),
    )


def _outline(points: Real) -> Real:
    """The outermost point in each direction, once the cloud has been made round."""
    centred = points - points.mean(axis=1, keepdims=True)
    rounded = np.linalg.svd(centred / (centred.std(axis=1, keepdims=True) + 1e-300), full_matrices=False).Vh
    angles = np.linspace(0, 2 * np.pi, OUTLINE_DIRECTIONS)
    return points[:, np.argmax(np.column_stack([np.cos(angles), np.sin(angles)]) @ rounded, axis=1)]
