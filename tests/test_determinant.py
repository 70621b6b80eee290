"""The kernels against FLINT, which shares nothing with them."""

import itertools
import math
import os
import random
import subprocess
import sys

import flint
import numpy as np
import oracle
import pytest

import tilingviz as tv
from tilingviz.arithmetic import determinant_kernel
from tilingviz.arithmetic.determinant import large_determinant, leading_minors, prime_bits
from tilingviz.arithmetic.limbs import LimbMatrix
from tilingviz.arithmetic.residues import chinese_remainder, primes_below
from tilingviz.counting.drawing import drawn
from tilingviz.counting.plain import count_tilings
from tilingviz.counting.sweep.determinant import KERNELS
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.in_limbs import reduced_limbs
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.plain_sweep import reduced_matrix
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.progress import Cancelled, silent


def matrix_of(kind, size, rng):
    def entry(i, j):
        if kind == "banded":
            return rng.randint(-(2**90), 2**90) * (abs(i + j - size) <= 2)
        if kind == "extreme":
            return rng.choice([-1, 1]) * (2**23 * (2**240 - 1) // (2**24 - 1) - rng.randint(0, 1))
        if kind == "uneven":
            return rng.randint(-9, 9) << (i * j % 7 * 200)
        return rng.randint(-1, 1) if kind == "tiny" else rng.randint(-(2**70), 2**70)

    rows = [[entry(i, j) for j in range(size)] for i in range(size)]
    if kind == "singular":
        rows[-1] = [3 * a - b for a, b in zip(rows[0], rows[size // 3], strict=True)]
    return rows


def in_limbs(rows):
    rest, limbs = np.array(rows, object), []
    while not limbs or rest.any():
        limbs.append((rest + 2**23) % 2**24 - 2**23)
        rest = (rest - limbs[-1]) >> 24
    return LimbMatrix(np.array(limbs, np.float32))


def agrees(rows):
    found = large_determinant(in_limbs(rows), 10**9, silent)
    return abs(found) == abs(int(flint.fmpz_mat(rows).det()))


@pytest.mark.parametrize("size", [1, 2, 7, 8, 9, 21, 40])
@pytest.mark.parametrize("kind", ["dense", "banded", "singular", "extreme", "uneven", "tiny"])
def test_the_determinant_is_flints(kind, size):
    assert agrees(matrix_of(kind, size, random.Random(size)))


@pytest.mark.parametrize("index", [0, 1, 17])
def test_a_prime_may_divide_a_pivot_or_the_whole_determinant(index):
    supply = primes_below(prime_bits(16, 4))
    prime = [next(supply) for _ in range(18)][index]
    rows = matrix_of("dense", 12, random.Random(index))
    rows[0][0] = prime
    assert agrees(rows)
    rows[5] = [prime * (entry >> 30) for entry in rows[5]]
    assert agrees(rows)


@pytest.mark.parametrize("index", [0, 1, 17])
def test_leading_minors_pass_over_those_that_vanish(index):
    supply = primes_below(prime_bits(24, 4))
    prime = [next(supply) for _ in range(18)][index]
    rows = np.array(matrix_of("dense", 19, random.Random(index)), object)
    rows[5, :9] = rows[2, :9]  # so the orders 6 to 9 vanish
    rows[0, 0] = prime
    orders = [2, 5, 10, 11, 19]
    expected = [abs(flint.fmpz_mat(rows[:n, :n].tolist()).det()) for n in orders]
    assert list(map(abs, leading_minors(in_limbs(rows), orders, 1500, silent))) == expected
    assert leading_minors(in_limbs(rows), [5, 7, 19], 1500, silent) is None
    assert (leading_minors(in_limbs(rows), [1, 19], 1500, silent) is None) == (index == 0)


@pytest.mark.parametrize("number", [1, 128, 300])
def test_integers_of_either_sign_come_back_from_their_residues(number):
    primes = list(itertools.islice(primes_below(59), number))
    half = math.prod(primes) // 2
    integers = [0, 1, -1, half, -half, random.Random(number).randrange(half)]
    assert chinese_remainder([[x % p for x in integers] for p in primes], primes) == integers


def test_a_hadamard_matrix_meets_the_bound():
    rows = np.ones((1, 1), object) * 2**47
    for _ in range(5):
        rows = np.block([[rows, rows], [rows, -rows]])
    assert agrees(rows.tolist())


@pytest.mark.parametrize("size", [8, 104, 200])
def test_sums_stay_exact_when_every_product_is_the_largest_possible(size):
    prime = next(primes_below(prime_bits(size)))
    half = prime // 2
    lower = np.tril(np.full((size, size), half, object), -1) + np.eye(size, dtype=int)
    entries = (lower @ np.triu(np.full((size, size), half, object)) + half) % prime - half
    limbs = entries.astype(float).ravel()[determinant_kernel.layout(size)]
    high = np.rint(limbs / 2**24)
    packed = np.stack([(limbs - high * 2**24).reshape(-1, 8), high.reshape(-1, 8)], axis=1)
    powers, found = np.repeat([1.0, (2**24 + half) % prime - half], 4), np.zeros((4, size))
    arguments = size // 8, powers, np.full(4, float(prime)), np.zeros(4 * len(limbs)), found
    determinant_kernel.leading_minors(packed.ravel().astype(np.float32), *arguments)
    assert set(found[:, -1] % prime) == {pow(half, size, prime)}


def test_a_processor_without_fused_multiply_add_agrees(tmp_path):
    code = (
        "import random, test_determinant as t\n"
        "t.test_sums_stay_exact_when_every_product_is_the_largest_possible(104)\n"
        "assert all(t.agrees(t.matrix_of(k, 21, random.Random(1))) for k in ('dense', 'extreme'))"
    )
    plain = {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)}
    folder = os.path.dirname(__file__)
    subprocess.run([sys.executable, "-c", code], env=os.environ | plain, cwd=folder, check=True)


@pytest.mark.parametrize("seed", range(30))
def test_the_compiled_sweep_leaves_the_same_matrix(seed):
    graph = Graph.of(oracle.random_region(seed, 34 if seed % 3 else 4))
    if len(graph.black_cells) == len(graph.white_cells) > 0:
        sweep = Elimination.of(kasteleyn_matrix(drawn(graph)))
        assert not sweep.order or reduced_limbs(sweep, silent).rows() == reduced_matrix(
            sweep, silent
        )


@pytest.mark.parametrize("seed", range(12))
def test_counts_are_the_same_with_and_without_the_kernels(seed, monkeypatch):
    rng = random.Random(seed)
    region = oracle.with_random_defects(tv.load(rng.choice(["hexagon:21", "aztec:33"])), rng)
    KERNELS.load()
    compiled = count_tilings(Graph.of(region), silent)
    monkeypatch.setattr(KERNELS, "are_loaded", False)
    monkeypatch.setattr(KERNELS, "are_worth_using", lambda *_: False)
    assert compiled == count_tilings(Graph.of(region), silent)


def test_a_large_hexagon_agrees_with_macmahon_and_can_be_cancelled():
    region = tv.hexagon(110, 120, 130)
    assert tv.count(region, "sweep") == tv.count(region, "product")

    def cancel(progress):
        if progress.stage.startswith("Determinant"):
            raise Cancelled

    with pytest.raises(Cancelled):
        count_tilings(Graph.of(tv.hexagon(160)), cancel)


def test_a_small_count_does_not_load_numba():
    code = (
        "import sys, tilingviz as tv; tv.count(tv.hexagon(40).with_holes((2, 2), (7, 4)));"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on memory")
def test_running_out_of_memory_in_gmp_exits_with_2():
    code = (
        "import resource, sys, gmpy2\n"
        "from tilingviz import __main__\n"
        "from tilingviz.cli import main\n"
        "main._command = lambda _: lambda *_: gmpy2.mpz(1) << 2**36\n"
        "resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))\n"
        "sys.argv = ['tilingviz', 'count', 'aztec:1']\n"
        "__main__.main()"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert (done.returncode, "not enough memory" in done.stderr) == (2, True)
