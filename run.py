#!/usr/bin/env python3
"""Sets up .venv if need be, then runs tilingviz. Uses only the standard library.

python3 run.py [ARGS]     runs `tilingviz ARGS`
python3 run.py test       runs the tests; further arguments go to pytest
"""

from __future__ import annotations

import os
import sys
import zlib
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PINS = (ROOT / "pyproject.toml", ROOT / "packaging" / "constraints.txt")

# Each library that Qt's wheels leave to the system, and the Debian package that has it.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}


def say(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr, flush=True)


def succeeds(*command: str | Path) -> bool:
    """Runs a step of the set-up, leaving standard output to the program itself."""
    import subprocess

    return subprocess.run(command, stdout=sys.stderr, cwd=ROOT, check=False).returncode == 0


def missing_qt_libraries() -> list[str]:
    if not sys.platform.startswith("linux"):
        return []
    import ctypes

    missing = []
    for library in QT_LIBRARIES:
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(library)
    return missing


def apt_install(packages: list[str]) -> bool:
    """Installs Debian packages: directly as root, otherwise after asking."""
    import shutil

    if not shutil.which("apt-get"):
        return False
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    if sys.platform != "win32" and os.geteuid() != 0:
        say(f"these system packages are needed: sudo apt-get install {' '.join(packages)}")
        if not (sys.stdin.isatty() and shutil.which("sudo")):
            return False
        print("Install them now? [y/N] ", end="", file=sys.stderr, flush=True)
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            return False
        apt.insert(0, "sudo")
    succeeds(*apt, "update")
    return succeeds(*apt, "install", "-y", "--no-install-recommends", *packages)


def install_qt_libraries() -> None:
    missing = missing_qt_libraries()
    if missing and not apt_install(
        [*(QT_LIBRARIES[name] for name in missing), "fonts-dejavu-core"]
    ):
        say(f"the window and PNG, PDF and GIF export need these libraries: {', '.join(missing)}")


def make_environment() -> None:
    import importlib.util

    if importlib.util.find_spec("ensurepip") is None:  # Debian ships it apart
        apt_install([f"python{sys.version_info[0]}.{sys.version_info[1]}-venv"])
    if not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit(f"run.py: could not create {VENV}")


def fingerprint() -> str:
    """Changes when the pins do, or when the checkout has moved."""
    return str(zlib.crc32(b"".join(path.read_bytes() for path in PINS) + os.fsencode(ROOT)))


def is_ready(part: str) -> bool:
    stamp = VENV / f"{part}.ready"
    return PYTHON.exists() and stamp.exists() and stamp.read_text() == fingerprint()


def install(target: str) -> None:
    pip = [str(PYTHON), "-m", "pip", "install", "-qq", "--disable-pip-version-check"]
    # Wheels only: nobody should need a compiler.
    pip += ["--only-binary=gmpy2,llvmlite,numba,numpy,pillow,python-flint,scipy", "-e", target]
    if succeeds(*pip, "-c", PINS[1].relative_to(ROOT)):
        return
    say("the pinned versions could not be installed; trying any that tilingviz allows")
    if not succeeds(*pip):
        sys.exit(
            "run.py: installing the dependencies failed; the reason is above. "
            "docs/installing.md lists the systems that have wheels."
        )


def link_checkout(environment: Path) -> None:
    """pip names the checkout in UTF-8, which Python 3.11 reads back in the locale's encoding.

    A relative path has no accents, whatever the user is called.
    """
    for packages in ("Lib/site-packages", "lib/*/site-packages"):
        for link in environment.glob(f"{packages}/*tilingviz.pth"):
            link.write_text(os.path.relpath(environment.parent, link.parent) + "\n", "ascii")


def set_up(parts: list[str]) -> None:
    with (ROOT / "run.py").open() as lock:
        if sys.platform != "win32":  # two first runs at once must not share a half-made .venv
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX)
        if all(map(is_ready, parts)):
            return
        say("setting up; this happens once and takes a minute or two")
        install_qt_libraries()
        if not is_ready("program"):
            make_environment()
        install(".[dev]" if "tests" in parts else ".")
        link_checkout(VENV)
        succeeds(PYTHON, "-m", "compileall", "-q", "tilingviz")
        if not succeeds(PYTHON, "-m", "tilingviz.sampling.warm_up"):
            sys.exit("run.py: compiling the kernels failed; the reason is above")
        for part in parts:
            (VENV / f"{part}.ready").write_text(fingerprint())


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script must explain itself to any Python
        sys.exit("run.py: tilingviz needs Python 3.11 or later")
    testing = arguments[:1] == ["test"]
    parts = ["program", "tests"] if testing else ["program"]
    if not all(map(is_ready, parts)):
        set_up(parts)
    if testing:
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", "-n", "2", "--dist", "worksteal", *arguments[1:]]
    else:
        command = [str(PYTHON), "-P", "-m", "tilingviz", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    import signal
    import subprocess

    # Windows has no true exec. Ctrl-C reaches the child too, and is for it to handle.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.run(command, check=False).returncode)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
