"""Matching the formation rules: patterns over tokens, and shapes of repeated characters."""

from __future__ import annotations

import cython

from spacy_uwd.core.containers import hash_text
from spacy_uwd.core.native import as_ints
from spacy_uwd.lexicon.rules import KNOWN, MAX_SLOTS, STATES, Rule
from spacy_uwd.lexicon.tagsets import TagSet

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.stages.extraction.constants import Status
    from spacy_uwd.stages.extraction.proposals import Proposals
    from spacy_uwd.stages.segmentation.constants import Joinability
    from spacy_uwd.stages.segmentation.tokens import Tokens

_SLOTS: Int = MAX_SLOTS
_KNOWN = cython.declare(cython.longlong, KNOWN)


def status_of(tokens: Tokens, token: Int) -> Int:
    if tokens.ends[token] - tokens.starts[token] > 1:
        return Status.LONGER
    return Status.FLAGGED if tokens.flags[token] else Status.CLEARED


class PatternMatcher:
    """Runs up to 60 patterns at once: each table holds, for each slot, a bit for each pattern."""

    def __init__(self, rules: list[tuple[Rule, int]], tagset: TagSet) -> None:
        words = sorted({word for rule, _ in rules for slot in rule.slots for word in slot.words})
        self.word_rows = IntMap(len(words))
        for row, word in enumerate(words, 1):
            self.word_rows.put(hash_text(word), row)
        self.by_word = ints(_SLOTS * (len(words) + 1))
        self.by_tag = ints(_SLOTS * len(tagset.names))
        self.by_state = ints(_SLOTS * len(STATES))
        self.ending = ints(_SLOTS)
        self.sources = as_ints([source for _, source in rules])
        bit: Int = 1
        place: Int
        tag: Int
        for rule, _ in rules:
            self.ending[len(rule.slots) - 1] |= bit
            for place, slot in enumerate(rule.slots):
                for word in slot.words:
                    self.by_word[_SLOTS * self.word_rows.get(hash_text(word), 0) + place] |= bit
                for tag, roles in enumerate(tagset.roles):
                    if roles & slot.roles or not (slot.roles or slot.words):
                        self.by_tag[_SLOTS * tag + place] |= bit
                for state in slot.states:
                    number: Int = STATES.index(state)
                    self.by_state[_SLOTS * number + place] |= bit
            bit <<= 1

    def propose(self, tokens: Tokens, found: Proposals) -> Int:
        # For each slot, the patterns that have matched up to it at the token before.
        alive: Ints = ints(_SLOTS)
        # No pattern has matched more slots than this.
        reach: Int = 0
        for token in range(tokens.size):
            joinability = tokens.joinabilities[token]
            if joinability == Joinability.CLOSED:
                reach = 0
                continue
            word = _SLOTS * self.word_rows.get(tokens.hashes[token], 0)
            tag = _SLOTS * tokens.tags[token]
            state = _SLOTS * status_of(tokens, token)
            furthest: Int = min(reach, _SLOTS - 1) if joinability == Joinability.CONTINUING else 0
            reach = 0
            for place in range(furthest, -1, -1):
                live: Int = -1 if place == 0 else alive[place - 1]
                live &= self.by_word[word + place] | self.by_tag[tag + place]
                alive[place] = live = live & self.by_state[state + place]
                reach = max(reach, (place + 1) * (live != 0))
                done = live & self.ending[place]
                pattern: Int = 0
                while done:
                    if done & 1:
                        found.add(token - place, token + 1, self.sources[pattern])
                    done >>= 1
                    pattern += 1
        return 0


class Shape:
    """A rule such as `AABB AB=verb`."""

    def __init__(self, rule: Rule, source: Int) -> None:
        shape = rule.shape
        self.source = source
        letters = [at for at in range(len(shape) - 1) if "A" <= shape[at] <= "Z"]
        self.doubled_at = min([at for at in letters if shape[at] == shape[at + 1]])
        # For each position: its character, or -1 minus the first position of its letter.
        self.places = as_ints([-1 - shape.index(c) if "A" <= c <= "Z" else ord(c) for c in shape])
        # For each condition: its roles, how many letters it has, and their places.
        conditions = []
        for names, roles in rule.conditions.items():
            conditions += [roles, len(names), *map(shape.index, names)]
        self.conditions = as_ints(conditions)

    def fits(self, tokens: Tokens, start: Int) -> Flag:
        for place in range(len(self.places)):
            wanted = self.places[place]
            if wanted < 0:
                wanted = tokens.codes[start - 1 - wanted]
            if tokens.codes[start + place] != wanted:
                return False
        at: Int = 0
        while at < len(self.conditions):
            entry: Int = 0
            for item in range(at + 2, at + 2 + self.conditions[at + 1]):
                entry = tokens.lexicon.child(entry, tokens.codes[start + self.conditions[item]])
                if entry == 0:
                    break
            if self.conditions[at] < 0:
                is_known: Flag = entry != 0 and tokens.lexicon.costs[entry] != 0
                if is_known != (self.conditions[at] == _KNOWN):
                    return False
            elif not (entry and tokens.lexicon.roles_of(entry) & self.conditions[at]):
                return False
            at += 2 + self.conditions[at + 1]
        return True


def propose_shapes(tokens: Tokens, shapes: list[Shape], found: Proposals) -> Int:
    size = len(tokens.codes)
    doubled = IntList(8)
    for at in range(size - 1):
        # Three equal characters are repetition, not word formation.
        thrice: Flag = at + 2 < size and tokens.codes[at] == tokens.codes[at + 2]
        if tokens.codes[at] == tokens.codes[at + 1] and not thrice:
            doubled.append(at)
    if not doubled.size:
        return 0
    shape: Shape
    for shape in shapes:
        for item in range(doubled.size):
            start = doubled.items[item] - shape.doubled_at
            end = start + len(shape.places)
            if start >= 0 and end <= size and tokens.token_at[start] and shape.fits(tokens, start):
                first = tokens.token_at[start] - 1
                if tokens.stop_at(end) > first + 1:
                    found.add(first, tokens.stop_at(end), shape.source)
    return 0
