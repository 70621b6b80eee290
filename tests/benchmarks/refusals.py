"""What a very large file costs `tilingviz count`, good or bad, start-up included."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import duration, heading, row

SIZE = 40_000_000
HEAD = '{"format": "tilingviz", "version": 1, "region": '
HEXAGON = HEAD + '{"kind": "hexagon", "sides": [3, 4, 3]}, '
CELLS = HEAD + '{"kind": "squares", "cells": ['
CELL, TRIANGLE = "[1234, 567], ", '{"n": 123, "j": -456, "type": 1}, '

# Each file is a start, a middle that is repeated, and an end.
FILES = {
    "good: a list of cells": (CELLS, CELL, "[0, 0]]}}"),
    "good: Petrov's triangles": ('{"triangles": [', TRIANGLE, TRIANGLE[:-2] + "]}"),
    "good: an unknown key": (HEXAGON + '"notes": [', "[], ", "[]]}"),
    "nested brackets": ("", "[", ""),
    "JSON of another kind": ("[", "[], ", "[]]"),
    "a document cut short": (CELLS, CELL, ""),
    "holes that are not cells": (HEXAGON + '"holes": [', "[], ", "[]]}"),
    "scenes with no region": (HEXAGON + '"scenes": [', "{}, ", "{}]}"),
    "a typed board over the limit": ("", "#" * 7999 + "\n", ""),
    "cells, the last malformed": (CELLS, CELL, "[1]]}}"),
    "cells, the last beyond the limit": (CELLS, CELL, "[99999, 99999]]}}"),
    "holes outside the region": (HEXAGON + '"holes": [', CELL, "[0, 0]]}"),
    "Petrov's triangles, the first malformed": ('{"triangles": [{}, ', TRIANGLE, "{}]}"),
    "Petrov's triangles, the last malformed": ('{"triangles": [', TRIANGLE, "{}]}"),
}
COMMAND = """
import atexit
from tilingviz.__main__ import main
atexit.register(lambda: print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]))
main()
"""


def main():
    heading("40 MB of", "time", "peak memory")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "bad")
        for title, (start, middle, end) in FILES.items():
            path.write_text(start + middle * (SIZE // len(middle)) + end)
            began = time.perf_counter()
            ended = subprocess.run(
                [sys.executable, "-c", COMMAND, "count", path], capture_output=True, check=False
            )
            seconds = time.perf_counter() - began
            assert ended.returncode == (0 if title.startswith("good") else 2), ended.stderr
            row(title, duration(seconds), f"{int(ended.stdout.split()[-1]) // 1024} MB")


if __name__ == "__main__":
    main()
