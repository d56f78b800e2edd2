"""Starts the spacy-uwd command."""

import atexit
import gc


def run() -> None:
    # The imports and commands make many objects and few cycles, so collecting mostly costs time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    from spacy_uwd.cli.main import main

    main()


if __name__ == "__main__":
    run()
