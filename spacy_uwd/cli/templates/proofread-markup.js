// Refusing the corrections that would damage a file's markup. cli/markup.py finds that markup.
// At the start of a line, these would make a list, a heading's underline, or code.
const BLOCK_START = /^(?:\s|[-+=:]|\d+[.)])/;
const CUE_ARROW = /--(?:>|&#62;)/;

// Whether stars and underscores open or close depends on this class of their neighbours.
const classOf = character => (/\s/.test(character) ? "space" : /[\p{P}\p{S}]/u.test(character) ? "mark" : "letter");

// Why these [typo, text] corrections of one line cannot all be made, or "" if they can.
function damageOf(line, corrections) {
  if (data.format === "text") return "";
  const { locked, joints } = lines[line], characters = charactersIn(line);
  const before = characters.map((character, at) => (placeOf(line, at).isEscaped ? `&${character};` : character));
  const after = [...before];
  for (const patch of corrections.flatMap(([typo, text]) => patchesOf(typo, text))) {
    if (locked.has(patch.at)) {
      return `${characters[patch.at]} is markup, or stands for it. Keep it, and correct the text on one side of it at a time.`;
    }
    const text = written(patch).join(""), kept = after[patch.at];
    after[patch.at] = { before: text + kept, after: kept + text }[patch.inserts] ?? text;
  }
  let start = 0;
  for (let end = 0; end <= characters.length; end++) {
    if (end < characters.length && !joints.has(end) && !locked.has(end)) continue;
    const [old, text] = [before, after].map(each => each.slice(start, end).join(""));
    if (old !== text && !fitsBetween(line, start, end, [...old], [...text])) {
      return "That would damage the markup beside it, such as a bold mark or a link. Change less, or edit the file itself.";
    }
    start = locked.has(end) ? end + 1 : end;
  }
  return "";
}

// Whether `text` can replace `old`, which reaches from one piece of markup to the next.
function fitsBetween(line, start, end, old, text) {
  const { locked, joints } = lines[line], isBlank = !text.join("").trim();
  // After a lone < or &, a letter would start a tag or a reference.
  const isLiteral = at => locked.has(at) && charactersIn(line)[at] === [...lines[line].text][at];
  if (isLiteral(start - 1) && old[0] !== text[0]) return false;
  if (data.format === "html") return !(isBlank && joints.has(start) && joints.has(end));
  if (isBlank || (CUE_ARROW.test(text.join("")) && !CUE_ARROW.test(old.join("")))) return false;
  if (data.format !== "markdown") return true;
  const keepsClass = at => classOf(old.at(at)) === classOf(text.at(at));
  const blockOf = characters => characters.join("").match(BLOCK_START)?.[0];
  return (keepsClass(0) || !joints.get(start))
    && (keepsClass(-1) || !(joints.get(end) || isLiteral(end) || classOf(text.at(-1)) === "space"))
    && blockOf(old) === blockOf(text);
}
