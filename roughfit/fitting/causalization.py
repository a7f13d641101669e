"""A passive, causal K from a table of the loss factor k = Re K − Im K."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import nnls

from roughfit.errors import InputError
from roughfit.models.basics import Real
from roughfit.models.fractional import CausalFactor, basis, spread_poles
from roughfit.models.roughness import inductance_factor, loss_factor

FEWEST_ROWS = 5
MOST_ROWS = 1500
WIDEST_TABLE = 1e20
# As shares of the table's height: the least error of a row, how loosely the assumed tails hold, the
# bend expected per unit of ln f, and how far below 1 rounding may take the factors.
LEAST_ERROR = 1e-7
TAIL_ERROR = 0.01
TYPICAL_BEND = 0.15
PASSIVE_MARGIN = 1e-4
# Fine enough to see the ripple between neighbouring poles.
BEND_STEP = 0.08


def causalize(frequency: ArrayLike, factor: ArrayLike, noise: ArrayLike | None = None) -> CausalFactor:
    """Fit the fractional-power basis to the loss factor `factor`, which is 1 for smooth copper.

    `noise` is each row's standard deviation, read from the scatter if absent. Past its last row the
    table is taken to level off as the Huray model does; the inductance depends on that assumption.
    """
    f, excess, error = _tidy_table(frequency, factor, noise)
    height = max(float(np.average(np.abs(excess), weights=error**-2.0)), float(np.max(excess - 3 * error)), 1e-3)
    error = np.maximum(error, LEAST_ERROR * height)
    poles, powers = spread_poles(f[0] / 30, f[-1] * 100)
    tail_f, tail, tail_error = _tails(f, excess, error, height)
    grid = np.exp(np.arange(np.log(tail_f.min()), np.log(tail_f.max()), BEND_STEP))
    on_grid = basis(grid, poles, powers)
    bend = np.diff(loss_factor(on_grid), 2, axis=0) / BEND_STEP**1.5 / (TYPICAL_BEND * height)

    errors = np.concatenate([error, tail_error])
    rows = loss_factor(basis(np.concatenate([f, tail_f]), poles, powers)) / errors[:, None]
    matrix = np.vstack([rows, bend])
    target = np.concatenate([np.concatenate([excess, tail]) / errors, np.zeros(len(bend))])
    q, r = np.linalg.qr(matrix)
    weights = nnls(r, q.T @ target, maxiter=100 * len(poles))[0]

    # Positive weights are always passive, but cannot rise as steeply as some exact loss forms do.
    miss = target - matrix @ weights
    if np.mean(miss[: len(f)] ** 2) > 9 and np.median(error) < PASSIVE_MARGIN * height:
        ridge = 1e-2 / height * np.eye(len(poles))
        freed = weights + np.linalg.lstsq(np.vstack([r, ridge]), np.pad(q.T @ miss, (0, len(poles))))[0]
        added = on_grid @ freed
        if min(loss_factor(added).min(), inductance_factor(added).min()) > -PASSIVE_MARGIN * height:
            weights = freed
    used = weights != 0
    return CausalFactor(poles[used], powers[used], weights[used])


def _tidy_table(frequency: ArrayLike, factor: ArrayLike, noise: ArrayLike | None) -> tuple[Real, Real, Real]:
    f, k = np.asarray(frequency, dtype=float), np.asarray(factor, dtype=float)
    if f.ndim != 1 or f.shape != k.shape or not (np.isfinite(f + k).all() and (f >= 0).all()):
        raise InputError("a loss-factor table needs one finite factor for each frequency, none of them negative.")
    order = np.argsort(f)[np.count_nonzero(f == 0) :]
    f, excess = f[order], k[order] - 1
    if len(np.unique(f)) < FEWEST_ROWS or f[-1] > WIDEST_TABLE * f[0]:
        raise InputError(f"a loss-factor table needs {FEWEST_ROWS} frequencies or more, within 20 decades.")
    if noise is None:
        # Fourth differences leave nothing of a smooth curve, and √70 times any noise.
        error = np.full(len(f), np.median(np.abs(np.diff(excess, 4))) / 0.6745 / np.sqrt(70))
    else:
        error = np.broadcast_to(np.asarray(noise, dtype=float), k.shape)[order]
    error = np.maximum(error, 1e-12)
    if len(f) <= MOST_ROWS:
        return f, excess, error
    group = np.unique((np.log(f / f[0]) / np.log(f[-1] / f[0]) * MOST_ROWS).astype(int), return_inverse=True)[1]
    total = np.bincount(group, error**-2.0)
    return (
        np.bincount(group, f / error**2) / total,
        np.bincount(group, excess / error**2) / total,
        total**-0.5,
    )


def _tails(f: Real, excess: Real, error: Real, height: float) -> tuple[Real, Real, Real]:
    """Assumed rows beyond both ends: a power law down to DC, and a level approached as 1/√f."""
    first, _ = _end(f, excess, error, f[0])
    last, slope = _end(f[::-1], excess[::-1], error[::-1], f[-1])
    below, above = np.geomspace(1e-3, 0.5, 12), np.geomspace(1.5, 1e4, 30)
    low = max(first, 0) * below**0.75
    high = max(last, 0) + 2 * np.clip(slope, 0, 1.5 * max(last, 0)) * (1 - above**-0.5)
    errors = np.concatenate([low / 2 + TAIL_ERROR * height, np.full(len(above), TAIL_ERROR * height)])
    return np.concatenate([f[0] * below, f[-1] * above]), np.concatenate([low, high]), errors


def _end(f: Real, excess: Real, error: Real, edge: float) -> tuple[float, float]:
    """The value and the slope against ln f at the end where the rows start, from its last octave."""
    place = np.log(f / edge)
    count = max(FEWEST_ROWS, np.count_nonzero(np.abs(place) < np.log(2)))
    terms = np.vander(place[:count], 3, increasing=True) / error[:count, None]
    # Holding the bend to its typical size keeps noise from tilting the slope.
    restraint = np.array([[0, 0, 2 / (TYPICAL_BEND * max(abs(excess[0]), 1e-3))]])
    value, slope, _ = np.linalg.lstsq(np.vstack([terms, restraint]), np.append(excess[:count] / error[:count], 0))[0]
    return float(value), float(slope)
