"""A vector as a short sum of whole multiples of others, by linear programming."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import csc_array, hstack

from tilingviz.model.arrays import Floats

# The search among whole numbers is cut short. Its first finds are mostly the best.
_SEARCH = {"node_limit": 30, "mip_rel_gap": 0.05, "time_limit": 10}


class _Equations:
    """The columns and the target are sparse vectors, with any keys for their rows."""

    def __init__(self, columns: Sequence[Mapping[Any, int]], target: Mapping[Any, int]) -> None:
        keys = dict.fromkeys(itertools.chain(target, *columns))
        rows = {key: row for row, key in enumerate(keys)}
        self.matrix = csc_array(
            (
                np.array([entry for column in columns for entry in column.values()], np.int64),
                np.array([rows[key] for column in columns for key in column], np.int32),
                np.cumsum([0, *map(len, columns)], dtype=np.int32),
            ),
            shape=(len(rows), len(columns)),
        )
        self.target = np.array([target.get(key, 0) for key in rows], np.int64)

    def cheapest(self, costs: Sequence[float], whole: bool) -> Floats | None:
        if not self.target.any():
            return np.zeros(len(costs))
        if not costs:
            return None
        # Each multiple is a positive part less a negative part, so that its cost is linear.
        both = hstack([self.matrix, -self.matrix], format="csc")
        found = milp(
            np.tile(costs, 2),
            constraints=LinearConstraint(both, self.target, self.target),
            integrality=whole,
            bounds=(0, 2 * np.abs(self.target).max() + 10),
            options=dict(_SEARCH) if whole else {"presolve": False},
        )
        return (
            None if found.x is None else np.asarray(found.x[: len(costs)] - found.x[len(costs) :])
        )


def cheapest_real_sum(
    columns: Sequence[Mapping[Any, int]], costs: Sequence[float], target: Mapping[Any, int]
) -> Floats | None:
    """The multiples of the columns that add up to the target at the least cost, within rounding."""
    return _Equations(columns, target).cheapest(costs, whole=False)


def cheapest_sum(
    columns: Sequence[Mapping[Any, int]],
    costs: Sequence[float],
    target: Mapping[Any, int],
    bound: float = math.inf,
) -> list[int] | None:
    """Whole multiples of the columns that add up to the target exactly, at a low cost.

    The cheapest real multiples are often whole. If they are not, but cost less than the `bound`,
    the solver searches among whole ones, which is slow.
    """
    equations = _Equations(columns, target)
    for whole in (False, True):
        if (found := equations.cheapest(costs, whole)) is None:
            break
        multiples = np.rint(found).astype(np.int64)
        if (equations.matrix @ multiples == equations.target).all():
            return [int(multiple) for multiple in multiples]
        if abs(found) @ costs >= bound:
            break
    return None
