"""The figures in a result.json or a lot.json, which a lot tabulates and a comparison uses."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from roughfit.errors import blaming
from roughfit.inputs.result.record import Frequency, Record, ResultRecord, read_record
from roughfit.inputs.text import MEGABYTE
from roughfit.models.basics import Real

LARGEST_LOT = 200 * MEGABYTE


@dataclass(frozen=True)
class Figure:
    """A value with its 95 % interval."""

    value: float
    low: float
    high: float
    identified: bool = True


@dataclass(frozen=True)
class Figures:
    """The figures of a result's first coupon and first mode.

    `curve` has the rows frequency, loss, its low and high end, and Dk_eff. `section` is the same text for equal
    sections. `material_loss` is what the materials give on the stated section, in dB/in.
    """

    model: str | None
    reference_frequency: float
    parameters: Mapping[str, Figure]
    curve: Real
    warnings: tuple[str, ...]
    rms: float | None
    section: str
    name: str = ""
    material_loss: float | None = None

    @classmethod
    def of(cls, record: Mapping[str, Any]) -> "Figures":
        """From the contents of a result.json."""
        result = _Result.checked(record)
        coupon = result.coupons[0]
        mode = next(iter(coupon.modes.values()), _Mode())
        return cls(
            model=result.roughness_model,
            reference_frequency=result.reference_frequency_hz,
            parameters={name: each.figure for name, each in result.parameters.items()},
            curve=np.array(mode.curve.rows, dtype=float),
            warnings=tuple(dict.fromkeys(each.code for each in result.warnings)),
            rms=mode.loss_rms_db_per_in,
            section="" if coupon.section.stand_in else repr((coupon.section.kind, coupon.section.stated)),
            name=result.name,
            material_loss=coupon.stated_section_loss_db_per_in,
        )

    def loss(self, frequency: float) -> Figure | None:
        """In dB/in, inside the band only."""
        f = self.curve[0]
        # The outermost bins of a measurement lie a little inside its band.
        if not len(f) or not f[0] * 0.97 <= frequency <= f[-1] * 1.03:
            return None
        value, low, high = (
            float(frequency * np.exp(np.interp(np.log(frequency), np.log(f), np.log(np.maximum(row, 1e-12) / f))))
            for row in self.curve[1:4]
        )
        return Figure(value, low, high)

    def find(self, name: str, frequency: float | None) -> Figure | None:
        return self.parameters.get(name) if frequency is None else self.loss(frequency)


@dataclass(frozen=True)
class LotFigures:
    """The coupons of a lot that were fitted. Each column holds the figures of those that identify it."""

    name: str
    count: int
    models: frozenset[str]
    reference_frequencies: frozenset[float]
    columns: Mapping[str, list[Figure]]

    @classmethod
    def of(cls, record: Mapping[str, Any]) -> "LotFigures":
        """From the contents of a lot.json."""
        lot = _Lot.checked(record)
        done = [row for row in lot.rows if row.status == "done"]
        columns: dict[str, list[Figure]] = {}
        for row in done:
            for name, figure in row.figures().items():
                own = columns.setdefault(name, [])
                if figure is not None:
                    own.append(figure)
        models = frozenset(row.roughness_model for row in done if row.roughness_model)
        return cls(lot.name, len(done), models, frozenset(lot.reference_frequency_hz), columns)


def read_figures(path: Path) -> Figures:
    """The figures in a result.json."""
    record, _ = read_record(path)
    with blaming(path):
        return Figures.of(record)


def read_result_or_lot(path: Path) -> Figures | LotFigures:
    """The figures in a result.json or a lot.json, or in the folder that holds one."""
    if path.is_dir():
        path = path / "lot.json" if (path / "lot.json").exists() else path / "result.json"
    record, _ = read_record(path, LARGEST_LOT)
    with blaming(path):
        return LotFigures.of(record) if record.get("kind") == "lot" else Figures.of(record)


class _Interval(Record):
    low: float
    high: float
    identified: bool


class _Estimate(_Interval):
    value: float
    within_model: _Interval | None = None

    @property
    def figure(self) -> Figure:
        """The value with its interval within the model. What the shapes add, coupons of one design have in common."""
        interval = self.within_model or self
        return Figure(self.value, interval.low, interval.high, interval.identified)


class _Curve(Record):
    frequency_hz: list[Frequency] = Field(default_factory=list)
    loss_db_per_in: list[float] = Field(default_factory=list)
    loss_low: list[float] = Field(default_factory=list)
    loss_high: list[float] = Field(default_factory=list)
    dk_eff: list[float] = Field(default_factory=list)

    @property
    def rows(self) -> list[list[float]]:
        return [self.frequency_hz, self.loss_db_per_in, self.loss_low, self.loss_high, self.dk_eff]

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if len({len(row) for row in self.rows}) > 1:
            raise ValueError("its lists differ in length")
        return self


class _Mode(Record):
    curve: _Curve = _Curve()
    loss_rms_db_per_in: float | None = None


class _Section(Record):
    kind: str | None = None
    stated: dict[str, float] | None = None
    stand_in: bool = False


class _Coupon(Record):
    modes: dict[str, _Mode] = Field(default_factory=dict)
    section: _Section = _Section()
    stated_section_loss_db_per_in: float | None = None


class _Result(ResultRecord):
    parameters: dict[str, _Estimate]
    coupons: list[_Coupon] = Field(min_length=1)


class _Row(Record, extra="allow"):
    """The other cells are labels, and figures with their `_low` and `_high` ends."""

    __pydantic_extra__: dict[str, float | str | None]
    status: str
    roughness_model: str | None

    def figures(self) -> dict[str, Figure | None]:
        """By column, with None where this coupon has no identified value."""
        cells = self.__pydantic_extra__
        found: dict[str, Figure | None] = {}
        for name in cells:
            if f"{name}_low" in cells and f"{name}_high" in cells:
                value, low, high = cells[name], cells[f"{name}_low"], cells[f"{name}_high"]
                if isinstance(value, float) and isinstance(low, float) and isinstance(high, float):
                    found[name] = Figure(value, low, high)
                else:
                    found[name] = None
        return found


class _Lot(Record):
    name: str
    reference_frequency_hz: list[Frequency]
    rows: list[_Row]
