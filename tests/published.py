"""Published families in their authors' own parameters, as functions that give regions."""

import json
from itertools import product

import tilingviz as tv
from tilingviz.files.sources import open_text


def cruciform(m, n, a, b, c):
    """Ciucu's region: Aztec rectangles of widths m and n cross, and stick out in four piers."""

    def cells(us, vs):
        return {((u + v) // 2, (u - v) // 2) for u, v in product(us, vs) if (u + v) % 2}

    d = m + n - 1 - a - b - c
    first = cells(range(2 * m + 1), range(-2 * b, 2 * (n + d) + 3))
    second = cells(range(-2 * a - 1, 2 * (m + c) + 2), range(1, 2 * n + 2))
    return tv.from_cells("squares", first | second) if d >= 0 else None


def shamrock(sides, lobes):
    """Ciucu and Krattenthaler's region: three `sides` of one parity, three lobes and a core."""
    x, y, z = sides
    a, b, c, m = (f"({each})" for each in lobes)
    size = [f"{x}+{m}", f"{y}+{a}+{b}+{c}", f"{z}+{m}", f"{x}+{a}+{b}+{c}", f"{y}+{m}"]
    triangles = [
        ("up", m, f"{a}+{b}-2{c}", f"{b}+{c}-2{a}"),
        ("down", a, f"{b}-2{c}-{m}", f"{b}+{c}+2{m}"),
        ("down", b, f"{a}-2{c}-{m}", f"{c}-2{a}-{m}"),
        ("down", c, f"{a}+{b}+2{m}", f"{b}-2{a}-{m}"),
    ]
    family = {
        "values": {name: 2 for name in "".join([*sides, *lobes]) if name.isalpha()},
        "outline": {"kind": "hexagon", "size": [*size, f"{z}+{a}+{b}+{c}"]},
        "defects": [
            {"kind": f"{way}-triangle", "size": side, "at": [f"({u})/3", f"({v})/3"]}
            for way, side, u, v in triangles
        ],
    }
    text = json.dumps({"format": "tilingviz", "version": 1, "family": family})
    return open_text(text).document.scene.family


def even_shamrock():
    return shamrock(["2n"] * 3, ["2a", "2b", "2c", "2m"])


def full_shamrock():
    return shamrock("xyz", "abcm")
