"""Delta-L: the smoothed loss per length and its ripple, after IPC-TM-650 2.5.5.14."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from roughfit.errors import InputError, Notice, hertz
from roughfit.extraction.gamma.noise import outliers
from roughfit.extraction.propagation import Propagation
from roughfit.inputs.coupon.delta_l import DeltaLSettings
from roughfit.models.basics import DB_PER_NEPER, INCH, Real
from roughfit.models.line import COMMON

USUAL_FREQUENCIES = (4e9, 8e9, 12.89e9, 16e9, 28e9)
NEIGHBOURHOOD = 1e9
FEWEST_NEIGHBOURS = 5
# At 1 the power would be the linear term again.
EXPONENTS = np.linspace(0.05, 0.95, 7)
DB_PER_INCH = DB_PER_NEPER * INCH
LIMIT_FAILED = "limit-failed"


@dataclass(frozen=True)
class Spot:
    """Delta-L at one frequency, in Np/m and per cent. Outside the band there is neither, and no limit is met."""

    mode: str
    frequency: float
    loss: float | None
    uncertainty: float | None
    limit: float | None = None
    uncertainty_limit: float | None = None

    @property
    def passed(self) -> bool | None:
        """None if there is no limit."""
        judged = [pair for pair in ((self.loss, self.limit), (self.uncertainty, self.uncertainty_limit)) if pair[1]]
        return all(value is not None and value <= (limit or 0) for value, limit in judged) if judged else None


def delta_l(
    measured: Propagation, band: tuple[float, float] | None = None, settings: DeltaLSettings | None = None
) -> tuple[Spot, ...]:
    """The loss at the chosen frequencies, or else at the usual ones in the band. Limits spare the common mode."""
    settings = settings or DeltaLSettings()
    for frequency in settings.limits:
        if not measured.frequency[0] * 0.999 <= frequency <= measured.frequency[-1] * 1.001:
            raise InputError(
                f"there is a limit at {hertz(frequency)}, but the data run from {hertz(measured.frequency[0])} to "
                f"{hertz(measured.frequency[-1])}. Measure a wider sweep, or remove the limit."
            )
    used = measured.within(band) if band else measured
    f, loss = used.frequency, used.gamma.real
    sound = ~outliers(used.noise, used.span)
    curve = fit_loss(f[sound], loss[sound], settings.weighted)
    residuals = loss - curve(f)

    def is_inside(frequency: float) -> bool:
        return bool(f[0] * 0.999 <= frequency <= f[-1] * 1.001)

    def spot(frequency: float) -> Spot:
        limits = () if measured.mode == COMMON else (settings.limits.get(frequency), settings.uncertainty_limit)
        if not is_inside(frequency):
            return Spot(measured.mode, frequency, None, None, *limits)
        distance = np.abs(f - frequency)
        nearest = min(FEWEST_NEIGHBOURS, len(f)) - 1
        near = residuals[distance <= max(NEIGHBOURHOOD * (1 + 1e-9), np.partition(distance, nearest)[nearest])]
        fitted = float(curve(np.array([frequency]))[0])
        ripple = 100 * float(abs(near.mean()) + 3 * near.std()) / max(abs(fitted), 1e-9)
        return Spot(measured.mode, frequency, fitted, ripple, *limits)

    wanted = settings.frequencies or tuple(filter(is_inside, USUAL_FREQUENCIES)) or (float(f[-1]),)
    return tuple(map(spot, sorted({*wanted, *settings.limits})))


def fit_loss(frequency: Real, loss: Real, weighted: bool) -> Callable[[Real], Real]:
    """IL₀ + a·x^b + c·x² + d·x with x = f − f₀, pinned at the first point. Only b needs a search."""
    start, width = frequency[0], np.ptp(frequency)
    x = (frequency - start) / width
    root = (1 - x) ** 1.5 if weighted else np.ones_like(x)
    plain = np.linalg.qr(np.column_stack([x * root, x**2 * root]))[0]
    rise = (loss - loss[0]) * root
    rest = rise - plain @ (rise @ plain)

    def misfit(exponent: float) -> float:
        power = x**exponent * root
        power -= plain @ (power @ plain)
        return float(-((power @ rest) ** 2) / (power @ power))

    best = int(np.argmin([misfit(exponent) for exponent in EXPONENTS]))
    bracket = EXPONENTS[max(best - 1, 0)], EXPONENTS[min(best + 1, len(EXPONENTS) - 1)]
    powers = np.array([minimize_scalar(misfit, bounds=bracket, method="bounded", options={"xatol": 1e-4}).x, 1, 2])
    factors = np.linalg.lstsq(x[:, None] ** powers * root[:, None], rise)[0]
    return lambda f: loss[0] + (np.maximum(f - start, 0)[:, None] / width) ** powers @ factors


def spot_notices(spots: Iterable[Spot]) -> list[Notice]:
    """A warning for each limit that is not met, and for each chosen frequency that has no value."""
    notices = []
    for spot in spots:
        at = f"Delta-L at {hertz(spot.frequency)}"
        if spot.loss is None or spot.uncertainty is None:
            outside = f"{at} is outside the band in use"
            if spot.passed is False:
                notices.append(Notice("limit-failed", f"{outside}, so its limit is not met. Widen the band."))
            elif spot.mode != COMMON:
                notices.append(Notice("outside-band", f"{outside}, and is not extrapolated. Widen the band."))
            continue
        if spot.limit and spot.loss > spot.limit:
            found, limit = spot.loss * DB_PER_INCH, spot.limit * DB_PER_INCH
            notices.append(Notice("limit-failed", f"{at} is {found:.4f} dB/in, over its limit of {limit:.4g}."))
        if spot.uncertainty_limit and spot.uncertainty > spot.uncertainty_limit:
            message = (
                f"{at} has an uncertainty of {spot.uncertainty:.2f} %, over its limit of {spot.uncertainty_limit:g} %. "
                "Reseat the launches and measure again, or use lines that differ more in length."
            )
            notices.append(Notice("limit-failed", message))
    return notices
