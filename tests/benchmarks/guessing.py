"""From nothing to a confirmed formula, counting included, each in a fresh process.

With the argument `atlas` it goes over the whole atlas instead.
"""

import subprocess
import sys
import time
from pathlib import Path

from harness import duration, heading, row

from tilingviz.files import atlas

STRIP = "lambda n: tv.from_cells('squares', [(x, y) for x in range(2 * n) for y in range(3)])"
SUBJECTS = {
    "eight alternating sign matrix numbers": "[1, 2, 7, 42, 429, 7436, 218348, 10850216]",
    "the 3 × 2n strip": STRIP,
    "the 3a by b Aztec rectangle, on its line": "lambda a, b: tv.aztec(3 * a, b)",
    "propp1, over its plain count": "tv.family('propp1'), over='plain'",
    "aztec, by volume": "tv.family('aztec'), by='volume'",
    "hexagon, by volume": "tv.family('hexagon'), by='volume'",
    "the cruciform in Ciucu's five parameters, inside four walls": "published.cruciform",
    "the shamrock in five even parameters": "published.even_shamrock()",
    "the shamrock in seven parameters": "published.full_shamrock()",
}
PROGRAM = """
import sys; sys.path.append({tests!r})
import tilingviz as tv, published
formula = tv.guess({subject})
bodies = [type(case.body).__name__ for case in formula.cases] if formula else []
kind = "recurrence" if "Recurrence" in bodies else "product"
print("none" if not bodies else "0" if formula.is_zero else kind, end="")
print(f", {{len(bodies)}} cases" if len(bodies) > 1 else "")
"""


def guessed(subject):
    """What was found, and how long it took."""
    program = PROGRAM.format(tests=str(Path(__file__).parents[1]), subject=subject)
    began = time.perf_counter()
    found = subprocess.check_output([sys.executable, "-c", program], text=True)
    return found.strip(), duration(time.perf_counter() - began)


def main():
    if sys.argv[1:] == ["atlas"]:
        heading("entry", "parameters", "found", "time, with Python's start")
        for entry in atlas.contents().entries:
            row(entry.name, str(len(entry.family.values)), *guessed(f"tv.family('{entry.name}')"))
    else:
        heading("subject", "found", "time, with Python's start")
        for title, subject in SUBJECTS.items():
            row(title, *guessed(subject))


if __name__ == "__main__":
    main()
