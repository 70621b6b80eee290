"""The kernel: heat-bath twists of every face, hundreds at a time, for one chain or a pair."""

from typing import Any

import numpy as np

from tilingviz.arithmetic.compiled import helper, inlined, kernel
from tilingviz.model.arrays import Indices, Words
from tilingviz.sampling.splitmix import GOLDEN, scramble
from tilingviz.sampling.vectors import VECTOR_WORDS, has_a_bit, load, store

ALL = np.uint64(2**64 - 1)
NONE = np.uint64(0)
_ONE = np.uint64(1)
_TOP_BIT = np.uint64(2**63)
# Each digit of a coin has a stretch of the counter of its own, 2⁵⁴ steps long.
_NEXT_DIGIT = np.uint64((int(GOLDEN) << 54) % 2**64)
_RAMP = np.arange(VECTOR_WORDS, dtype=np.uint64) * GOLDEN


@inlined
def _twist_hexagons(state: Words, at: int, edges: Any, faces: Any, up: Any) -> None:
    """One vector of faces. A face flips if the three edges that its coin would take are there."""
    a, b, c, d, e, f = edges
    ea, eb, ec = load(state, at + a), load(state, at + b), load(state, at + c)
    ed, ee, ef = load(state, at + d), load(state, at + e), load(state, at + f)
    flip = faces & ((ea & eb & ec & up) | (ed & ee & ef & (up ^ ALL)))
    store(state, at + a, ea ^ flip)
    store(state, at + b, eb ^ flip)
    store(state, at + c, ec ^ flip)
    store(state, at + d, ed ^ flip)
    store(state, at + e, ee ^ flip)
    store(state, at + f, ef ^ flip)


@inlined
def _twist_squares(state: Words, at: int, edges: Any, faces: Any, up: Any) -> None:
    a, b, _, d, e, _ = edges
    ea, eb = load(state, at + a), load(state, at + b)
    ed, ee = load(state, at + d), load(state, at + e)
    flip = faces & ((ea & eb & up) | (ed & ee & (up ^ ALL)))
    store(state, at + a, ea ^ flip)
    store(state, at + b, eb ^ flip)
    store(state, at + d, ed ^ flip)
    store(state, at + e, ee ^ flip)


@inlined
def _fill_halo(state: Words, start: int, reach: int, words: int) -> None:
    """Copy the last `reach` words of the plane at `start` to just before it, a bit higher."""
    if reach < VECTOR_WORDS:
        for at in range(start - reach, start):
            state[np.uint64(at)] = state[np.uint64(at + words)] << _ONE
    else:
        for step in range(start - reach, start, VECTOR_WORDS):
            at = min(step, start - VECTOR_WORDS)  # copying a word twice does no harm
            store(state, at, load(state, at + words) << _ONE)


@inlined
def _empty_halo(state: Words, start: int, reach: int, words: int) -> None:
    """Copy them back, with what the twists did to them."""
    if reach < VECTOR_WORDS:
        for at in range(start - reach, start):
            home = np.uint64(at + words)
            state[home] = (state[np.uint64(at)] >> _ONE) | (state[home] & _TOP_BIT)
    else:
        for step in range(start - reach, start, VECTOR_WORDS):
            at = min(step, start - VECTOR_WORDS)
            top_bits = load(state, at + words) & _TOP_BIT
            store(state, at + words, (load(state, at) >> _ONE) | top_bits)


@inlined
def _twist_ring(state: Words, at: int, words: Indices, bits: Words, span: Any, up: bool) -> None:
    first, last = span
    half = (last - first) // 2
    needed = first if up else first + half
    for entry in range(needed, needed + half):
        if not state[at + words[entry]] & bits[entry]:
            break
    else:
        for edge in range(first, last):
            state[at + words[edge]] ^= bits[edge]


@helper
def _biased_coins(counters: Any, wanted: Any, digits: Words) -> Any:
    """Each lane's uniform number against a probability, one binary digit at a time.

    Gives the lanes that came out below it, and those that the digits did not suffice for.
    """
    below = wanted & NONE
    for place in range(len(digits)):
        bits = scramble(counters + np.uint64(place) * _NEXT_DIGIT)
        below = below | (wanted & (bits ^ ALL) & digits[place])
        wanted = wanted & (bits ^ ~digits[place])
        if not has_a_bit(wanted):
            break
    return below, wanted


