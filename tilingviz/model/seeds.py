"""What names a sample: its seed and its method."""

from numbers import Integral

from tilingviz.model.errors import InputError

SAMPLING_METHODS = {
    "auto": "Automatic",
    "cftp": "Coupling from the past",
    "cut": "Cut every hole, then CFTP",
    "shuffle": "Shuffling",
    "dissection": "Exact dissection",
}
DEFAULT_SEED = 1
MAX_SEED = 2**64 - 1


def check_seed(seed: object) -> int:
    if isinstance(seed, bool) or not isinstance(seed, Integral) or not 0 <= int(seed) <= MAX_SEED:
        raise InputError(f"a seed is a whole number from 0 to {MAX_SEED}")
    return int(seed)
