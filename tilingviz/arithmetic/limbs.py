"""Long integers as digits in floats, which is how the kernels take them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpz

from tilingviz.arithmetic.hadamard import NOTHING
from tilingviz.model.arrays import Floats, Integers

LIMB_BITS = 24


def limbs_of(numbers: Sequence[mpz], length: int) -> Floats:
    """[number, digit]: so many signed digits of each, which must suffice with a bit to spare."""
    # With half the base added to each digit, they are the digits of a positive number.
    half, size = 2 ** (LIMB_BITS - 1), LIMB_BITS // 8
    halves = half * (2 ** (LIMB_BITS * length) - 1) // (2**LIMB_BITS - 1)
    raw = b"".join(int(number + halves).to_bytes(size * length, "little") for number in numbers)
    octets = np.frombuffer(raw, np.uint8).reshape(len(numbers), length, size).astype(np.float32)
    return np.asarray(octets[..., 0] + 256 * octets[..., 1] + 65536 * octets[..., 2] - half)


@dataclass(frozen=True, eq=False)
class LimbMatrix:
    """A square matrix of integers in base 2²⁴, with signed digits: `limbs[digit, row, column]`."""

    limbs: Floats

    def __len__(self) -> int:
        return int(self.limbs.shape[1])

    def rows(self) -> list[list[int]]:
        values = np.zeros(self.limbs.shape[1:], object)
        for limb in self.limbs[::-1]:
            values = (values << LIMB_BITS) + limb.astype(np.int64)
        return list(values.tolist())

    def residues(self, prime: int) -> Integers:
        values = np.zeros(self.limbs.shape[1:], np.int64)
        for limb in self.limbs[::-1]:
            values = ((values << LIMB_BITS) + limb.astype(np.int64)) % prime
        return values

    def padded(self, size: int) -> "LimbMatrix":
        """A larger matrix with the same determinant."""
        limbs = np.zeros((len(self.limbs), size, size), np.float32)
        limbs[0] = np.eye(size)
        limbs[:, : len(self), : len(self)] = self.limbs
        return LimbMatrix(limbs)

    def sizes(self) -> Floats:
        """A bound on log₂ of each entry, from its leading limb."""
        top = len(self.limbs) - 1 - (self.limbs[::-1] != 0).argmax(axis=0)
        leading = np.take_along_axis(self.limbs, top[None], axis=0)[0].astype(float)
        return np.where(leading, np.log2(np.abs(leading) + 0.51) + LIMB_BITS * top, NOTHING)
