// Moving a word's edges along its examples. Lengths are in characters, not UTF-16 units.
const IN_A_WORD = /[\p{L}\p{N}\p{M}·‧・\-+#]/u;

// Each example as [before, word, after], cut at the edited edges; the word is "" if it lacks them.
function contexts(word) {
  if (!isEdited(word)) return word.examples;
  const text = [...word.text];
  return word.examples.map(([before, spelled, after]) => {
    const shown = [...before + spelled + after], start = [...before].length;
    // An example may spell the word in the other script.
    const sought = spelled ? [...before + word.found + after] : [];
    for (let at = Math.max(start - text.length + 1, 0); at < start + [...spelled].length; at++) {
      if (text.every((character, n) => sought[at + n] === character)) {
        const end = at + text.length;
        return [shown.slice(0, at), shown.slice(at, end), shown.slice(end)].map(part => part.join(""));
      }
    }
    return [shown.join(""), "", ""];
  });
}

// The character that most examples have on this side, "start" or "end".
function neighbour(word, side) {
  const seen = contexts(word)
    .filter(([, spelled]) => spelled)
    .map(([before, , after]) => (side === "start" ? [...before].at(-1) : [...after][0]))
    .filter(character => character && IN_A_WORD.test(character));
  const votes = character => seen.filter(other => other === character).length;
  return seen.reduce((best, next) => (votes(next) > votes(best) ? next : best), "");
}

// The character that a move adds or drops, and the word that results; null if there is none.
function moved(word, how, side) {
  if (how === "grow") {
    const character = neighbour(word, side);
    return character ? [character, side === "start" ? character + word.text : word.text + character] : null;
  }
  const rest = [...word.text], character = side === "start" ? rest.shift() : rest.pop();
  // A single character in a dictionary would cut other words apart.
  return rest.length > 1 ? [character, rest.join("").trim()] : null;
}
