"""The models that training holds out, on an invented corpus."""

from texts import tagged_corpus

from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.lexicon.rules import BUNDLED_RULES, read_rules
from spacy_uwd.training.settings import TrainingSettings
from spacy_uwd.training.stages import StageSettings, train_with_folds


def test_a_held_out_model_finds_the_names_of_its_own_fold():
    samples = list(make_samples(tagged_corpus()))
    trained = train_with_folds(
        samples, [], [], StageSettings(read_rules(BUNDLED_RULES)), TrainingSettings()
    )
    for document in (trained.documents[0], trained.documents[-1]):
        sample = document.sample
        words = zip(sample.folded_words(), sample.tags, strict=True)
        names = {word for word, tag in words if tag == "nr"}
        analysis = trained.held_out.model(document.fold).analyze(sample.text)
        # A model that had seen the fold would know them all, and report none.
        assert len(names & {word.text for word in analysis.words}) > len(names) / 2
