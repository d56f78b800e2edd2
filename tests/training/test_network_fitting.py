"""Training the network. It needs the teacher extra, which only maintainers install."""

from dataclasses import replace

import numpy as np
import pytest

from spacy_uwd.neural.adapters import ADAPTERS_PATH, unpack_adapters
from spacy_uwd.neural.base_model import read_vocabulary
from spacy_uwd.neural.inputs import BertVocabulary
from spacy_uwd.neural.runtime import runtime
from spacy_uwd.training.data.annotated import Annotated
from spacy_uwd.training.teacher.encoding import encode

torch = pytest.importorskip("torch", reason="the teacher extra is not installed")
from spacy_uwd.training.teacher import fitting  # noqa: E402
from spacy_uwd.training.teacher.model import TrainableNetwork  # noqa: E402

SENTENCE = Annotated([("周雨桐", "PROPN"), ("在", "ADP"), ("复旦", "PROPN"), ("教书", "VERB")])


@pytest.fixture
def examples(accurate):
    return [*encode(SENTENCE, BertVocabulary(read_vocabulary()), accurate.segmenter.lexicon)] * 24


def test_the_converted_network_agrees_with_the_trained_one(examples):
    settings, example = fitting.NetworkSettings(), examples[0]
    network = TrainableNetwork(settings.rank, settings.head_width)
    network.load(unpack_adapters(ADAPTERS_PATH.read_bytes()))
    scores = network.scores(*(torch.from_numpy(column)[None] for column in example[:3]))
    (converted,) = runtime().scores([(SENTENCE.text, example.lists)])
    trained = scores[0, 1:-1, :4].softmax(-1).detach().numpy()
    assert np.exp(converted[:, :4]) == pytest.approx(trained, abs=0.05)


def test_a_stopped_run_resumes_and_other_settings_start_anew(examples, tmp_path, monkeypatch):
    settings = fitting.NetworkSettings(rank=2, head_width=8, rows_per_batch=1)
    whole = fitting.fit(examples, settings, tmp_path / "whole")
    with monkeypatch.context() as patch:
        patch.setattr(fitting, "progress", lambda steps, _: steps[:1])
        stopped = fitting.fit(examples, settings, tmp_path / "parts", checkpoint_seconds=0)
    resumed = fitting.fit(examples, settings, tmp_path / "parts")
    assert all(np.array_equal(whole[name], resumed[name]) for name in whole)
    assert not np.array_equal(whole["scores.bias"], stopped["scores.bias"])
    others = (examples, settings), (examples[1:], settings), (examples, replace(settings, rank=3))
    assert len({fitting.cache_key(*each) for each in others}) == 3
