"""A release may add features to the character model, and still reads every stored model."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from texts import NEWS, RELEASES

import spacy_uwd
from spacy_uwd.core.errors import DamageError
from spacy_uwd.stages.segmentation.layout import LAYOUT, in_present_layout

_PROBABILITIES = """
import sys, spacy_uwd
for name in sys.argv[2:]:
    crf = spacy_uwd.Analyzer(name).segment(sys.argv[1]).tokens.crf
    print([round(crf.cut_probability(at), 9) for at in range(len(sys.argv[1]))])
"""


def probabilities(folder):
    command = [sys.executable, "-c", _PROBABILITIES, NEWS, "open", RELEASES / "1" / "pipeline"]
    return subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout


def insert(path, line, after):
    source = path.read_text("utf-8")
    assert source.count(after) == 1
    path.write_text(source.replace(after, f"{after}\n    {line}"), "utf-8")


def test_stored_models_are_unchanged_by_new_features(tmp_path):
    package, compiled = Path(spacy_uwd.__file__).parent, shutil.ignore_patterns("*.so", "*.pyd")
    copy = shutil.copytree(package, tmp_path / "spacy_uwd", ignore=compiled) / "stages/segmentation"
    insert(copy / "constants.py", f"NEW = {LAYOUT.shared_templates}", "LABEL_BY_LIST = 5")
    insert(copy / "constants.py", f"NEW = {LAYOUT.list_templates}", "PATH_HINT = 4")
    feature = "    sink.sums[at] += sink.shared(at, Template.NEW, 1)"
    feature += " + sink.listed(at, 0, ListTemplate.NEW, 1)"
    insert(copy / "features.py", feature, "Template.LABEL_BY_LIST, votes[at])")
    assert probabilities(tmp_path) == probabilities(tmp_path.parent)


def test_a_stored_layout_is_followed():
    stored = LAYOUT._replace(shared_templates=1, template_rows=2, rows_per_pair=1)
    size = sum(np.prod(shape) for shape in stored.blocks(3, 0))
    weights, state = np.arange(1, size + 1)[None], {"layout": stored._asdict(), "pairs": []}
    (present,) = in_present_layout(weights, state, 3)
    assert present[present > 0].tolist() == weights[0].tolist()
    assert present[LAYOUT.shared_templates * LAYOUT.template_rows] == 3
    assert present[-LAYOUT.rows_per_pair] == size
    with pytest.raises(DamageError):
        in_present_layout(weights[:, 1:], state, 3)
