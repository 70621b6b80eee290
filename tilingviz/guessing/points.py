"""A point is a whole value for each parameter, in order. It names one member of a family."""

from collections.abc import Sequence

Point = tuple[int, ...]


def by_name(parameters: Sequence[str], point: Sequence[int]) -> dict[str, int]:
    return dict(zip(parameters, point, strict=True))


def spell_point(parameters: Sequence[str], point: Sequence[int]) -> str:
    return ", ".join(f"{name} = {x}" for name, x in zip(parameters, point, strict=True))


def with_coordinate(point: Point, place: int, value: int) -> Point:
    return (*point[:place], value, *point[place + 1 :])
