"""Counts and samples on the other lattices and on graphs, with hexagons beside them."""

import math

import networkx as nx
import numpy as np
from harness import duration, heading, median_time, row, timed, with_ten_defects
from scipy.spatial import Delaunay

import tilingviz as tv
from tilingviz.counting.sweep.determinant import KERNELS

# About 1,000, 10,000 and 40,000 cells; without two colours, 20,000 at most.
SIZES = {
    "fortress": (16, 50, 100),
    "dragon": (13, 41, 81),
    "dungeon": (9, 29, 58),
    "hex-dungeon": (3, 10, 21),
    "douglas": (9, 29, 57),
    "honeycomb-triangle": (44, 140, 199),
    "octagons": (21, 69, 98),
    "hexagon": (13, 41, 82),
}


def times(region):
    cases = [
        with_ten_defects(region, seed) for seed in range(7 if region.cell_count() < 2000 else 3)
    ]
    return median_time(tv.count, cases), median_time(lambda case: tv.sample(case, 1), cases)


def lattices():
    heading("family", "orders", "cells", "count", "its power", "sample", "its power")
    for name, orders in SIZES.items():
        regions = [tv.load(f"{name}:{order}") for order in orders]
        cells, columns = [region.cell_count() for region in regions], []
        for seconds in zip(*map(times, regions), strict=True):
            power = math.log(seconds[2] / seconds[1], cells[2] / cells[1])
            columns += [" / ".join(map(duration, seconds)), f"{power:.1f}"]
        listed = (" / ".join(f"{number:,}" for number in each) for each in (orders, cells))
        row(f"`{name}`", *listed, *columns)


def triangulation(size):
    triangles = Delaunay(np.random.default_rng(1).random((size, 2))).simplices.tolist()
    return nx.Graph((each[k - 1], each[k]) for each in triangles for k in range(3))


def graphs():
    heading("graph, without positions", "drawing", "count", "sample")
    for title, graph in (
        ("32 × 32 grid", nx.grid_2d_graph(32, 32)),
        ("100 × 100 grid", nx.grid_2d_graph(100, 100)),
        ("random triangulation of 1,000 points", triangulation(1000)),
        ("the same of 4,000", triangulation(4000)),
    ):
        drawing, region = timed(tv.from_graph, graph), tv.from_graph(graph)
        row(title, *map(duration, (drawing, *times(region))))


if __name__ == "__main__":
    KERNELS.load()
    for source in ("fortress:12", "octagons:12", "propp2:5"):
        tv.sample(tv.load(source), 1)
    tv.from_graph(nx.cycle_graph(4))
    lattices()
    graphs()
