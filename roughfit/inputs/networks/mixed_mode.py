"""Mixed-mode data back to single-ended ports, in whichever reference impedances the modes were saved."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from skrf.network import renormalize_s

from roughfit.errors import InputError, Notice
from roughfit.inputs.networks.sweep import Sweep
from roughfit.models.basics import Complex, Real
from roughfit.models.launch import REFERENCE

_MODE = re.compile(r"s[1-9]\d?|[dc][1-9]\d?,[1-9]\d?", re.ASCII)
# A mode's reference over that of its legs.
PER_LEG = {"d": 2.0, "c": 0.5, "s": 1.0}
COMMON_PER_DIFFERENTIAL = PER_LEG["c"] / PER_LEG["d"]
# In ohms: no analyser's ports are above this, so a larger reference is the differential one.
LARGEST_LEG = 75.0
# A reading of the references is clearly the better if it leaves under this share of another's reflected power.
CLEARLY_BETTER = 0.5
# Reflections are compared at some points of the lowest third of a sweep, where the launches add little.
LOW_PART, SAMPLES = 3, 50


def mode_matrix(order: Sequence[str], ports: int) -> Real:
    """Each mode's wave in terms of the ports', from names such as "d1,3" (port 1 less port 3) and "c1,3"."""
    matrix = np.zeros((len(order), ports))
    for row, name in zip(matrix, map(str.lower, order), strict=True):
        if _MODE.fullmatch(name) and max(legs := _legs(name)) < ports:
            row[legs] = 1 if name[0] == "s" else np.array([1, -1 if name[0] == "d" else 1]) / np.sqrt(2)
    if matrix.shape != (ports, ports) or not np.allclose(matrix @ matrix.T, np.eye(ports)):
        raise InputError(f"the mixed-mode order '{' '.join(order)[:60]}' does not cover each port once. Correct it.")
    return matrix


def single_ended(sweep: Sweep) -> Sweep:
    """A tidy mixed-mode sweep as its single-ended ports, or as one two-port if it has only the differential mode."""
    kinds = [mode[0] for mode in sweep.modes]
    if kinds == ["d", "d"] and sweep.s.shape[1] == 2:
        return replace(_differential_only(sweep), modes=())
    matrix = mode_matrix(sweep.modes, sweep.s.shape[1])
    if np.allclose(sweep.reference, sweep.reference[:, :1]):
        sweep = _with_likeliest_references(sweep)
    else:
        sweep = replace(sweep, reference=_stated_references(sweep))
    # The two modes of a pair make two legs only in references of four to one.
    per_leg = np.array([PER_LEG[kind] for kind in kinds])
    by_mode = sweep.reference / per_leg
    legs = by_mode[:, np.abs(matrix).argmax(axis=0)]
    s = sweep.s
    if not np.allclose(legs[:, np.abs(matrix).argmax(axis=1)], by_mode):
        s, legs = _in_usual_references(sweep), np.full_like(legs, REFERENCE)
    return replace(sweep, s=matrix.T @ s @ matrix, reference=legs, modes=())


def _legs(mode: str) -> list[int]:
    return [int(number) - 1 for number in mode[1:].split(",")]


def _stated_references(sweep: Sweep) -> Complex:
    """Each mode's reference, from references that differ. The standard lists them by leg, and analysers by mode."""
    ohms, modes = sweep.reference[0].real, sweep.modes
    differential = [k for k, mode in enumerate(modes) if mode[0] == "d"]
    by_legs = {frozenset(_legs(mode)): k for k, mode in enumerate(modes) if mode[0] == "c"}
    common = [by_legs[frozenset(_legs(modes[k]))] for k in differential]
    legs_agree = all(np.ptp(ohms[_legs(mode)]) == 0 for mode in modes)
    is_four_to_one = np.allclose(ohms[common], COMMON_PER_DIFFERENTIAL * ohms[differential])
    if sweep.follows_standard and legs_agree and not is_four_to_one:
        return sweep.reference[:, [_legs(mode)[0] for mode in modes]] * [PER_LEG[mode[0]] for mode in modes]
    if (ohms[differential] > ohms[common]).all():
        return sweep.reference
    # They are listed in another order than the modes, and the larger ones are the differential ones.
    larger = ohms > np.median(ohms)
    if not larger.sum() == len(differential) == len(modes) / 2:
        raise InputError("its reference impedances fit neither its legs nor its modes. Save it single-ended.")
    reference = np.empty_like(sweep.reference)
    reference[:, differential], reference[:, common] = sweep.reference[:, larger], sweep.reference[:, ~larger]
    return reference


def _with_likeliest_references(sweep: Sweep) -> Sweep:
    """The modes' references where a file states just one: that of each leg, or else of every mode.

    The wrong reading would make the even mode's impedance a quarter of the odd mode's, or four times it.
    """
    per_leg = np.array([PER_LEG[mode[0]] for mode in sweep.modes])
    usual, *others = (replace(sweep, reference=sweep.reference * factors) for factors in (per_leg, 1, per_leg / 2))
    if sweep.follows_standard or sweep.reference[0, 0].real <= LARGEST_LEG:
        others = others[:1]
    other = min(others, key=_mismatch)
    if _mismatch(other) < CLEARLY_BETTER * _mismatch(usual):
        return _doubted(other, sweep)
    if sweep.follows_standard or _mismatch(usual) <= CLEARLY_BETTER * _mismatch(other):
        return usual
    return _doubted(usual, sweep)


def _differential_only(sweep: Sweep) -> Sweep:
    """A stated 50 Ω may be that of each leg or of the mode, and 94 Ω in 100 reflects just as 47 Ω does in 50."""
    if sweep.reference[0, 0].real > LARGEST_LEG:
        return sweep
    doubled = replace(sweep, reference=PER_LEG["d"] * sweep.reference)
    return _doubted(sweep if _mismatch(sweep) < CLEARLY_BETTER * _mismatch(doubled) else doubled, sweep)


def _doubted(chosen: Sweep, stated: Sweep) -> Sweep:
    by_kind = {mode[0]: ohms for mode, ohms in zip(chosen.modes, chosen.reference[0].real, strict=True)}
    names = {"d": "differential", "c": "common"}
    taken = " and ".join(f"{by_kind[kind]:g} Ω {name}" for kind, name in names.items() if kind in by_kind)
    message = (
        f"it is mixed-mode, and does not say whether {stated.reference[0, 0].real:g} Ω is the reference of each leg or "
        f"of each mode. It was read in {taken}. Loss and delay do not depend on this, but the TDR impedance does. "
        "To be sure, save the single-ended four-port."
    )
    return chosen.noting(Notice("reference-ambiguous", message))


def _mismatch(sweep: Sweep) -> float:
    """The power that the modes would reflect into 50 Ω cables."""
    count = len(sweep.frequency) // LOW_PART + 1
    low = slice(0, count, count // SAMPLES + 1)
    s = _in_usual_references(replace(sweep, s=sweep.s[low], reference=sweep.reference[low]))
    return float(np.mean(np.abs(s.diagonal(axis1=1, axis2=2)) ** 2))


def _in_usual_references(sweep: Sweep) -> Complex:
    """The modes in 100 Ω and 25 Ω."""
    usual = np.tile([REFERENCE * PER_LEG[mode[0]] for mode in sweep.modes], (len(sweep.s), 1))
    return renormalize_s(sweep.s, np.array(sweep.reference), usual, "power", sweep.wave_definition)
