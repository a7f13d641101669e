"""The one word that says whether a result can be signed, and the reasons for it."""

from collections.abc import Iterator, Sequence

from roughfit.errors import Notice, hertz
from roughfit.fitting.analysis import CAUTION, REJECTED, VALIDATED, CouponResult
from roughfit.fitting.result import MaterialFit

# Any other warning is a doubt, so that a new one cannot be passed over.
HARMLESS = {
    # How far the data go, which the intervals say too.
    "dielectric-not-identified",
    "roughness-not-identified",
    "finish-not-identified",
    "models-tie",
    "layers-merged",
    "spikes-not-fitted",
    # What was done with the files, and with points that the fit leaves out or gives no weight.
    "references-differ",
    "port-impedance",
    "bands-differ",
    "grids-differ",
    "invalid-points",
    "repeated-points",
    "outliers",
    "noise-floor",
    # About the board's loss limits, and not about the model.
    "limit-failed",
    "outside-band",
    # Assessed on their own, with a sentence each.
    "resonance",
    "check-marginal",
    "no-section",
}


def assess(
    results: Sequence[CouponResult], fit: MaterialFit | None, warnings: Sequence[Notice]
) -> tuple[str, tuple[str, ...]]:
    """The assessment, and a sentence for each thing that keeps it from being better."""
    if faults := tuple(dict.fromkeys(_faults(results, fit, warnings))):
        return REJECTED, faults
    if doubts := tuple(dict.fromkeys(_doubts(fit, warnings))):
        return CAUTION, doubts
    return VALIDATED, ()


def _faults(results: Sequence[CouponResult], fit: MaterialFit | None, warnings: Sequence[Notice]) -> Iterator[str]:
    yield from (f"Failed: {_lower_first(check.title)}." for check in (fit.failed_checks if fit else ()))
    if any(notice.code == "poor-fit" for notice in warnings):
        yield "No model fits the measurement."
    for result in results:
        for line in result.lines:
            if line.experiment.is_loosened and not line.experiment.is_stand_in:
                yield "The lines' loss is not that of the stated section."
            if line.curve.band[1] > (peak := _lowest_resonance(result)):
                yield f"The band holds a resonance at {hertz(peak)}, which no material explains."


def _doubts(fit: MaterialFit | None, warnings: Sequence[Notice]) -> Iterator[str]:
    if fit is None:
        yield "With no section, no material model was fitted or checked."
    else:
        yield from _unchecked(fit)
    if codes := dict.fromkeys(notice.code for notice in warnings if notice.code not in HARMLESS):
        yield f"See the warning{'s' if len(codes) > 1 else ''} {', '.join(codes)}."


def _unchecked(fit: MaterialFit) -> Iterator[str]:
    yield from (f"Marginal: {_lower_first(check.title)}." for check in fit.validation if check.is_marginal)
    for line in fit.lines:
        if line.curve is line.experiment.curves[0] and line.impedance is None:
            coupon = f" of {line.experiment.label}" if line.experiment.label else ""
            yield f"The section and the lengths{coupon} could not be checked, since the data give no TDR impedance."
        if line.curve.band[1] > line.curve.measured.resonance_onset:
            yield "The band ends close under a resonance."
    if not any(check.code == "band" for check in fit.validation):
        yield "The band has too few points to leave any out for a check."


def _lowest_resonance(result: CouponResult) -> float:
    """The lowest peak inside the fitted band that the band would have had to end before."""
    measured, low = result.measured, result.lines[0].curve.band[0]
    found = measured.diagnosis.resonances if measured.diagnosis else ()
    counted = [each for each in found if each.frequency >= max(low, measured.modes[0].resonance_onset)]
    return min((each.frequency for each in counted), default=float("inf"))


def _lower_first(title: str) -> str:
    return title[0].lower() + title[1:]
