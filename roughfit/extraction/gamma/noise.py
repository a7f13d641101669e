"""The random error of each point, read from the scatter of the data themselves."""

import numpy as np
from scipy.ndimage import median_filter, uniform_filter1d

from roughfit.models.basics import Complex, Mask, Real

# The median size of a complex Gaussian, in standard deviations of one part.
RAYLEIGH_MEDIAN = np.sqrt(2 * np.log(2))
OUTLIER_DEVIATIONS = 8.0
# In nepers and radians over the span: keeps the weights of noise-free simulations finite.
SMALLEST_ERROR = 1e-7
# The error that is given to a point about 0.1 dB off.
WILD_ERROR = 0.1


def running_median(frequency: Real, gamma: Complex, window: int) -> Complex:
    """γ without its outliers and ripple. The phase is smoothed as a delay, which barely changes."""
    loss = median_filter(gamma.real, window, mode="mirror")
    return loss + 1j * frequency * median_filter(gamma.imag / frequency, window, mode="mirror")


def point_noise(frequency: Real, gamma: Complex, relative_noise: Real, span: float) -> Real:
    """`relative_noise` scaled to the local scatter. An outlier's error is its own distance from the rest."""
    lower, upper = np.diff(frequency)[:-1], np.diff(frequency)[1:]
    share = upper / (lower + upper)
    kink = np.abs(gamma[1:-1] - share * gamma[:-2] - (1 - share) * gamma[2:])
    expected = np.sqrt(
        relative_noise[1:-1] ** 2 + (share * relative_noise[:-2]) ** 2 + ((1 - share) * relative_noise[2:]) ** 2
    )
    window = int(np.clip(len(frequency) // 20, 21, 201)) | 1
    scale = median_filter(np.pad(kink / expected, 1, mode="edge"), window, mode="mirror") / RAYLEIGH_MEDIAN
    scale = np.exp(uniform_filter1d(np.log(scale + 1e-30), window, mode="mirror"))
    noise = np.maximum(scale * relative_noise, SMALLEST_ERROR / span)

    distance = np.abs(gamma - running_median(frequency, gamma, 5))
    # The first and last points differ from a median by the trend alone; two steps of it are allowed.
    steps = np.abs(np.diff(gamma.real)) + frequency[1:] * np.abs(np.diff(gamma.imag / frequency))
    distance[:2] -= 4 * np.median(steps[:5])
    distance[-2:] -= 4 * np.median(steps[-5:])
    return np.where(distance > OUTLIER_DEVIATIONS * noise, 10 * distance, noise)


def outliers(noise: Real, span: float) -> Mask:
    """The points that `point_noise` set aside, if they are off by enough to matter."""
    return (noise > 5 * OUTLIER_DEVIATIONS * median_filter(noise, 9, mode="mirror")) & (noise * span > WILD_ERROR)
