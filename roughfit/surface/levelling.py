"""A raw scan made ready: form removed, dropouts filled."""

from dataclasses import replace
from itertools import product

import numpy as np
from scipy import ndimage
from scipy.sparse import csr_array, eye_array
from scipy.sparse.linalg import cg

from roughfit.errors import InputError, Notice, suggestion
from roughfit.inputs.scans.reader import Scan
from roughfit.models.basics import Mask, Real

DEGREES = {"none": 0, "plane": 1, "quadratic": 2}
MOST_DROPOUTS = 0.3
FEW_DROPOUTS = 0.01
MOST_FITTED_POINTS = 200_000
# In spans from the 10th to the 90th percentile, each 2.6 deviations of a Gaussian surface.
SPIKE = 5
RQ_RANGE = (1e-11, 1e-4)


def level_scan(scan: Scan, level: str = "plane") -> Scan:
    """Subtract the best polynomial through the measured points, then fill the others smoothly."""
    if level not in DEGREES:
        raise InputError(f"'{level}' is not a way to level a scan. {suggestion(level, DEGREES)}")
    missing = ~np.isfinite(scan.heights)
    if (share := missing.mean()) > MOST_DROPOUTS:
        raise InputError(f"{share:.0%} of the points are dropouts, over the limit of {MOST_DROPOUTS:.0%}. Scan again.")
    heights = _filled(scan.heights - _form(scan.heights, missing, DEGREES[level]), missing)
    heights -= heights.mean()
    if not RQ_RANGE[0] <= heights.std() <= RQ_RANGE[1]:
        raise InputError(
            f"once levelled its Rq is {heights.std() * 1e6:.3g} µm, which is no foil's. "
            "Check the height unit, and that dropouts are blank or NaN."
        )

    notices = []
    if share > FEW_DROPOUTS:
        message = f"{share:.1%} of the points were dropouts. They are filled smoothly, which lowers the loss."
        notices.append(Notice("dropouts-filled", message))
    low, middle, high = np.quantile(heights, [0.1, 0.5, 0.9])
    if spikes := np.count_nonzero(np.abs(heights - middle) > SPIKE * (high - low)):
        message = f"{spikes} points stand far out from the rest, and raise the loss. If false, blank them in the file."
        notices.append(Notice("spikes", message))
    return replace(scan, heights=heights, level=level, dropouts=float(share), notices=(*scan.notices, *notices))


def _form(heights: Real, missing: Mask, degree: int) -> Real:
    axes = np.meshgrid(*(np.linspace(-1, 1, count) for count in heights.shape), indexing="ij", sparse=True)
    powers = [each for each in product(range(degree + 1), repeat=heights.ndim) if sum(each) <= degree]
    terms = [np.broadcast_to(axes[0] ** each[0] * axes[-1] ** sum(each[1:]), heights.shape) for each in powers]
    measured = np.flatnonzero(~missing)
    if len(measured) > MOST_FITTED_POINTS:
        measured = np.random.default_rng(0).choice(measured, MOST_FITTED_POINTS, replace=False)
    weights = np.linalg.lstsq(np.column_stack([term.flat[measured] for term in terms]), heights.flat[measured])[0]
    return np.asarray(sum(weight * term for weight, term in zip(weights, terms, strict=True)))


def _filled(heights: Real, missing: Mask) -> Real:
    """Each dropout becomes the mean of its neighbours, which adds the least slope."""
    if not missing.any():
        return heights
    filled = heights[tuple(ndimage.distance_transform_edt(missing, return_distances=False, return_indices=True))]
    places = np.nonzero(missing)
    count = len(places[0])
    number = np.full(heights.shape, -1)
    number[places] = np.arange(count)
    bend = 2 * heights.ndim * eye_array(count, format="csr")
    for axis, step in product(range(heights.ndim), (-1, 1)):
        moved = np.clip(places[axis] + step, 0, heights.shape[axis] - 1)
        neighbour = number[(*places[:axis], moved, *places[axis + 1 :])]
        rows = np.flatnonzero(neighbour >= 0)
        bend -= csr_array((np.ones(len(rows)), (rows, neighbour[rows])), shape=bend.shape)
    filled[missing] += cg(bend, ndimage.laplace(filled)[missing], rtol=1e-4, maxiter=300)[0]
    return filled
