"""The materials that give the same line under another tool's conventions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import lmfit
import numpy as np

from roughfit.design.conversion.approximation_error import ApproximationError, relative_errors
from roughfit.design.conversion.conventions import Convention, translated
from roughfit.models.basics import Real, Value
from roughfit.models.line import LineTerms, Materials

BAND_POINTS = 40
# A value moves by a factor of e only to gain this much relative error, rms. Otherwise Df and
# roughness would drift along their valley for nothing, and suit no other section.
PULL = 4e-3
FURTHEST_MOVE = 3.0
DK_DIGITS, OTHER_DIGITS = 5, 4
EXACT = 1e-9


def refit(modes: Sequence[LineTerms], materials: Materials, convention: Convention) -> Materials:
    """Fit the laminate and the foil to the loss and delay of every mode, and round them as they are typed.

    Layers, and surfaces, keep their proportions, since one line cannot tell them apart.
    """
    wanted = np.concatenate([terms.line(materials).gamma for terms in modes])
    start = translated(modes[0], materials, convention)
    foil_keys = {key for each in start.roughness.values() for key in each.values} if convention.foil else set()

    def errors(moves: Mapping[str, float]) -> Real:
        trial = _changed(start, lambda key, value: value * np.exp(moves.get(key, 0)), ("below", "above"))
        found = relative_errors(wanted, np.concatenate([terms.line(trial).gamma for terms in modes]))
        return np.append(found / np.sqrt(len(wanted)), PULL * np.array(list(moves.values())))

    moves = dict.fromkeys(("dk", "df", *sorted(foil_keys)), 0.0)
    if np.abs(errors(moves)).max() > EXACT:
        parameters = lmfit.Parameters()
        for key in moves:
            # From 1, since the optimizer sizes its first step by the start.
            parameters.add(key, value=1.0, min=1 - FURTHEST_MOVE, max=1 + FURTHEST_MOVE)

        def shifted(trial: lmfit.Parameters) -> dict[str, float]:
            return {key: each.value - 1 for key, each in trial.items()}

        fitted = lmfit.minimize(lambda trial: errors(shifted(trial)), parameters, "least_squares", ftol=1e-4)
        moves = shifted(fitted.params)
    best = _changed(start, lambda key, value: value * np.exp(moves.get(key, 0)), ("below", "above"))
    return _changed(best, _rounded, tuple(best.dielectrics))


def approximation_error(modes: Sequence[LineTerms], wanted: Materials, found: Materials) -> ApproximationError:
    """How far the line of the `found` materials lies from that of the `wanted`, in the worst mode."""
    return ApproximationError.worst(
        ApproximationError.of_line(terms.line(wanted), terms.line(found)) for terms in modes
    )


def in_form(materials: Materials, form: str) -> Materials:
    """The same values in a tool that applies roughness differently."""
    foils = {id(each): replace(each, form=form) for each in materials.roughness.values()}
    return replace(materials, roughness={name: foils[id(each)] for name, each in materials.roughness.items()})


def _rounded(key: str, value: Value) -> float:
    return float(f"{value:.{DK_DIGITS if key == 'dk' else OTHER_DIGITS}g}")


def _changed(materials: Materials, change: Callable[[str, Value], Value], layers: Sequence[str]) -> Materials:
    dielectrics = {
        name: replace(each, dk=change("dk", each.dk), df=change("df", each.df)) if name in layers else each
        for name, each in materials.dielectrics.items()
    }
    distinct = {id(each): each for each in materials.roughness.values()}
    foils = {
        identity: replace(each, values={key: change(key, value) for key, value in each.values.items()})
        for identity, each in distinct.items()
    }
    return Materials(
        dielectrics, {name: foils[id(each)] for name, each in materials.roughness.items()}, materials.finish
    )
