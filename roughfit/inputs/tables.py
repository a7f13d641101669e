"""The two tables that users bring: a loss factor, and a line's loss and effective Dk."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from roughfit.errors import InputError, blaming
from roughfit.inputs.coupon.settings import LossTable
from roughfit.inputs.csv_table import CsvTable, parse_csv
from roughfit.inputs.text import MEGABYTE, Source, read_text
from roughfit.models.basics import DB_PER_NEPER, INCH, Real
from roughfit.models.line import MODE_SCALE, SINGLE

LARGEST_FILE = 200 * MEGABYTE
DEVIATION = r"\b(std|sd|stdev|stddev|deviation|sigma|uncertainty|noise)\b"
PER_LENGTH = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "in": INCH, "inch": INCH}


@dataclass(frozen=True)
class LineRows:
    """One mode of a line, with the loss in Np/m. A deviation that the table lacks is 0."""

    frequency: Real
    loss: Real
    dk_eff: Real
    loss_deviation: Real
    dk_deviation: Real


def read_loss_table(path: Path) -> LossTable:
    """Frequency, and a loss factor that is 1 for smooth copper."""
    text, source = read_text(path, LARGEST_FILE)
    with blaming(path):
        table = parse_csv(text)
        frequency = table.frequency()
        others = [title for title in table.columns if not re.search(f"freq|hz|{DEVIATION}", title)]
        title = table.find(r"loss factor|^mean$|^k$", DEVIATION) or (others[0] if len(others) == 1 else None)
        if title is None:
            raise InputError("it is unclear which column holds the loss factor. Title it 'loss_factor'.")
        factor = table.numbers(title)
        if not (np.abs(factor) < 1e3).all() or np.median(factor) < 0.9 or factor[np.argmin(frequency)] < 0.3:
            raise InputError(
                f"'{title}' has an empty cell or is no loss factor, which is 1 for smooth copper and rises. "
                "If it is the excess over 1, add 1."
            )
        return LossTable(tuple(frequency.tolist()), tuple(factor.tolist()), source)


def read_line_table(path: Path) -> tuple[dict[str, LineRows], Source]:
    """Frequency, loss and effective Dk, by mode."""
    text, source = read_text(path, LARGEST_FILE)
    with blaming(path):
        table = parse_csv(text)
        dk_pattern, loss_pattern = r"\b(dk|er|eps|epsilon|permittivity|dkeff|ereff)\b", r"loss|atten|alpha|\bil\b"
        dk, loss = table.find(dk_pattern, DEVIATION), table.find(loss_pattern, f"{DEVIATION}|factor|tangent")
        if dk is None or loss is None:
            raise InputError("a line's table needs columns titled like 'Effective Dk' and 'Loss (dB/in)'.")
        spreads = [title for title in table.columns if re.search(DEVIATION, title)]
        dk_spread = next((title for title in spreads if re.search(dk_pattern, title)), None)
        loss_spread = next((title for title in spreads if re.search(rf"{loss_pattern}|\bdb\b", title)), None)
        frequency, nepers = table.frequency(), _nepers(table, loss)
        columns = np.array(
            [
                frequency,
                # Insertion loss is as often written negative.
                nepers if np.median(nepers) >= 0 else -nepers,
                table.numbers(dk),
                np.abs(_nepers(table, loss_spread, loss)) if loss_spread else 0 * frequency,
                np.abs(table.numbers(dk_spread)) if dk_spread else 0 * frequency,
            ]
        )
        if not np.isfinite(columns).all():
            line = table.line_numbers[int(np.argmin(np.isfinite(columns).all(axis=0)))]
            raise InputError(f"line {line} has an empty cell. Fill it, or remove the row.")
        modes = np.char.lower(table.columns.get("mode", [SINGLE] * len(frequency)))
        if unknown := set(modes.tolist()) - set(MODE_SCALE):
            raise InputError(f"'{unknown.pop()}' is not a mode. Write {', '.join(MODE_SCALE)}.")
        return {mode: _rows(columns[:, modes == mode]) for mode in MODE_SCALE if mode in modes}, source


def _nepers(table: CsvTable, title: str, unit_from: str = "") -> Real:
    unit = re.search(r"\b(db|np) (?:per )?(m|cm|mm|in|inch)\b", f"{title} {unit_from}")
    if not unit:
        raise InputError(f"'{title}' names no unit of loss per length. Title it like 'Loss (dB/in)'.")
    return table.numbers(title) / PER_LENGTH[unit[2]] / (DB_PER_NEPER if unit[1] == "db" else 1)


def _rows(columns: Real) -> LineRows:
    columns = columns[:, np.argsort(columns[0])]
    columns = columns[:, columns[0] > 0]
    if (np.diff(columns[0]) == 0).any():
        raise InputError("a frequency stands in two rows. Keep one, or add a 'mode' column.")
    if not columns.size or not 0.9 <= np.median(columns[2]) <= 30 or columns[2].min() <= 0:
        raise InputError("the effective Dk must be positive, and mostly between 0.9 and 30. Check the column.")
    return LineRows(*columns)
