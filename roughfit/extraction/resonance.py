"""Resonances: peaks that stand out from a curve's trend, and that no material explains."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from roughfit.extraction.gamma.noise import LONE_OUTLIER_WINDOW, block_means, odd
from roughfit.extraction.propagation import Propagation
from roughfit.models.basics import DB_PER_NEPER, Mask, Real

# A bump in the bare line's loss counts from this size, plus a share of the loss there, plus so many noise deviations.
LARGEST_BUMP_DB, LARGEST_BUMP_SHARE, BUMP_DEVIATIONS = 0.4, 0.08, 5
# Resonances are sought in this many block means, against a trend over a quarter of them.
RESOLUTION, TREND_WINDOWS = 1000, 4
# A resonance's skirt falls as the square of the distance, so it is slight this many half-widths below the peak,
# and its phase, which falls more slowly, by this share of its frequency.
SKIRT_WIDTHS, SKIRT_SHARE = 4, 0.05
# However wide the peak, the lower half of the range under it is left to fit.
LOWEST_ONSET = 0.5
LINE_LOSS = "the line's loss"


class Resonance(NamedTuple):
    """A notch or a bump, the file or curve that shows it, and the `onset` below which it does no harm."""

    frequency: float
    depth_db: float
    where: str
    onset: float


def loss_bumps(measured: Propagation) -> list[Resonance]:
    """The departures of the de-embedded loss from its trend, in order of frequency."""
    to_decibels = measured.span * DB_PER_NEPER
    excess, trend = detrend(measured.gamma.real * to_decibels)
    _, scatter = detrend(measured.noise * to_decibels)
    is_bump = np.abs(excess) > LARGEST_BUMP_DB + LARGEST_BUMP_SHARE * np.abs(trend) + BUMP_DEVIATIONS * scatter
    return peaks(measured.frequency, excess, is_bump, LINE_LOSS)


def detrend(values: Real) -> tuple[Real, Real]:
    """Block means less their running median, which follows any steady rise exactly, and that median."""
    coarse = block_means(median_filter(values, LONE_OUTLIER_WINDOW, mode="mirror"), RESOLUTION)
    trend = median_filter(coarse, odd(len(coarse) // TREND_WINDOWS), mode="nearest")
    return coarse - trend, trend


def peaks(frequency: Real, excess: Real, marked: Mask, where: str) -> list[Resonance]:
    """The extreme of each run of marked blocks. `frequency` is that of the points, before `detrend`."""
    blocks = np.flatnonzero(marked)
    if not len(blocks):
        return []
    centres, size = block_means(frequency, RESOLUTION), np.abs(excess)
    found = []
    for run in np.split(blocks, np.flatnonzero(np.diff(blocks) > 1) + 1):
        top = run[np.argmax(size[run])]
        under_half = np.flatnonzero(size[:top] < size[top] / 2)
        half_width = centres[top] - centres[under_half[-1] if len(under_half) else 0]
        skirt = max(SKIRT_WIDTHS * half_width, SKIRT_SHARE * centres[top])
        onset = max(centres[top] - skirt, LOWEST_ONSET * centres[top])
        found.append(Resonance(float(centres[top]), float(size[top]), where, float(onset)))
    return found
