"""The steps of project.yml.

Run as a script, this uses the installed package. `python -m` would take the checkout's sources,
which only an editable install compiles.
"""

from spacy_uwd.core.errors import run_command
from spacy_uwd.training.workflow import app

if __name__ == "__main__":
    run_command(app)
