"""The random error of each point, read from the scatter of the data themselves."""

import numpy as np
from scipy.ndimage import median_filter, uniform_filter1d

from roughfit.models.basics import Complex, Mask, Real

# The median size of a complex Gaussian, in standard deviations of one part.
RAYLEIGH_MEDIAN = np.sqrt(2 * np.log(2))
# No Gaussian noise reaches this many standard deviations, even where its level is somewhat misjudged.
OUTLIER_DEVIATIONS = 8.0
# An outlier's error is this many times its distance from the rest, which leaves it almost no weight.
OUTLIER_INFLATION = 10
# In nepers and radians over the span: keeps the weights of noise-free simulations finite.
SMALLEST_ERROR = 1e-7
# In nepers over the span: the error that is given to an outlier about 0.1 dB off. Smaller ones are not reported.
REPORTED_ERROR = 0.1
# In points: running medians that pass over two outliers in a row in γ, and over four in its errors.
OUTLIER_WINDOW, ERROR_WINDOW = 5, 9
# The noise level is taken over 5 % of the sweep, but over enough points for a steady median and no more.
WINDOWS_PER_SWEEP, SMALLEST_WINDOW, LARGEST_WINDOW = 20, 21, 201
# At either end a running median lags the trend, so a point there may be this many steps from it.
END_STEPS = 4
# A running median of this many points removes a lone outlier and nothing wider.
LONE_OUTLIER_WINDOW = 3


def odd(count: int) -> int:
    """`count` rounded up to an odd number, as a centred window needs."""
    return count if count % 2 else count + 1


def running_median(frequency: Real, gamma: Complex, window: int) -> Complex:
    """γ without its outliers and ripple. The phase is smoothed as a delay, which barely changes."""
    loss = median_filter(gamma.real, window, mode="mirror")
    return loss + 1j * frequency * median_filter(gamma.imag / frequency, window, mode="mirror")


def point_noise(frequency: Real, gamma: Complex, relative_noise: Real, span: float) -> Real:
    """The standard deviation of each point of γ: `relative_noise` scaled to the local scatter, and more at outliers."""
    noise = np.maximum(_noise_scale(frequency, gamma, relative_noise) * relative_noise, SMALLEST_ERROR / span)
    distance = _distance_from_neighbours(frequency, gamma)
    return np.where(distance > OUTLIER_DEVIATIONS * noise, OUTLIER_INFLATION * distance, noise)


def outliers(noise: Real, span: float) -> Mask:
    """The points that `point_noise` set aside, if they are off by enough to matter."""
    # Half the least ratio that `point_noise` gives, since the median is not quite the point's own level.
    least_ratio = OUTLIER_INFLATION * OUTLIER_DEVIATIONS / 2
    stands_out = noise > least_ratio * median_filter(noise, ERROR_WINDOW, mode="mirror")
    return stands_out & (noise * span > REPORTED_ERROR)


def _noise_scale(frequency: Real, gamma: Complex, relative_noise: Real) -> Real:
    """The smooth factor on `relative_noise` that explains how far each point is off the line through its neighbours."""
    steps = np.diff(frequency)
    lower_weight = steps[1:] / (steps[:-1] + steps[1:])
    upper_weight = 1 - lower_weight
    residual = np.abs(gamma[1:-1] - lower_weight * gamma[:-2] - upper_weight * gamma[2:])
    lower, own, upper = relative_noise[:-2], relative_noise[1:-1], relative_noise[2:]
    expected = np.sqrt(own**2 + (lower_weight * lower) ** 2 + (upper_weight * upper) ** 2)
    window = odd(int(np.clip(len(frequency) // WINDOWS_PER_SWEEP, SMALLEST_WINDOW, LARGEST_WINDOW)))
    scale = median_filter(np.pad(residual / expected, 1, mode="edge"), window, mode="mirror") / RAYLEIGH_MEDIAN
    return np.exp(uniform_filter1d(np.log(scale + 1e-30), window, mode="mirror"))


def _distance_from_neighbours(frequency: Real, gamma: Complex) -> Real:
    """How far each point is from the running median, less what the trend explains at the two ends."""
    distance = np.abs(gamma - running_median(frequency, gamma, OUTLIER_WINDOW))
    steps = np.abs(np.diff(gamma.real)) + frequency[1:] * np.abs(np.diff(gamma.imag / frequency))
    end = OUTLIER_WINDOW // 2
    distance[:end] -= END_STEPS * np.median(steps[:OUTLIER_WINDOW])
    distance[-end:] -= END_STEPS * np.median(steps[-OUTLIER_WINDOW:])
    return distance


def block_means(values: Complex, count: int) -> Complex:
    """Means of `count` runs of neighbouring points along the last axis, or of each point if there are fewer."""
    starts = np.unique(np.linspace(0, values.shape[-1], count, endpoint=False).astype(int))
    return np.add.reduceat(values, starts, axis=-1) / np.diff(starts, append=values.shape[-1])
