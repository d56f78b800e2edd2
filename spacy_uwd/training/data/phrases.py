"""Split the teacher's words that were labelled as phrases or fragments."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from spacy_uwd.files.corpora.reader import Sentence
from spacy_uwd.text.characters import fold_all
from spacy_uwd.training.data.annotated import Annotated

# The word standard keeps a one-character verb with its result or direction.
_COMPLEMENTS = frozenset("到出成起上下来去入进回开住完掉好满动")
# Each part must be a word that often.
_MIN_PART_COUNT = 5


def split_phrases(sentences: Sequence[Annotated], labels: Mapping[str, str]) -> list[Annotated]:
    """Cut each such word into the two commonest words that make it, with their usual tags."""
    tokens = Counter(token for sentence in sentences for token in sentence.words)
    tags: dict[str, Counter[str]] = defaultdict(Counter)
    folded = dict(zip(tokens, fold_all([word for word, _ in tokens]), strict=True))
    for (word, tag), count in tokens.items():
        tags[folded[word, tag]][tag] += count

    def parts(word: str, tag: str) -> Sentence:
        key = folded[word, tag]
        is_result = tag == "VERB" and len(key) == 2 and key[1] in _COMPLEMENTS
        # A short fragment is mostly a part of one word, and a long one crosses a boundary.
        is_crossing = labels.get(key) == "fragment" and len(key) > 2
        if not (labels.get(key) == "phrase" or is_crossing) or is_result:
            return [(word, tag)]
        counts = {at: (tags[key[:at]].total(), tags[key[at:]].total()) for at in range(1, len(key))}
        at = max(counts, key=lambda at: counts[at][0] * counts[at][1])
        if min(counts[at]) < _MIN_PART_COUNT:
            return [(word, tag)]
        first, second = (tags[part].most_common(1)[0][0] for part in (key[:at], key[at:]))
        return [(word[:at], first), (word[at:], second)]

    split = {token: parts(*token) for token in tokens}
    return [
        s._replace(words=[part for token in s.words for part in split[token]]) for s in sentences
    ]
