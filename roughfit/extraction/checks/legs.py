"""Whether the two legs of a pair are alike."""

import numpy as np

from roughfit.errors import Notice
from roughfit.extraction.checks.finding import NOTE, PASSED, WARNING, CheckedLines, Finding, decibels
from roughfit.extraction.gamma.terms import NOTHING
from roughfit.models.basics import Complex, Real

# πfτ at the top of the band: the share of the signal that the skew turns into the other mode.
LARGEST_SKEW_ANGLE = 0.15
# More than matched cables and connectors differ by.
LARGEST_IMBALANCE_DB = 1.0
# A reflection that differs this much between the legs, and by so many times their coupling, is no pair's.
LARGEST_CONTRAST, CONTRAST_OVER_COUPLING = 0.02, 8
# A noise floor above −120 dB is a measurement's, which leaves no term exactly zero.
MEASURED_NOISE = 1e-6


def by_leg(checked: CheckedLines) -> list[Complex]:
    """Each line with its ports in the order first near, second near, first far, second far."""
    orders = [np.ravel(ports) - 1 for ports in checked.lines.ports]
    return [s[:, order[:, None], order] for s, order in zip(checked.lines.s, orders, strict=True)]


def line_skews(checked: CheckedLines, lines: list[Complex]) -> Real:
    """The skew of each of the `lines`, whose ports are ordered `by_leg`, where it is clear of the noise."""
    skews = []
    for k, s in enumerate(lines):
        usable = checked.usable(k)
        skews.append(_leg_delay_difference(checked.frequency[usable], s[usable]))
    return np.array(skews)


def _leg_delay_difference(frequency: Real, s: Complex) -> float:
    """How much later a differential signal leaves the second leg than the first, in seconds."""
    lead = (s[:, 2, 0] - s[:, 2, 1]) * (s[:, 3, 1] - s[:, 3, 0]).conj()
    weight, omega = np.abs(lead), 2 * np.pi * frequency
    steps = np.diff(omega)
    # The turn from point to point is unambiguous, and the phase that it leaves is the finer measure.
    coarse = np.angle(np.sum(lead[1:] * lead[:-1].conj())) / np.average(steps, weights=weight[1:] + 1e-30)
    rest = np.angle(lead * np.exp(-1j * omega * coarse))
    return float(coarse + np.sum(weight * omega * rest) / (np.sum(weight * omega**2) + 1e-30))


def skew(checked: CheckedLines, skews: Real) -> Finding:
    """Check that the skew is small, or at least the same in every line."""
    top = checked.frequency[checked.usable()][-1]
    summary = f"up to {np.abs(skews).max() * 1e12:.2f} ps"
    if np.pi * top * np.abs(skews).max() <= LARGEST_SKEW_ANGLE:
        return Finding("Skew", PASSED, summary)
    if len(skews) > 1 and np.pi * top * np.ptp(skews) <= LARGEST_SKEW_ANGLE:
        return Finding("Skew", NOTE, f"{summary}, the same in every line, so it drops out with the launches")
    worst = int(np.argmax(np.abs(skews)))
    message = (
        f"The legs of {checked.names[worst]} are {abs(skews[worst]) * 1e12:.1f} ps apart, which adds to the "
        "differential loss. Use matched cables and keep them still. If the skew grows with length, it comes from the "
        "glass weave: route the coupon at an angle to it."
    )
    return Finding("Skew", WARNING, summary, Notice("skew", message))


def balance(checked: CheckedLines, lines: list[Complex]) -> Finding:
    """Check that both legs pass the same, and that they couple as a pair's do."""
    usable = [s[checked.usable(k)] for k, s in enumerate(lines)]
    imbalances = np.array([_imbalance_db(s) for s in usable])
    summary = f"both conduct, within {imbalances.max():.2f} dB of each other"
    if all(_looks_mixed_mode(s) for s in usable):
        message = (
            "The two legs differ and do not couple, as the two modes of a mixed-mode file would, but no file says that "
            "it is one. If so, every result is wrong: save the single-ended four-port, or add [Mixed-Mode Order]."
        )
        return Finding("Legs", WARNING, "unlike and uncoupled", Notice("legs-unlike", message))
    if imbalances.max() > LARGEST_IMBALANCE_DB:
        message = (
            f"{checked.listing(imbalances > LARGEST_IMBALANCE_DB)}: one leg loses {imbalances.max():.1f} dB more than "
            "the other. Check its cable, connectors and trace, and measure again."
        )
        return Finding("Legs", WARNING, f"{imbalances.max():.1f} dB apart", Notice("leg-imbalance", message))
    if any(np.abs(s[:, 1, 0]).max() < NOTHING for s in lines) and checked.noise_floor.max() > MEASURED_NOISE:
        message = (
            "The crosstalk between the legs is exactly zero in noisy data, so it was not measured, and both modes come "
            "out as one leg alone. Measure all sixteen terms."
        )
        return Finding("Legs", WARNING, "their crosstalk was not measured", Notice("unmeasured-terms", message))
    return Finding("Legs", PASSED, summary)


def _imbalance_db(s: Complex) -> float:
    """How much more power one leg passes than the other."""
    power = np.abs(s[:, 2:, :2]) ** 2
    # Sent from each leg and received by each, since coupling blurs a fault at the other end.
    sent, received = decibels(power.sum(axis=1)) / 2, decibels(power.sum(axis=2)) / 2
    return max(abs(float(np.median(legs[:, 0] - legs[:, 1]))) for legs in (sent, received))


def _looks_mixed_mode(s: Complex) -> bool:
    """Whether the two near ports reflect differently yet barely couple, as two modes do and two legs do not."""
    contrast, coupling = np.median(np.abs(s[:, 0, 0] - s[:, 1, 1])), np.median(np.abs(s[:, 1, 0]))
    return bool(contrast > max(LARGEST_CONTRAST, CONTRAST_OVER_COUPLING * coupling))
