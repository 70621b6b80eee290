"""The entry point of the `tilingviz` command."""

import os
import signal
import sys


def main() -> None:
    if getattr(sys, "frozen", False):
        import multiprocessing

        multiprocessing.freeze_support()
    # Straight out: an exception raised inside a compiled library's callback would be printed.
    signal.signal(signal.SIGINT, lambda *_: os._exit(130))
    # The window and its workers already keep both cores busy, and idle BLAS threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from tilingviz import cli

    sys.exit(cli.main(sys.argv[1:]))


if __name__ == "__main__":
    main()
