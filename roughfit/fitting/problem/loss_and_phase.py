"""The two parts of γ, which a fit weighs apart."""

from collections.abc import Iterable
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")


class LossAndPhase(NamedTuple, Generic[T]):
    """Something that a curve has twice: for its loss, in nepers, and for its phase, in radians."""

    loss: T
    phase: T


def flattened(pairs: Iterable[LossAndPhase[T]]) -> list[T]:
    """Each curve's loss part and then its phase part, which is the order of a fit's residuals."""
    return [part for pair in pairs for part in pair]