@helper
def _move_halos(states: Words, size: int, edges: Indices, words: int, fills: bool) -> None:
    """For all the `edges` round one class of faces, in each chain."""
    for chain in range(0, len(states), size):
        for half in range(2):
            for edge in range(edges.shape[1]):
                plane, reach = chain + edges[half, edge, 0], edges[half, edge, 1]
                if fills:
                    _fill_halo(states, plane, reach, words)
                else:
                    _empty_halo(states, plane, reach, words)


@helper
def _first_words(edges: Indices) -> Any:
    """Where the first face of a class has its six edges. A square has two of them twice."""
    return (
        edges[0, 0, 0] - edges[0, 0, 1],
        edges[0, 1, 0] - edges[0, 1, 1],
        edges[0, -1, 0] - edges[0, -1, 1],
        edges[1, 0, 0] - edges[1, 0, 1],
        edges[1, 1, 0] - edges[1, 1, 1],
        edges[1, -1, 0] - edges[1, -1, 1],
    )


@kernel
def advance(
    states: Words,
    chains: int,
    planes: tuple[int, Indices, Words],
    rings: tuple[Indices, Indices, Words],
    key: np.uint64,
    start: int,
    stop: int,
    force: int,
    digits: Words,
) -> bool:
    """Run the sweeps of times `start` to `stop` − 1 on the one or two chains in `states`.

    `planes` and `rings` are those of a `Chain`. A sweep's randomness depends on `key` and its time
    alone. With `force` = 1 faces only twist up, and with −1 only down. Unless the coins are fair,
    `digits` has a row for the unit faces and one for each ring: the probability of a twist up in
    binary, as ALL and NONE. The result is whether there were enough of them. If not, the states
    are spoilt.
    """
    words, face_edges, face_masks = planes
    ring_starts, ring_words, ring_bits = rings
    size, classes, ring_count = len(states) // chains, len(face_edges), len(ring_starts) - 1
    stride, masks_apart = np.uint64(VECTOR_WORDS) * GOLDEN, len(face_masks) // classes
    free, forced_up = NONE if force else ALL, ALL if force > 0 else NONE
    for time in range(start, stop):
        counter = key + np.uint64(time * (classes * words + ring_count)) * GOLDEN
        for kind in range(classes):
            _move_halos(states, size, face_edges[kind], words, True)
            edges = _first_words(face_edges[kind])
            counters = load(_RAMP, 0) + counter
            for word in range(0, words, VECTOR_WORDS):
                up, faces = scramble(counters), load(face_masks, kind * masks_apart + word)
                if len(digits):
                    up, undecided = _biased_coins(counters, faces, digits[0])
                    if has_a_bit(undecided):
                        return False
                up, counters = up & free | forced_up, counters + stride
                if classes == 3:
                    _twist_hexagons(states, word, edges, faces, up)
                    if chains == 2:
                        _twist_hexagons(states, size + word, edges, faces, up)
                else:
                    _twist_squares(states, word, edges, faces, up)
                    if chains == 2:
                        _twist_squares(states, size + word, edges, faces, up)
            counter += np.uint64(words) * GOLDEN
            _move_halos(states, size, face_edges[kind], words, False)
        for ring in range(ring_count):
            coin = scramble(counter + np.uint64(ring) * GOLDEN)
            if len(digits):  # one bit of a vector of equal counters serves as the coin
                counters = (load(_RAMP, 0) & NONE) + (counter + np.uint64(ring) * GOLDEN)
                below, undecided = _biased_coins(
                    counters, (counters & NONE) | _TOP_BIT, digits[1 + ring]
                )
                if has_a_bit(undecided):
                    return False
                coin = ALL if has_a_bit(below) else NONE
            span = ring_starts[ring], ring_starts[ring + 1]
            is_up = (coin & free | forced_up) >= _TOP_BIT
            for chain in range(chains):
                _twist_ring(states, chain * size, ring_words, ring_bits, span, is_up)
    return True
