"""The entry point of the `tilingviz` command."""

import os
import signal
import sys


def main() -> None:
    if getattr(sys, "frozen", False):
        import multiprocessing

        multiprocessing.freeze_support()
    # A handler in Python would have to wait for FLINT to return, which can take minutes.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The window and its workers already keep both cores busy, and idle BLAS threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from tilingviz.cli.aborts import exit_on_abort
    from tilingviz.cli.arguments import COMMANDS
    from tilingviz.cli.main import main as run_command

    if COMMANDS.keys() & sys.argv[1:2]:
        exit_on_abort()
    sys.exit(run_command(sys.argv[1:]))


if __name__ == "__main__":
    main()
