"""Whether the two legs of a pair are alike."""

import numpy as np

from roughfit.errors import Notice
from roughfit.extraction.checks.finding import NOTE, PASSED, WARNING, Bench, Finding, decibels
from roughfit.extraction.gamma.terms import NOTHING
from roughfit.models.basics import Complex, Real

# πfτ at the top of the band: the share of the signal that the skew turns into the other mode.
LARGEST_SKEW_ANGLE = 0.15
LARGEST_IMBALANCE_DB = 1.0
# A reflection that differs this much between the legs, and by far more than they couple, is no pair's.
LARGEST_CONTRAST = 0.02


def by_leg(bench: Bench) -> list[Complex]:
    """Each line with its ports in the order first near, second near, first far, second far."""
    orders = [np.ravel(ports) - 1 for ports in bench.lines.ports]
    return [s[:, order[:, None], order] for s, order in zip(bench.lines.s, orders, strict=True)]


def skew(frequency: Real, s: Complex) -> float:
    """How much later a differential signal leaves the second leg than the first, in seconds."""
    lead = (s[:, 2, 0] - s[:, 2, 1]) * (s[:, 3, 1] - s[:, 3, 0]).conj()
    weight, omega = np.abs(lead), 2 * np.pi * frequency
    steps = np.diff(omega)
    # The turn from point to point is unambiguous, and the phase that it leaves is the finer measure.
    rough = np.angle(np.sum(lead[1:] * lead[:-1].conj())) / np.average(steps, weights=weight[1:] + 1e-30)
    rest = np.angle(lead * np.exp(-1j * omega * rough))
    return float(rough + np.sum(weight * omega * rest) / (np.sum(weight * omega**2) + 1e-30))


def skews(bench: Bench, found: Real) -> Finding:
    top = bench.frequency[bench.sound(*range(len(found)))][-1]
    summary = f"up to {np.abs(found).max() * 1e12:.2f} ps"
    if np.pi * top * np.abs(found).max() <= LARGEST_SKEW_ANGLE:
        return Finding("Skew", PASSED, summary)
    if len(found) > 1 and np.pi * top * np.ptp(found) <= LARGEST_SKEW_ANGLE:
        return Finding("Skew", NOTE, f"{summary}, the same in every line, so it drops out with the launches")
    worst = int(np.argmax(np.abs(found)))
    message = (
        f"The legs of {bench.names[worst]} are {abs(found[worst]) * 1e12:.1f} ps apart, which adds to the differential "
        "loss. Use matched cables and keep them still. If the skew grows with length, it comes from the glass weave: "
        "route the coupon at an angle to it."
    )
    return Finding("Skew", WARNING, summary, Notice("skew", message))


def balance(bench: Bench, lines: list[Complex]) -> Finding:
    """Both legs pass the same, and they couple as a pair's do."""
    gaps, contrasts = [], []
    for k, whole in enumerate(lines):
        s = whole[bench.sound(k)]
        power = np.abs(s[:, 2:, :2]) ** 2
        # Sent from each leg and received by each, since coupling blurs a fault at the other end.
        ends = decibels(np.array([power.sum(axis=1), power.sum(axis=2)])) / 2
        gaps.append(float(np.abs(np.median(ends[..., 0] - ends[..., 1], axis=1)).max()))
        unlike, coupling = np.median(np.abs(s[:, 0, 0] - s[:, 1, 1])), np.median(np.abs(s[:, 1, 0]))
        contrasts.append(unlike > max(LARGEST_CONTRAST, 8 * coupling))
    summary = f"both conduct, within {max(gaps):.2f} dB of each other"
    if all(contrasts):
        message = (
            "The two legs differ and do not couple, as the two modes of a mixed-mode file would, but no file says that "
            "it is one. If so, every result is wrong: save the single-ended four-port, or add [Mixed-Mode Order]."
        )
        return Finding("Legs", WARNING, "unlike and uncoupled", Notice("legs-unlike", message))
    if max(gaps) > LARGEST_IMBALANCE_DB:
        message = (
            f"{bench.listing(np.array(gaps) > LARGEST_IMBALANCE_DB)}: one leg loses {max(gaps):.1f} dB more than the "
            "other. Check its cable, connectors and trace, and measure again."
        )
        return Finding("Legs", WARNING, f"{max(gaps):.1f} dB apart", Notice("leg-imbalance", message))
    if any(np.abs(s[:, 1, 0]).max() < NOTHING for s in lines) and bench.floor.max() > 1e-6:
        message = (
            "The crosstalk between the legs is exactly zero in noisy data, so it was not measured, and both modes come "
            "out as one leg alone. Measure all sixteen terms."
        )
        return Finding("Legs", WARNING, "their crosstalk was not measured", Notice("unmeasured-terms", message))
    return Finding("Legs", PASSED, summary)
