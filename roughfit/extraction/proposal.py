"""A coupon proposed from its files alone: lengths from the names, checked against the delays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import skrf

from roughfit.errors import InputError, Notice, blaming
from roughfit.extraction.checks.diagnosis import diagnose, first_mode, line_delays
from roughfit.extraction.checks.finding import WARNING
from roughfit.extraction.gamma.gms import Lines, gather, solve_modes
from roughfit.extraction.gamma.sanity import COMMON_DK_EFF
from roughfit.extraction.panel import lines_in
from roughfit.inputs.coupon.file_names import Reading, name_each_line, readings
from roughfit.inputs.coupon.reader import Ports
from roughfit.inputs.networks.switch_terms import holds_both_terms, switch_term
from roughfit.inputs.networks.touchstone import check_coupon_size, line_in, network_names, read_sweep
from roughfit.inputs.networks.trace_titles import FORWARD, REVERSE
from roughfit.models.basics import LIGHT_SPEED

# Turns a delay into a rough length where the names give none.
TYPICAL_DK_EFF = 3.4
# Each reading of the file names costs a solve for γ.
MOST_READINGS = 24
# The right switch terms leave at most this share of the scatter in S12/S21 that the reversed ones do.
CLEARLY_BETTER = 0.7


@dataclass(frozen=True)
class ProposedLine:
    """`length` is None where no reading of the names fits. `extra` is a rough length past the shortest line's.

    `ports` are those of a line that shares its file with others.
    """

    file: Path
    length: str | None
    extra: float
    ports: list[int] | list[list[int]] | None = None


@dataclass(frozen=True)
class Proposal:
    """The lines from the shortest on. The switch terms are in order only if `switches_settled`."""

    lines: tuple[ProposedLine, ...]
    dk_eff: float | None
    ports: Ports | None
    switch_terms: tuple[Path, ...]
    switches_settled: bool
    notices: tuple[Notice, ...]


class _File(NamedTuple):
    path: Path
    network: skrf.Network


class _FoundLine(NamedTuple):
    """A line between the `ports` of a file, or all of it. Its length may be read from `name`."""

    path: Path
    name: Path
    ports: tuple[int, ...]
    network: skrf.Network


class _SwitchOrder(NamedTuple):
    """The lines corrected with the switch terms in one order, and the scatter in S12/S21 that this leaves."""

    lines: Lines
    paths: tuple[Path, Path]
    scatter: float


def propose_coupon(paths: Sequence[Path]) -> Proposal:
    """Propose a coupon for these files. A file may hold a line, several lines, or switch terms."""
    found, switches = _read_files(paths)
    if len(found) < 2:
        raise InputError("a coupon takes two lines or more. Give the file of each length of the trace.")
    if len(switches) not in (0, 2):
        raise InputError(f"{switches[0].path}: switch terms come in twos, and one-ports are taken for them. Give both.")
    lines, switch_terms, order_is_known = _with_switch_terms([line.network for line in found], switches)
    reading, dk_eff, notices = _best_reading(lines, readings([line.name for line in found])[:MOST_READINGS])
    if switch_terms and not order_is_known:
        message = "The data do not tell which switch term is the forward one. Settle it in [measurement]."
        notices.append(Notice("switch-terms", message))
    delays = line_delays(lines.frequency, first_mode(lines))
    extras = (delays - delays.min()) * LIGHT_SPEED / np.sqrt(TYPICAL_DK_EFF)
    proposed = (
        ProposedLine(
            found[k].path, reading.texts[k] if reading else None, float(extras[k]), _ports_in_file(found[k], lines, k)
        )
        for k in np.argsort(reading.metres if reading else extras, kind="stable")
    )
    ports = lines.ports[0] if lines.ports else None
    return Proposal(tuple(proposed), dk_eff, ports, switch_terms, order_is_known, tuple(notices))


def _read_files(paths: Sequence[Path]) -> tuple[list[_FoundLine], list[_File]]:
    """The lines and the switch terms that the files hold."""
    lines: list[_FoundLine] = []
    switches: list[_File] = []
    for path, name in zip(paths, network_names(paths), strict=True):
        sweep, source = read_sweep(path)
        with blaming(path):
            if sweep.s.shape[1] == 1:
                switches.append(_File(path, line_in(sweep, source, name, ()).network))
            elif holds_both_terms(sweep):
                switches += [_File(path, switch_term(sweep, source, way).network) for way in (FORWARD, REVERSE)]
            else:
                ports = lines_in(sweep)
                for own, label in zip(ports, name_each_line(path, len(ports)), strict=True):
                    lines.append(_FoundLine(path, label, own, line_in(sweep, source, name, own).network))
        check_coupon_size(max(len(paths), len(lines)), len(sweep.frequency))
    return lines, switches


def _ports_in_file(line: _FoundLine, lines: Lines, index: int) -> list[int] | list[list[int]] | None:
    if not line.ports or not lines.ports:
        return list(line.ports) or None
    return [[line.ports[port - 1] for port in end] for end in lines.ports[index]]


def _with_switch_terms(networks: list[skrf.Network], switches: list[_File]) -> tuple[Lines, tuple[Path, ...], bool]:
    """The corrected lines, the switch terms in the likelier order, and whether that order is clearly the better."""
    if not switches:
        return gather(networks, None), (), False
    first, second = switches
    orders = [_try_order(networks, first, second), _try_order(networks, second, first)]
    if first.path == second.path:
        # In one file the order is not ours to choose, but the data may doubt it.
        stated, other = orders
        return stated.lines, stated.paths, other.scatter >= CLEARLY_BETTER * stated.scatter
    best, other = sorted(orders, key=lambda order: order.scatter)
    return best.lines, best.paths, best.scatter < CLEARLY_BETTER * other.scatter


def _try_order(networks: list[skrf.Network], forward: _File, reverse: _File) -> _SwitchOrder:
    """Correct the lines with these switch terms. In the right order, they leave every line with the same S12/S21."""
    lines = gather(networks, None, switch_terms=(forward.network, reverse.network))
    ratios = lines.s[..., 0, 1] * lines.s[..., 1, 0].conj()
    scatter = float(np.median(np.abs(np.angle(ratios[1:] * ratios[0].conj()))))
    return _SwitchOrder(lines, (forward.path, reverse.path), scatter)


def _best_reading(lines: Lines, candidates: list[Reading]) -> tuple[Reading | None, float | None, list[Notice]]:
    """The first reading that the delays confirm, its Dk_eff and any warnings. A unit is guessed as a last resort."""
    objections = []
    for reading in [each for each in candidates if not each.is_guess] or candidates:
        trial = replace(lines, lengths=np.array(reading.metres))
        try:
            measured = solve_modes(trial)[0]
        except InputError as error:
            objections.append(str(error))
            continue
        finding = next(each for each in diagnose(trial, measured).findings if each.topic == "Lengths")
        dk_eff = float(np.median(measured.dk_eff))
        # A small miss is the board's, and the fit will say so.
        if finding.status == WARNING and finding.notice and finding.notice.code != "length-mismatch":
            objections.append(finding.notice.message)
        elif not reading.is_guess:
            return reading, dk_eff, [finding.notice] if finding.notice else []
        elif COMMON_DK_EFF[0] <= dk_eff <= COMMON_DK_EFF[1] and not finding.notice:
            message = f"The file names give no unit. {', '.join(reading.texts)} would fit the delays: confirm them."
            return reading, dk_eff, [Notice("lengths-guessed", message)]
    cause = "The file names give no lengths that fit the delays."
    if objections and not candidates[0].is_guess:
        cause = f"The lengths in the file names do not fit the delays: {objections[0]}"
    return None, None, [Notice("lengths-unknown", f"{cause} Fill in each length before you fit.")]
