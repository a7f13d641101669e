"""Line terms of a section whose dimensions have moved a little, without another field solve."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from roughfit.models.basics import Real, Value
from roughfit.models.line import LineTerms
from roughfit.section.solver import VARIANT_STEP, SolvedSection

MOST_SAMPLES = 160


class FloatingTerms:
    """Copper terms follow power laws in the dimensions, and filling factors their logarithms."""

    def __init__(self, solved: SolvedSection, frequency: Real) -> None:
        self.nominal = solved.terms(frequency)
        self._names = list(solved.variants)
        variants = [variant.terms(frequency) for variant in solved.variants.values()]

        def slopes(pick: Callable[[LineTerms], Any]) -> Any:
            change = np.array([np.atleast_1d(pick(variant) - pick(self.nominal)) for variant in variants])
            return change / np.log1p(VARIANT_STEP)

        self._conductivity = slopes(lambda terms: np.log(terms.conductivity))
        self._inductance = slopes(lambda terms: np.log(terms.external_inductance))
        self._impedance = slopes(lambda terms: np.log(terms.internal_impedance))
        self._background = slopes(lambda terms: terms.background)
        self._skin = {
            name: slopes(lambda terms: np.log(terms.skin_resistance[name]))  # noqa: B023
            for name in self.nominal.skin_resistance
        }
        self._filling = {name: slopes(lambda terms: terms.filling[name]) for name in self.nominal.filling}  # noqa: B023

    def at(self, shifts: Mapping[str, Value]) -> LineTerms:
        """The terms with each floating dimension multiplied by e^shift."""
        shift, nominal = np.hstack([shifts[name] for name in self._names]), self.nominal
        return LineTerms(
            frequency=nominal.frequency,
            conductivity=nominal.conductivity * np.exp(shift @ self._conductivity),
            external_inductance=nominal.external_inductance * np.exp(shift @ self._inductance),
            internal_impedance=nominal.internal_impedance * np.exp(shift @ self._impedance),
            skin_resistance={n: r * np.exp(shift @ self._skin[n]) for n, r in nominal.skin_resistance.items()},
            filling={n: share + shift @ self._filling[n] for n, share in nominal.filling.items()},
            background=nominal.background + shift @ self._background,
            operator=nominal.operator,
        )


def moved_terms(solved: SolvedSection, frequency: Real, shifts: Mapping[str, Value]) -> LineTerms:
    """The terms at one set of shifts. They are smooth, so a long sweep gets them from a few hundred points."""
    if len(frequency) <= MOST_SAMPLES:
        return FloatingTerms(solved, frequency).at(shifts)
    samples = np.geomspace(frequency.min(), frequency.max(), MOST_SAMPLES)
    terms = FloatingTerms(solved, samples).at(shifts)

    def spread(values: Any) -> Any:
        return CubicSpline(np.log(samples), values)(np.log(frequency)) if np.size(values) > 1 else values

    def spread_each(by_name: Mapping[Any, Any]) -> dict[Any, Any]:
        return {name: spread(values) for name, values in by_name.items()}

    return replace(
        terms,
        frequency=frequency,
        internal_impedance=spread(terms.internal_impedance),
        skin_resistance=spread_each(terms.skin_resistance),
        filling=spread_each(terms.filling),
        background=spread(terms.background),
        operator=terms.operator and spread_each(terms.operator),
    )
