"""Runs a command, and turns its failures into messages and exit statuses."""

import errno
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial

from tilingviz.cli.arguments import parse
from tilingviz.cli.opening import opened_by
from tilingviz.cli.terminal import NoFormula, Terminal
from tilingviz.jobs.thread import WorkerError
from tilingviz.model.errors import InputError, NoTilingError


def main(arguments: list[str]) -> int:
    terminal = Terminal()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a narrow code page must not turn ▽ into a crash
            # Results are for other programs, which expect LF on Windows too.
            stream.reconfigure(
                errors="backslashreplace", newline="\n" if stream is sys.stdout else None
            )
    try:
        options = parse(arguments)
        if options.command == "window":
            from tilingviz.gui.application import run

            return run(options.source, partial(opened_by, options))
        _command(options.command)(options, terminal)
    except NoFormula:
        terminal.clear()
        return 1
    except (InputError, NoTilingError, WorkerError) as error:
        terminal.tell(str(error))
        return 1 if isinstance(error, NoTilingError) else 2
    except ImportError as error:
        terminal.tell(f"a library that this needs is missing: {str(error).splitlines()[0]}")
        return 2
    except MemoryError:
        terminal.tell("there is not enough memory for this region")
        return 2
    except OSError as error:
        # Python would try to flush the dead stream again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if _is_closed_pipe(error):
            return 0
        terminal.tell(f"cannot write the output: {error.strerror}")
        return 2
    terminal.clear()
    return 0


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
    return isinstance(error, BrokenPipeError) or on_windows


def _command(name: str) -> Callable[[Namespace, Terminal], None]:
    """They load here, as the window needs none of them."""
    from tilingviz.cli import families, regions

    return {
        "guess": families.run_guess,
        "list": regions.run_list,
        "count": regions.run_count,
        "sample": regions.run_sample,
        "probabilities": regions.run_probabilities,
        "hole-map": regions.run_hole_map,
        "export": regions.run_export,
        "table": families.run_table,
    }[name]
