"""The entry point of the `tilingviz` command."""

import gc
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
    gc.disable()  # while the modules load it finds nothing, and takes a tenth of the time
    from tilingviz.cli.commands import COMMANDS

    is_window = not COMMANDS.keys() & sys.argv[1:2]
    if is_window and not {"-h", "--help", "--version"} & set(sys.argv):
        from tilingviz.jobs.process import start_server

        start_server()  # first, so that the other core loads the libraries while this one loads Qt
    from tilingviz.cli.aborts import exit_on_abort
    from tilingviz.cli.main import main as run_command

    if not is_window:
        exit_on_abort()
        gc.enable()
    sys.exit(run_command(sys.argv[1:]))


if __name__ == "__main__":
    main()
