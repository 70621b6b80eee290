"""Joining runs, which are stretches of cells along a row, into connected pieces."""

import numpy as np

from tilingviz.model.arrays import Indices, Integers


def joined_runs(
    count: int, below: Indices, above: Indices, rises: Integers | int = 0
) -> tuple[Indices, Integers]:
    """For each run, the least one of its piece, and an offset.

    Link k joins the runs `below[k]` and `above[k]`, and asks that the upper one's offset be greater
    by `rises[k]`. Links are honoured in order, so one that closes a cycle may be left unmet.
    That includes one that only repeats the link before it, which is skipped at once.
    """
    links = np.stack(np.broadcast_arrays(below, above, rises), axis=1)
    is_new_pair = np.diff(links[:, :2], axis=0, prepend=-1).any(axis=1)
    offsets, piece = [0] * count, [[run] for run in range(count)]
    for low, high, rise in links[is_new_pair].tolist():
        stays, moves, change = piece[low], piece[high], offsets[low] + rise - offsets[high]
        if stays is moves:
            continue
        if len(stays) < len(moves):
            stays, moves, change = moves, stays, -change
        for run in moves:
            piece[run], offsets[run] = stays, offsets[run] + change
        stays += moves
    least: dict[int, int] = {}
    firsts = [least.setdefault(members[0], run) for run, members in enumerate(piece)]
    return np.array(firsts), np.array(offsets, np.int32)
