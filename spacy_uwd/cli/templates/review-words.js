// The words, and the reader's decisions on them. A decision is { state, text, prior }, under the
// word as found. Only an edit has `text`, and `prior`, which is the state that Restore returns to.
// The lines of opened dictionaries are kept under a key that no word has.
const OPENED = "";
const decisions = new Decisions({ name: "review", isValid, draw: drawDecisions, describe, upgrade });
const [unfolded, folded] = data.folding.map(characters => [...characters]);
const FOLDING = new Map(unfolded.map((character, at) => [character, folded[at]]));
// As `fold` in text/characters.py: one form for either script, width and case.
const fold = text => Array.from(text, character => FOLDING.get(character) ?? character).join("");

class Word {
  constructor([found, kind, tag, count, documents, confidence, keyness, examples, evidence, isKnown], id) {
    Object.assign(this, { id, found, kind, tag, count, documents, confidence, keyness, examples, evidence, isKnown });
    this.folded = fold(found);
    // Its state until the reader decides: what the user's file says of it.
    this.filed = "";
  }

  get text() { return decisions.get(this.found)?.text ?? this.found; }

  // "accepted", "rejected", or "" if undecided.
  get state() { return decisions.get(this.found)?.state ?? this.filed; }
}

const words = data.rows.map((row, id) => new Word(row, id));
const listed = new Set(words.map(word => word.folded));
const isEdited = word => word.text !== word.found;

const STATE_NAMES = { accepted: "ticked", rejected: "rejected", "": "undecided" };

function describe(key) {
  const word = [...words, ...unlistedWords()].find(each => each.found === key);
  return word ? `${word.text} is ${STATE_NAMES[word.state]}` : "the words of a file";
}

// Why a dictionary file could not hold this text, or "" if it can.
function faultOf(text) {
  if (!text) return "A word cannot be empty; type at least one character.";
  if ([...text].length > data.longest) return `Shorten the word to ${data.longest} characters.`;
  if (/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(text)) return "Remove the tab or control character.";
  if (/^(#(\s|$)|```)/.test(text)) return "A dictionary would take this for a comment; start it otherwise.";
  return "";
}

function isValid(key, value) {
  if (key === OPENED) return Array.isArray(value) && value.every(line => typeof line === "string");
  return ["", "accepted", "rejected"].includes(value.state)
    && (value.text === undefined || (typeof value.text === "string" && !faultOf(value.text)));
}

// Earlier releases stored the ticked words and the edits.
function upgrade(stored) {
  if (!stored.ticked) return stored;
  const values = new Map(stored.ticked.map(found => [found, { state: "accepted" }]));
  for (const [found, text] of stored.edits) values.set(found, { state: "", ...values.get(found), text });
  return { values: grouped(values) };
}

// These two return an entry for `decisions.change`.
function withState(word, state) {
  return [word.found, state !== word.filed || isEdited(word) ? { ...decisions.get(word.found), state } : null];
}

function withText(word, text) {
  const prior = isEdited(word) ? decisions.get(word.found).prior ?? "" : word.state;
  // Who mends a word wants it, so an edit ticks it.
  if (text !== word.found) return [word.found, { state: "accepted", text, prior }];
  const state = word.state === "accepted" ? prior : word.state;
  return [word.found, state !== word.filed ? { state } : null];
}
