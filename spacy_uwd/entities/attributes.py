"""A text's final words, and the attributes that the entity model reads from each."""

from __future__ import annotations

import cython

from spacy_uwd.stages.verification.unknown_word import UnknownWord

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.constants import HASH_BITS
    from spacy_uwd.core.native import Flag, Int, Ints, Packed, mix
    from spacy_uwd.entities.constants import (
        ATTRIBUTES,
        FEATURE_SHIFT,
        JOINED,
        NAME_CLASSES,
        PERSON_CLASSES,
        POSITIONS,
        REACH,
        ROW_BITS,
        SIMILARITY_UNIT,
        WordAttribute,
    )
    from spacy_uwd.lexicon.constants import Mark, Reserved
    from spacy_uwd.lexicon.store import Lexicon, band_of, hint_of
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.text.constants import CharacterType

# Longer words count as having this length.
_LENGTH_CAP = 5


class WordAttributes:
    """The tokens, with each unknown word merged into one. The tokens may be merged already."""

    def __init__(self, tokens: Tokens, unknown: list[UnknownWord], similarity: Packed) -> None:
        self.tokens = tokens
        self.lexicon: Lexicon = tokens.lexicon
        self.similarity = similarity
        self.size: Int = 0
        capacity: Int = tokens.size + tokens.text.visible.count(" ")
        self.starts = ints(capacity)
        self.ends = ints(capacity)
        self.unknown = ints(capacity)
        self.attributes = ints(_cell(capacity + REACH))
        self.slots = ints(capacity)
        # The first words whose character attributes, and whose pair attributes, are not yet set.
        self.reached: Int = 0
        self.paired: Int = 0
        self.sums = ints(NAME_CLASSES)
        self._gather(unknown)
        self._set_brackets()

    def complete(self, word: Int) -> Int:
        """Compute the costly attributes that a word's features read. Call it in word order."""
        for near in range(max(word - 1, self.reached), min(word + 2, self.size)):
            if self.tokens.char_types[self.starts[near]] <= CharacterType.COUNTING:
                self._set_character_attributes(near)
            self.reached = near + 1
        self._set_list_attributes(word)
        for near in range(max(word - 1, self.paired), word + 1):
            if not self.is_blank(near):
                self._set_pair_hints(near)
        self.paired = word + 1
        return 0

    def attribute(self, word: Int, attribute: Int) -> Int:
        return self.attributes[_cell(word) + attribute]

    def is_blank(self, word: Int) -> Flag:
        return self.tokens.char_types[self.starts[word]] == CharacterType.SPACE

    def row(self, word: Int, feature: Int, first: Int, second: Int) -> Int:
        """Return the row of a feature's weights. `features.cells_of` gives its two cells."""
        own: Int = _cell(word)
        salted: Int = self.attributes[own + first] ^ (feature << FEATURE_SHIFT)
        return mix(salted, self.attributes[own + second]) >> (HASH_BITS - ROW_BITS)

    def rows(self, cells: Ints) -> Ints:
        """Return the row of each feature of each word."""
        features: Int = len(cells) // JOINED
        rows: Ints = ints(self.size * features)
        for word in range(self.size):
            self.complete(word)
            for feature in range(features):
                first: Int = cells[JOINED * feature]
                second: Int = cells[JOINED * feature + 1]
                rows[word * features + feature] = self.row(word, feature, first, second)
        return rows

    def _gather(self, unknown: list[UnknownWord]) -> Int:
        tokens: Tokens = self.tokens
        ids = self.lexicon.tagset.ids
        # For each token, the number of the unknown word that starts there, plus one.
        opened: Ints = ints(tokens.size)
        for number in range(len(unknown)):
            start: Int = unknown[number].start_char
            if 0 <= start < len(tokens.codes) and tokens.token_at[start]:
                opened[tokens.token_at[start] - 1] = number + 1
        first: Int = 0
        while first < tokens.size:
            start = tokens.starts[first]
            # A single space is no token, but between Chinese words it still separates two names.
            if first and tokens.ends[first - 1] < start and self._is_separator(start - 1, start):
                self._add(start - 1, start, Reserved.EDGE, 0, 0)
            stop: Int = tokens.stop_at(unknown[opened[first] - 1].end_char) if opened[first] else -1
            if stop > first:
                end: Int = tokens.ends[stop - 1]
                key: Int = tokens.hash(start, end)
                tag: Int = ids.get(unknown[opened[first] - 1].tag, Reserved.OUTSIDE)
                self.unknown[self.size] = 1
                self._add(start, end, tag, key, self.lexicon.slot(key))
                first = stop
                continue
            tag = tokens.tags[first]
            # A user's tag that the tag set lacks is read as a Doc would show it.
            if tokens.user_tags and tokens.user_tags.get(start):
                tag = ids.get(tokens.user_tags[start], Reserved.OUTSIDE)
            self._add(start, tokens.ends[first], tag, tokens.hashes[first], tokens.slots[first])
            first += 1
        return 0

    def _add(self, start: Int, end: Int, tag: Int, key: Int, slot: Int) -> Int:
        word: Int = self.size
        self.size += 1
        self.starts[word] = start
        self.ends[word] = end
        if self.is_blank(word):
            return self._read_as_list_comma(word) if self._is_separator(start, end) else 0
        at: Int = _cell(word)
        self.attributes[at + WordAttribute.WORD] = key
        self.attributes[at + WordAttribute.TAG] = tag
        self.attributes[at + WordAttribute.HINTS] = self._hints(slot)
        self.slots[word] = slot
        self.attributes[at + WordAttribute.FIRST] = self.tokens.codes[start]
        self.attributes[at + WordAttribute.LAST] = self.tokens.codes[end - 1]
        kind: Int = self.tokens.char_types[start]
        is_capital: Flag = (
            kind == CharacterType.LETTER and self.tokens.text.visible[start].isupper()
        )
        self.attributes[at + WordAttribute.SHAPE] = _shape(
            end - start, kind, self.tokens.char_types[end - 1], is_capital, self.unknown[word]
        )
        return 0

    def _is_separator(self, start: Int, end: Int) -> Flag:
        """Whether a range is spaces or tabs between two Chinese characters."""
        codes: Ints = self.tokens.codes
        is_inside: Flag = start > 0 and end < len(codes) and codes[start] in (ord(" "), ord("\t"))
        kinds: Ints = self.tokens.char_types
        return is_inside and max(kinds[start - 1], kinds[end]) <= CharacterType.COUNTING

    def _read_as_list_comma(self, word: Int) -> Int:
        """The training text has no spaces. It separates the items of a list with 、."""
        lexicon: Lexicon = self.lexicon
        comma: Int = ord("、")
        key: Int = mix(0, comma)
        slot: Int = lexicon.slot(key)
        entry: Int = lexicon.entry_at(slot)
        at: Int = _cell(word)
        if lexicon.tag_offsets[entry] < lexicon.tag_offsets[entry + 1]:
            self.attributes[at + WordAttribute.TAG] = lexicon.tag_ids[lexicon.tag_offsets[entry]]
        self.attributes[at + WordAttribute.WORD] = key
        self.attributes[at + WordAttribute.HINTS] = self._hints(slot)
        self.attributes[at + WordAttribute.FIRST] = comma
        self.attributes[at + WordAttribute.LAST] = comma
        self.attributes[at + WordAttribute.SHAPE] = _shape(
            1, CharacterType.STOP, CharacterType.STOP, False, 0
        )
        return 0

    def _set_list_attributes(self, word: Int) -> Int:
        at: Int = _cell(word)
        start: Int = self.starts[word]
        end: Int = self.ends[word]
        list_entries: Int = self.lexicon.list_entries_at(self.slots[word])
        for each in range(self.lexicon.lists):
            band: Int = (band_of(list_entries, each) + 2) // 3
            self.attributes[at + WordAttribute.LIST_0 + each] = mix(
                hint_of(list_entries, each), band
            )
        if end - start > 2:
            stem: Int = self.lexicon.slot(self.tokens.hash(start, end - 1))
            self.attributes[at + WordAttribute.STEM_HINTS] = self._hints(stem)
        return 0

    def _set_pair_hints(self, word: Int) -> Int:
        if (
            word + 1 < self.size
            and self.tokens.char_types[self.starts[word + 1]] <= CharacterType.COUNTING
        ):
            slot: Int = self.lexicon.slot(self.tokens.hash(self.starts[word], self.ends[word + 1]))
            self.attributes[_cell(word) + WordAttribute.PAIR_HINTS] = self._hints(slot)
        return 0

    def _hints(self, slot: Int) -> Int:
        list_entries: Int = self.lexicon.list_entries_at(slot)
        hints: Int = 0
        for each in range(self.lexicon.lists):
            hints = mix(hints, hint_of(list_entries, each) + (band_of(list_entries, each) > 0))
        return hints

    def _set_character_attributes(self, word: Int) -> Int:
        tokens: Tokens = self.tokens
        start: Int = self.starts[word]
        end: Int = self.ends[word]
        at: Int = _cell(word)
        length: Int = min(end - start, _LENGTH_CAP)
        if end - start > 2:
            self.attributes[at + WordAttribute.SECOND] = tokens.codes[start + 1]
            self.attributes[at + WordAttribute.LAST_BUT_ONE] = tokens.codes[end - 2]
        foreign: Int = 0
        for name_class in range(NAME_CLASSES):
            self.sums[name_class] = 0
        for place in range(start, end):
            entry: Int = self.lexicon.child(0, tokens.codes[place])
            foreign += (self.lexicon.marks[entry] & Mark.TRANSLITERATING) > 0
            position: Int = 0 if place == start else 2 if place == end - 1 else 1
            row: Int = entry * POSITIONS + position
            for name_class in range(NAME_CLASSES):
                self.sums[name_class] += self.similarity[row * NAME_CLASSES + name_class]
        surname: Int = self.lexicon.marks_of(tokens.codes[start]) & Mark.SURNAME
        self.attributes[at + WordAttribute.MARKS] = mix(
            mix(length, surname), 3 * foreign // (end - start)
        )
        best: Int = 0
        for name_class in range(NAME_CLASSES):
            if self.sums[name_class] > self.sums[best]:
                best = name_class
            attribute: Int = WordAttribute.OTHER_SIMILARITY
            if name_class < PERSON_CLASSES:
                attribute = WordAttribute.PERSON_SIMILARITY
            band: Int = (_band(self.sums[name_class]) + 1) // 2
            self.attributes[at + attribute] = mix(self.attributes[at + attribute], band)
        self.attributes[at + WordAttribute.SIMILARITY] = mix(best, _band(self.sums[best]))
        return 0

    def _set_brackets(self) -> Int:
        bracket: Int = 0
        for word in range(self.size):
            mark: Int = self.tokens.codes[self.starts[word]]
            if self.tokens.char_types[self.starts[word]] < CharacterType.SPACE:
                self.attributes[_cell(word) + WordAttribute.BRACKET] = bracket
            elif mark in (ord("《"), ord("〈"), ord("「"), ord("『"), ord("(")):
                bracket = mark
            elif mark in (
                ord("》"),
                ord("〉"),
                ord("」"),
                ord("』"),
                ord(")"),
                ord("。"),
                ord("\n"),
            ):
                bracket = 0
        return 0


def _cell(word: Int) -> Int:
    """Return where a word's attributes start. Empty rows pad both ends of the text."""
    return (word + REACH) * ATTRIBUTES


def _shape(length: Int, first_kind: Int, last_kind: Int, is_capital: Flag, unknown: Int) -> Int:
    return mix(mix(mix(min(length, _LENGTH_CAP), first_kind), last_kind), 2 * is_capital + unknown)


def _band(similarity: Int) -> Int:
    return min(max(similarity + SIMILARITY_UNIT, 0) // (2 * SIMILARITY_UNIT - 2), 6)
