// Writing the decisions as a jieba dictionary, and reading them back.
const NO_LINES = [];
const openedLines = () => decisions.get(OPENED) ?? NO_LINES;
// The lines of the dictionaries that the command was given come first, so an opened file overrides them.
const givenEntries = data.given.map(parseLine);
const fileEntries = () => [...givenEntries, ...openedLines().map(parseLine)];
const givenStates = new Map(givenEntries.map(({ text, state }) => [fold(text), state]));
for (const word of words) word.filed = givenStates.get(word.folded) ?? "";
let unlisted = { lines: null, words: [] };

// The words of those files that the list lacks.
function unlistedWords() {
  if (unlisted.lines !== openedLines()) {
    const entries = new Map(fileEntries().map(entry => [fold(entry.text), entry]));
    const others = [...entries].filter(([text]) => !listed.has(text)).map(([, { text, state }], at) =>
      Object.assign(new Word([text, "", "", 0, 0, 0, 0, [], []], words.length + at), { filed: state, isUnlisted: true }));
    unlisted = { lines: openedLines(), words: others };
  }
  return unlisted.words;
}

// The pattern is jieba's, where a count of 0 means "never a word". After a tab, 0 is no count.
function parseLine(line) {
  if (line.includes("\t")) return { line, text: line.split("\t")[0], state: "accepted" };
  const [, text, count] = line.match(/^(.*?)( [0-9]+)?( [a-z]+)?$/s);
  return { line, text, state: Number(count) === 0 ? "rejected" : "accepted" };
}

// As jieba_lines in exports.py writes it.
function acceptedLine({ text, count, tag }) {
  return (/[\s,，;|]/.test(text) ? [text, count, tag].join("\t") : `${text} ${tag}`).trimEnd();
}

// Returns the accepted lines and the rejected ones, with each word once.
function dictionaryLines() {
  const lines = { accepted: new Map(), rejected: new Map() }, states = new Map();
  for (const word of words.filter(word => word.state === "accepted")) {
    // Edits can make two words the same. The line is then that of the word that was found so.
    if (!isEdited(word) || !lines.accepted.has(word.text)) lines.accepted.set(word.text, acceptedLine(word));
    states.set(fold(word.text), "accepted");
  }
  for (const word of words) {
    // Our reader folds words, so a 0 for 霧嶺 would take back an accepted 雾岭.
    if (states.get(word.folded) === "accepted") continue;
    // An accepted word that comes this far was mended, and its old form is wrong.
    if (word.state) lines.rejected.set(word.found, `${word.found} 0`);
    if (word.state || !states.has(word.folded)) states.set(word.folded, word.state && "rejected");
  }
  for (const word of unlistedWords().filter(word => !states.has(word.folded))) {
    states.set(word.folded, word.state);
    if (!word.state || word.state === word.filed) continue;
    lines[word.state].set(word.text, word.state === "accepted" ? acceptedLine(word) : `${word.text} 0`);
  }
  // A file's line stays as it was written, unless the page says otherwise of its word.
  for (const { line, text, state } of fileEntries()) {
    if ((states.get(fold(text)) ?? state) === state) lines[state].set(text, line);
  }
  return [[...lines.accepted.values()], [...lines.rejected.values()]];
}

// Throws an error that says why the bytes are no saved dictionary.
function parseDictionary(bytes) {
  let content;
  try {
    content = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Error("it is not in UTF-8");
  }
  const entries = content.split(/\r\n?|\n/).flatMap((line, at) => {
    if (/^\s*(#\s|#?$)/.test(line)) return [];
    const entry = parseLine(line.replace(/^ +| +$/g, ""));
    const isTable = entry.state === "accepted" && !line.includes("\t") && /[,;|]/.test(line);
    if (isTable || faultOf(entry.text)) throw new Error(`line ${at + 1} is not a line of a jieba dictionary`);
    return [entry];
  });
  if (!entries.length) throw new Error("it has no words");
  return entries;
}

// What was decided on the page wins, so that opening a file destroys nothing.
function carryOn(entries, name) {
  const states = new Map(entries.map(({ text, state }) => [fold(text), state]));
  const mended = new Set(words.filter(isEdited).map(word => fold(word.text)));
  const restored = words.filter(word => !word.state && !isEdited(word) && states.has(word.folded));
  const disputed = words.filter(word => word.state && !isEdited(word) && (states.get(word.folded) ?? word.state) !== word.state);
  // A mended word's line is left to its row, so that Restore still takes it back.
  const kept = [...openedLines().map(parseLine), ...entries]
    .filter(({ text, state }) => !mended.has(fold(text)) && (states.get(fold(text)) ?? state) === state);
  const others = [...states.keys()].filter(text => !listed.has(text) && !mended.has(text));
  decisions.change(
    [...restored.map(word => withState(word, states.get(word.folded))),
      [OPENED, [...new Map(kept.map(({ text, line }) => [text, line])).values()]]],
    `Restored ${plural(restored.length, "decision")} from ${name}.`
      + (others.length ? ` Saving also keeps ${plural(others.length, "word")} that this list lacks.` : "")
      + (disputed.length ? ` The file disagrees on ${plural(disputed.length, "word")}, where this page's decision stays: `
        + `${firstFew(disputed.slice(0, 4).map(word => describe(word.found)))}.` : ""));
}
