# PyInstaller's recipe, run by build.py. The Windows and macOS parts are untried.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

root = Path(SPECPATH).parent
icon = None if sys.platform == "linux" else str(root / "build" / "icon.png")

analysis = Analysis(
    [str(root / "tilingviz" / "__main__.py")],
    pathex=[str(root)],
    datas=[
        (str(root / "resources"), "tilingviz/data"),
        *copy_metadata("gmpy2"),
        *copy_metadata("latex2mathml"),
        *(file for name in ("ziamath", "ziafont", "latex2mathml") for file in collect_data_files(name)),
    ],
    hiddenimports=[
        *collect_submodules("flint", filter=lambda name: ".test" not in name),
        *collect_submodules("ziamath"),
        *collect_submodules("ziafont"),
        "tilingviz.api",
    ],
    excludes=["tkinter", "pytest", "mypy", "psutil", "setuptools"],
    # Numba caches a kernel only if it can find the source file.
    module_collection_mode={"tilingviz.sampling": "py", "tilingviz.arithmetic": "py", "tilingviz.counting": "py"},
)
archive = PYZ(analysis.pure)


def program(name, console):
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)


if sys.platform == "win32":
    # A Windows program either has a console or has none, so there is one of each.
    programs = [program("tilingviz", True), program("tilingviz-window", False)]
else:
    programs = [program("tilingviz", sys.platform != "darwin")]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="tilingviz")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="tilingviz.app",
        icon=icon,
        bundle_identifier="tilingviz",
        info_plist={
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "tilingviz document",
                    "CFBundleTypeExtensions": ["tiling"],
                    "CFBundleTypeRole": "Editor",
                }
            ],
        },
    )
