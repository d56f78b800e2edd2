// The words, what the reader did to them, and how that is kept.
const data = JSON.parse(document.getElementById("data").textContent);
const words = data.rows.map(
  ([found, folded, kind, tag, count, documents, confidence, keyness, examples, evidence], id) => ({
    id, found, folded, kind, tag, count, documents, confidence, keyness, examples, evidence,
    text: found, ticked: false,
  }));
const isEdited = word => word.text !== word.found;
const storageKey = "spacy_uwd review " + data.key;
const undoable = [];
const MOST_UNDOS = 200;
let isKept = true;

// Why a dictionary file could not hold this text, or "" if it can.
function faultOf(text) {
  if (!text) return "A word cannot be empty; type at least one character.";
  if ([...text].length > data.longest) return `Shorten the word to ${data.longest} characters.`;
  if (/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(text)) return "Remove the tab or control character.";
  if (/^(#(\s|$)|```)/.test(text)) return "A dictionary would take this for a comment; start it otherwise.";
  return "";
}

function recall() {
  let ticked = new Set(), edits = new Map();
  isKept = false;
  try {
    const json = localStorage.getItem(storageKey);
    isKept = true;
    const stored = JSON.parse(json);
    [ticked, edits] = [new Set(stored?.ticked), new Map(stored?.edits)];
  } catch {
    // The page starts unticked. Damaged data is written over by the next tick.
  }
  for (const word of words) {
    const text = edits.get(word.found);
    word.text = typeof text === "string" && !faultOf(text) ? text : word.found;
    word.ticked = ticked.has(word.found);
  }
}

function keep() {
  const ticked = words.filter(word => word.ticked).map(word => word.found);
  const edits = words.filter(isEdited).map(word => [word.found, word.text]);
  try {
    localStorage.setItem(storageKey, JSON.stringify({ ticked, edits }));
    isKept = true;
  } catch {
    isKept = false;
  }
}

function change(chosen, values) {
  const differs = word => Object.keys(values).some(name => word[name] !== values[name]);
  const before = chosen.filter(differs).map(word => [word, word.text, word.ticked]);
  if (!before.length) return;
  if (undoable.push(before) > MOST_UNDOS) undoable.shift();
  for (const [word] of before) Object.assign(word, values);
  keep();
}

// Returns the words that it changed back.
function undoChange() {
  const before = undoable.pop() ?? [];
  for (const [word, text, ticked] of before) Object.assign(word, { text, ticked });
  keep();
  return before.map(([word]) => word);
}

// Edits can make two words the same. The line is then that of the word that was found so.
function dictionaryLines() {
  const ticked = words.filter(word => word.ticked), lines = new Map();
  for (const word of ticked) {
    if (isEdited(word) && lines.has(word.text)) continue;
    // As jieba_lines in exports.py writes it.
    const line = /[\s,，;|]/.test(word.text)
      ? [word.text, word.count, word.tag].join("\t") : `${word.text} ${word.tag}`;
    lines.set(word.text, line.trimEnd() + "\n");
  }
  return [...lines.values()];
}
