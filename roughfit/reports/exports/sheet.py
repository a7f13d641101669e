"""What every export is made from, and what it hands over."""

import re
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property

import numpy as np

from roughfit.design.conversion.approximation_error import ApproximationError
from roughfit.design.stated import solve_modes
from roughfit.errors import Notice, hertz
from roughfit.inputs.result import FORMAT
from roughfit.inputs.result.model import SavedModel
from roughfit.models.basics import NEARLY_DC, Real
from roughfit.models.line import PerUnitLength
from roughfit.reports.common.comments import comment_lines, plain, warning_sentences
from roughfit.reports.common.record import json_text, versions
from roughfit.reports.common.summary import warning_lines
from roughfit.section.floating import FloatingTerms
from roughfit.section.solver import SolvedSection


@dataclass(frozen=True)
class Request:
    """A saved model, the band to match it over, and the options of the targets that take them."""

    model: SavedModel
    band: tuple[float, float]
    length: float
    points: int | None = None
    form: str | None = None

    @cached_property
    def solved(self) -> list[SolvedSection]:
        return solve_modes(self.model.fitted_section, self.model.materials)

    def line(self, frequency: Real, solved: SolvedSection) -> PerUnitLength:
        """One mode of the line as it was fitted."""
        shifts = {name: self.model.shifts.get(name, 0.0) for name in solved.variants}
        return FloatingTerms(solved, np.maximum(frequency, NEARLY_DC)).at(shifts).line(self.model.materials)

    def lines(self, frequency: Real) -> list[PerUnitLength]:
        return [self.line(frequency, each) for each in self.solved]

    @property
    def identifier(self) -> str:
        """The model's name as any netlist or material library takes it."""
        name = re.sub(r"[^a-z0-9]+", "_", plain(self.model.name).lower())[:32].strip("_")
        return name if name[:1].isalpha() else f"line_{name}".rstrip("_")


@dataclass(frozen=True)
class Entry:
    """One value to type, under the tool's own name for it."""

    name: str
    value: float | str
    unit: str = ""

    @property
    def text(self) -> str:
        return f"{self.value if isinstance(self.value, str) else format(self.value, '.6g')} {self.unit}".strip()


@dataclass(frozen=True)
class Handover:
    """A target's own part. Each of `files` makes a file's text from the lines of its opening comment."""

    remainder: ApproximationError
    entries: tuple[Entry, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()
    files: Mapping[str, Callable[[list[str]], str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Target:
    """`checked` says how far a real consumer has confirmed the export; `options` are those that it takes."""

    title: str
    hand_over: Callable[[Request], Handover]
    checked: str
    options: tuple[str, ...] = ()


@dataclass(frozen=True)
class Export:
    """A model in one target's terms: `entries` to type, the `remainder` of its errors, and `files`."""

    name: str
    target: Target
    request: Request
    handover: Handover
    warnings: tuple[Notice, ...]

    @property
    def entries(self) -> dict[str, float | str]:
        return {each.name: each.value for each in self.handover.entries}

    @property
    def remainder(self) -> ApproximationError:
        return self.handover.remainder

    @property
    def files(self) -> dict[str, str]:
        said = [f"From roughfit, for {self.request.model.name}. A model, not a measurement.", *self._sentences]
        comments = comment_lines([*said, *warning_sentences(self.warnings)])
        own = {name: text(comments) for name, text in self.handover.files.items()}
        return {f"{self.name}.txt": self.sheet + "\n", f"{self.name}.json": self._record, **own}

    @property
    def sheet(self) -> str:
        """The page for people."""
        entries = self.handover.entries
        width = max((len(each.name) for each in entries), default=0)
        lines = [f"{self.request.model.name}, for {self.target.title}", ""]
        lines += [f"  {each.name:{width}}  {each.text}" for each in entries] + [""] * bool(entries)
        lines += [textwrap.fill(sentence, 100, break_on_hyphens=False) for sentence in self._sentences]
        return "\n".join([*lines, *warning_lines(self.warnings)])

    @property
    def _sentences(self) -> list[str]:
        left, (low, high) = self.remainder, self.request.band
        impedance = f", impedance {left.impedance_percent:.2f} %" * bool(left.impedance_percent)
        errors = (
            f"Largest errors against roughfit's line, {hertz(low)} to {hertz(high)}: loss {left.loss_db_per_in:.4f} "
            f"dB/in and {left.loss_percent:.2f} %, delay {left.delay_ps_per_in:.3f} ps/in and "
            f"{left.delay_percent:.2f} %{impedance}."
        )
        return [errors, *self.handover.notes, self.target.checked]

    @property
    def _record(self) -> str:
        return json_text(
            {
                "format": FORMAT,
                "name": self.request.model.name,
                "target": self.name,
                "band_hz": self.request.band,
                "entries": {each.name: {"value": each.value, "unit": each.unit} for each in self.handover.entries},
                "largest_errors": asdict(self.remainder),
                "notes": [*self.handover.notes, self.target.checked],
                "warnings": [asdict(notice) for notice in self.warnings],
                "inputs": {"result": asdict(self.request.model.source)},
                "versions": versions(),
            }
        )
