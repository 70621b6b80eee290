"""The counts of a series' members. They are kept for the next table or guess."""

import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from tilingviz.arithmetic.formatting import Number
from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.comparison import Baseline
from tilingviz.families.family import Family, Series
from tilingviz.model.errors import InputError, TooLargeError
from tilingviz.model.progress import Report
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import Statistic

# A number, or by a statistic the coefficients of a polynomial.
Counted = Number | tuple[Number, ...]
# A member, by the values of its parameters in alphabetical order.
Key = tuple[int, ...]
# None stands for no member, or for one that is too large to count.
Known = dict[Key, Counted | None]

_MOST_SERIES_KEPT = 8
_KEPT: dict[tuple[Series, Statistic | None], Known] = {}
_KEEPING = threading.Lock()


def kept_counts(series: Series, by: Statistic | None = None) -> Known:
    """All that this process has counted of the series. The caller adds to it."""
    key = _without_member_on_show(series), by
    with _KEEPING:
        _KEPT[key] = known = _KEPT.pop(key, {})
        for oldest in list(_KEPT)[:-_MOST_SERIES_KEPT]:
            del _KEPT[oldest]
    return known


def _without_member_on_show(series: Series) -> Series:
    if isinstance(series, Baseline):
        return replace(series, series=_without_member_on_show(series.series))
    return (
        series.with_values(dict.fromkeys(series.values, 0))
        if isinstance(series, Family)
        else series
    )


def own_values(series: Series, values: Values) -> dict[str, int]:
    """Those of the values that the series has a parameter for. Its others are as on show."""
    return {name: values.get(name, shown) for name, shown in series.values.items()}


def key_of(series: Series, values: Values) -> Key:
    return tuple(value for _, value in sorted(own_values(series, values).items()))


def count_of(region: Region, by: Statistic | None, report: Report) -> Counted | None:
    from tilingviz.counting import dispatch

    with suppress(TooLargeError):
        if by is None:
            return dispatch.count(region, report=report).value
        return tuple(dispatch.polynomial(region, by, report))
    return None


def count_member(
    by: Statistic | None, job: tuple[Key, Series | Region, Values], report: Report
) -> Iterator[tuple[Key, Counted | None]]:
    """The count of a region, or of a series' member, as a task for a compute process."""
    key, subject, values = job
    try:
        region = subject if isinstance(subject, Region) else subject.member(values)
    except InputError:
        yield key, None
    else:
        yield key, count_of(region, by, report)
