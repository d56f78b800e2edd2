"""The steps of project.yml.

Run as a script, this uses the installed package. `python -m` would take the checkout's sources,
which only an editable install compiles.
"""

import sys

from spacy_uwd.core.errors import run_command
from spacy_uwd.training.workflow import main

if __name__ == "__main__":
    run_command(lambda: main(sys.argv[1:]))
