"""A coupon proposed from its files alone: lengths from the names, checked against the delays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from roughfit.errors import InputError, Notice
from roughfit.extraction.checks.diagnosis import diagnose, first_mode, line_delays
from roughfit.extraction.checks.finding import WARNING
from roughfit.extraction.gamma.gms import Lines, gather, solve_modes
from roughfit.extraction.gamma.sanity import COMMON_DK_EFF
from roughfit.inputs.coupon.file_names import Reading, readings
from roughfit.inputs.coupon.reader import Ports
from roughfit.inputs.networks.sweep import Measurement
from roughfit.inputs.networks.touchstone import read_measurements
from roughfit.models.basics import LIGHT_SPEED

TYPICAL_DK_EFF = 3.4
MOST_READINGS = 24
# The right switch terms leave at most this share of the scatter in S12/S21 that the reversed ones do.
CLEARLY_BETTER = 0.7


@dataclass(frozen=True)
class ProposedLine:
    """`length` is None where no reading of the names fits. `extra` is a rough length past the shortest line's."""

    file: Path
    length: str | None
    extra: float


@dataclass(frozen=True)
class Proposal:
    """The lines from the shortest on. The switch terms are in order only if `switches_settled`."""

    lines: tuple[ProposedLine, ...]
    dk_eff: float | None
    ports: Ports | None
    switch_terms: tuple[Path, ...]
    switches_settled: bool
    notices: tuple[Notice, ...]


def propose_coupon(paths: Sequence[Path]) -> Proposal:
    """One-port files are taken for switch terms, and the others for lines."""
    read = list(zip(paths, read_measurements(paths), strict=True))
    switches = [each for each in read if each[1].network.nports == 1]
    read = [each for each in read if each[1].network.nports > 1]
    if len(read) < 2:
        raise InputError("a coupon takes two lines or more. Give the file of each length of the trace.")
    if len(switches) not in (0, 2):
        raise InputError(f"{switches[0][0]}: one-port files are switch terms, which come in twos. Give both or none.")
    files = [path for path, _ in read]
    lines, switch_terms, settled = _with_switch_terms([each for _, each in read], switches)
    reading, dk_eff, notices = _best_reading(lines, readings(files)[:MOST_READINGS])
    if switch_terms and not settled:
        message = "The data do not tell which switch term is the forward one. Settle it in [measurement]."
        notices.append(Notice("switch-terms", message))
    delays = line_delays(lines.frequency, first_mode(lines))
    extras = (delays - delays.min()) * LIGHT_SPEED / np.sqrt(TYPICAL_DK_EFF)
    proposed = (
        ProposedLine(files[k], reading.texts[k] if reading else None, float(extras[k]))
        for k in np.argsort(reading.metres if reading else extras, kind="stable")
    )
    ports = lines.ports[0] if lines.ports else None
    return Proposal(tuple(proposed), dk_eff, ports, switch_terms, settled, tuple(notices))


def _with_switch_terms(
    read: list[Measurement], switches: list[tuple[Path, Measurement]]
) -> tuple[Lines, tuple[Path, ...], bool]:
    """In the right order, switch terms leave every line with the same S12/S21."""
    networks = [each.network for each in read]
    if not switches:
        return gather(networks, None), (), False
    trials = []
    for (first, forward), (second, reverse) in (switches, switches[::-1]):
        lines = gather(networks, None, switch_terms=(forward.network, reverse.network))
        ratios = lines.s[..., 0, 1] * lines.s[..., 1, 0].conj()
        scatter = float(np.median(np.abs(np.angle(ratios[1:] * ratios[0].conj()))))
        trials.append((scatter, lines, (first, second)))
    best, other = sorted(trials, key=lambda trial: trial[0])
    return best[1], best[2], best[0] < CLEARLY_BETTER * other[0]


def _best_reading(lines: Lines, candidates: list[Reading]) -> tuple[Reading | None, float | None, list[Notice]]:
    """The first reading that the delays bear out. A unit is guessed only if the names give none."""
    objections = []
    for reading in [each for each in candidates if not each.is_guess] or candidates:
        trial = replace(lines, lengths=np.array(reading.metres))
        try:
            measured = solve_modes(trial)[0]
        except InputError as error:
            objections.append(str(error))
            continue
        verdict = next(each for each in diagnose(trial, measured).findings if each.topic == "Lengths")
        dk_eff = float(np.median(measured.dk_eff))
        # A small miss is the board's, and the fit will say so.
        if verdict.status == WARNING and verdict.notice and verdict.notice.code != "length-mismatch":
            objections.append(verdict.notice.message)
        elif not reading.is_guess:
            return reading, dk_eff, [verdict.notice] if verdict.notice else []
        elif COMMON_DK_EFF[0] <= dk_eff <= COMMON_DK_EFF[1] and not verdict.notice:
            message = f"The file names give no unit. {', '.join(reading.texts)} would fit the delays: confirm them."
            return reading, dk_eff, [Notice("lengths-guessed", message)]
    cause = "The file names give no lengths that fit the delays."
    if objections and not candidates[0].is_guess:
        cause = f"The lengths in the file names do not fit the delays: {objections[0]}"
    return None, None, [Notice("lengths-unknown", f"{cause} Fill in each length before you fit.")]
