"""The choices for a run of the scalar-wave solver."""

from dataclasses import dataclass

from roughfit.errors import InputError, suggestion

STATISTICS = ("sscm", "sscm1", "monte-carlo", "patches")
MOST_SOLVES = 10_000
MOST_JOBS = 256


@dataclass(frozen=True)
class SolverSettings:
    """Lengths are in metres. None lets the surface decide.

    `kept` is the share of the height variance that the Karhunen-Loève modes keep. With chaos, `samples` adds a
    Monte Carlo check. With `dk` the dielectric is solved too.
    """

    statistics: str | None = None
    samples: int | None = None
    kept: float | None = None
    period: float | None = None
    step: float | None = None
    dk: float | None = None
    jobs: int | None = None

    def __post_init__(self) -> None:
        if self.statistics not in (None, *STATISTICS):
            raise InputError(
                f"--statistics {self.statistics}: not known. {suggestion(self.statistics or '', STATISTICS)}"
            )
        ranges = {"samples": (2, MOST_SOLVES), "kept": (0.5, 1), "dk": (1, 100), "jobs": (1, MOST_JOBS)}
        for name, (low, high) in ranges.items():
            if (value := getattr(self, name)) is not None and not low <= value <= high:
                raise InputError(f"--{name} {value}: out of range. Give a value from {low} to {high}.")
        if not all(length is None or length > 0 for length in (self.period, self.step)):
            raise InputError("--period and --step must be above 0.")
