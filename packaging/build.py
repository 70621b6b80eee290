#!/usr/bin/env python3
"""Builds dist/tilingviz, a folder that runs without Python. The one command is

python3 packaging/build.py
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK = ROOT / "build"
FOLDER = ROOT / "dist" / "tilingviz"
PYTHON = ROOT / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PYINSTALLER = ["pyinstaller==6.22.3", "pyinstaller-hooks-contrib==2026.11"]
# PyInstaller turns a PNG into each system's own kind of icon.
DRAW_ICON = """
import sys
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader
reader = QImageReader(sys.argv[1])
reader.setScaledSize(QSize(512, 512))
sys.exit(not reader.read().save(sys.argv[2]))
"""


def run(*command: str | Path) -> None:
    subprocess.run(command, cwd=ROOT, check=True)


def main() -> None:
    icon = ROOT / "resources" / "icons" / "tilingviz.svg"
    run(sys.executable, ROOT / "run.py", "--version")
    run(PYTHON, "-m", "pip", "install", "-qq", "--disable-pip-version-check", *PYINSTALLER)
    WORK.mkdir(exist_ok=True)
    run(PYTHON, "-c", DRAW_ICON, icon, WORK / "icon.png")
    run(PYTHON, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", HERE / "tilingviz.spec")
    shutil.copy(ROOT / "LICENSE", FOLDER)
    if sys.platform == "linux":
        shutil.copytree(HERE / "linux", FOLDER, dirs_exist_ok=True)
        shutil.copy(icon, FOLDER)
    print(f"Built {FOLDER}")


if __name__ == "__main__":
    main()
