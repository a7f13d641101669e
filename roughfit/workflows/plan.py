"""The intervals that a coupon would give, before it is built."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from roughfit.design.plan import Option, Plan
from roughfit.design.stated import StatedMaterials
from roughfit.errors import InputError
from roughfit.extraction.gamma.gms import extract_modes
from roughfit.fitting.fit import fit_experiments
from roughfit.fitting.problem.experiment import prepare
from roughfit.inputs.coupon.reader import Coupon
from roughfit.models.basics import INCH, LIGHT_SPEED, effective_dk
from roughfit.reports.common.folder import write_folder
from roughfit.reports.plan.files import plan_files
from roughfit.runtime import one_thread
from roughfit.workflows.simulate import simulate_lines

# Long enough that the two launches do not see each other.
SHORT_LINE = 1 * INCH
DIFFERENCES = np.array([0.5, 1, 2, 3, 4, 6, 9, 12, 18]) * INCH
# A longer line has to narrow the interval of Df by more than this to be worth its board space.
WORTHWHILE = 1.2
# A third line here shares no half wave with the other two.
THIRD_LINE = 0.382


def plan_coupon(stackup: Coupon, noise_db: float, asked: Sequence[float] = ()) -> Plan:
    """Simulate and fit the stackup at several lengths, and at the `asked` ones."""
    truth = StatedMaterials(stackup)
    modes = [solved.line(truth.sweep.frequency, truth.materials) for solved in truth.solve()]
    settings = replace(stackup.materials, model=truth.model.name)
    dk_eff = float(np.median(effective_dk(truth.sweep.frequency, modes[0].gamma)))

    def option(lengths: Sequence[float]) -> Option:
        # With equal launches and one seed, the options differ by their lengths and not by chance.
        networks = simulate_lines(modes, lengths, noise_db=noise_db, launch_spread=0)
        measured = extract_modes(networks, lengths, expected_dk_eff=dk_eff)
        with one_thread():
            experiment = prepare(measured, truth.section, settings, stackup.deviations, None)
            fit = fit_experiments([experiment], [truth.model]).fit
        return Option(tuple(lengths), fit.line.curve.band, fit.parameters)

    simulate_lines(modes, [], noise_db=noise_db)  # Refuses an impossible noise before any is skipped.
    options = []
    for difference in DIFFERENCES:
        try:
            options.append(option([SHORT_LINE, SHORT_LINE + difference]))
        except InputError:
            continue  # This line sinks into the noise, or turns too fast for the sweep.
    if not options:
        raise InputError("no length can be measured with this sweep and noise. Add points, or lower the noise.")
    short, long = _shortest_worthwhile(options).lengths
    middle = short + round(THIRD_LINE * (long - short) / INCH, 1) * INCH
    largest_step = LIGHT_SPEED / (2 * long * np.sqrt(dk_eff))
    return Plan(
        stackup.name,
        noise_db,
        tuple(options),
        option([short, middle, long]),
        option(asked) if asked else None,
        largest_step,
    )


def _shortest_worthwhile(options: Sequence[Option]) -> Option:
    """The first option whose interval of Df, or of Dk where Df is held, is nearly the narrowest."""
    widths = [
        each.width("df") if "df" in each.parameters and each.width("df") else each.width("dk") for each in options
    ]
    return next(each for each, width in zip(options, widths, strict=True) if width <= WORTHWHILE * min(widths))


def write_plan(plan: Plan, folder: Path) -> list[Path]:
    """Write the report and the table, both or neither."""
    return write_folder(folder, plan_files(plan), "plan")
