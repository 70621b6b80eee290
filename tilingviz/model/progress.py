"""How long computations report, and how they are stopped."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    stage: str
    fraction: float | None = None


# A library is being loaded. That is worth waiting for, as the next task would have to start it
# anew.
LOADING = Progress("Loading")


class Cancelled(Exception):
    """Raised by a `Report` to stop the computation that called it."""


Report = Callable[[Progress], None]


def silent(progress: Progress) -> None:
    """The `Report` of a caller who neither watches nor cancels."""


def renamed(report: Report, stage: str, fraction: float | None = None) -> Report:
    """For a part of some larger work, whose own progress would mislead."""
    return lambda _: report(Progress(stage, fraction))
