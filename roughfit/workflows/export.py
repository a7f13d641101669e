"""A saved model, exported to a design tool."""

from os import PathLike
from pathlib import Path

from roughfit.errors import InputError, suggestion
from roughfit.fitting.validation.verdict import higher_modes
from roughfit.inputs.coupon.reader import LONGEST_LINE
from roughfit.inputs.networks.sweep import HIGHEST_FREQUENCY, MOST_POINTS
from roughfit.inputs.result.model import SavedModel, read_result
from roughfit.models.basics import INCH
from roughfit.models.roughness import FORMS
from roughfit.reports.common.folder import write_folder
from roughfit.reports.exports.sheet import Export, Request
from roughfit.reports.exports.targets import TARGETS, find_target
from roughfit.runtime import one_thread

SHORTEST_LINE = 1e-4
LOWEST_FREQUENCY, LOWEST_TOP = 1e3, 1e6


def export_model(
    result: SavedModel | str | PathLike[str],
    target: str,
    *,
    band: tuple[float, float] | None = None,
    length: float | None = None,
    points: int | None = None,
    form: str | None = None,
) -> Export:
    """Refit a result.json under a target's conventions, over `band` or its own. Nothing is written.

    `length` is in metres, one inch if absent. `form` is how the tool applies roughness.
    """
    name, chosen = find_target(target)
    for option, value in {"length": length, "points": points, "form": form}.items():
        if value is not None and option not in chosen.options:
            takers = ", ".join(other for other, each in TARGETS.items() if option in each.options)
            raise InputError(f"{name} takes no --{option}. Leave it out, or export to one of {takers}.")
    _check(length, points, form)
    model = result if isinstance(result, SavedModel) else read_result(result)
    low, top = band or model.band
    if not (0 <= low <= top and LOWEST_TOP <= top <= HIGHEST_FREQUENCY):
        raise InputError("the band must run upwards and end between 1 MHz and 2 THz. Give it with --band.")
    # A band from DC is matched from where the result's own begins.
    low = max(low or min(model.band[0], top / 100), LOWEST_FREQUENCY)
    request = Request(model, (low, top), INCH if length is None else length, points, form)
    with one_thread():
        handover = chosen.hand_over(request)
        notices = [*model.warnings, *model.beyond_band(top), *handover.warnings]
        if top > model.band[1]:
            notices += [notice for each in request.solved for notice in higher_modes(each, top)]
    return Export(name, chosen, request, handover, tuple(dict.fromkeys(notices)))


def _check(length: float | None, points: int | None, form: str | None) -> None:
    if length is not None and not SHORTEST_LINE <= length <= LONGEST_LINE:
        raise InputError(f"the length must lie between 0.1 mm and 100 m, not {length:g} m. Check its unit.")
    if points is not None and not 10 <= points <= MOST_POINTS:
        raise InputError(f"--points must lie between 10 and {MOST_POINTS:,}.")
    if form is not None and form not in FORMS:
        raise InputError(f"'{form}' is not a form of roughness. {suggestion(form, FORMS)}")


def write_export(export: Export, folder: str | PathLike[str]) -> list[Path]:
    """Write the export's files, all or none. Exports to other targets in the same folder stay."""
    return write_folder(Path(folder), export.files, f"export --to {export.name}")
