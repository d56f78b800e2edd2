// Making corrections in the file's bytes, so that its encoding, line ends and markup stay.
// Offsets count characters, not UTF-16 units.
const lines = data.lines.map(([number, text, runs, wraps, locked, joints]) =>
  ({ number, text, runs, wraps, locked: new Set(locked), joints: new Map(joints) }));
// These stand for hidden content, such as code or a picture, and for the edge of a table's cell.
const PLACEHOLDERS = { " ": "□", "\t": "│" };
const charactersIn = line => (lines[line].characters ??= [...lines[line].text].map((character, at) =>
  (lines[line].locked.has(at) && PLACEHOLDERS[character]) || character));
const charactersOf = ({ line, start, end }) => charactersIn(line).slice(start, end);
const bytesOf = base64 => {
  const binary = atob(base64), bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
};

// A browser encodes only UTF-8, so the page brings a table for a legacy encoding.
const codes = new Map();
for (const [characters, base64] of data.codes) {
  const all = [...characters], bytes = bytesOf(base64), width = bytes.length / all.length;
  all.forEach((character, at) => codes.set(character, bytes.subarray(at * width, (at + 1) * width)));
}

// Returns undefined for a character that cannot be written.
function encode(character) {
  if (data.encoding === "utf-8") return new TextEncoder().encode(character);
  const [, bits, order] = data.encoding.match(/^utf-(16|32)-(le|be)$/) ?? [];
  if (!bits) return codes.get(character);
  const units = bits === "32" ? [character.codePointAt(0)] : character.split("").map(unit => unit.charCodeAt(0));
  return units.flatMap(unit => {
    const bytes = Array.from({ length: bits / 8 }, (_, at) => (unit >> (8 * at)) & 255);
    return order === "le" ? bytes : bytes.reverse();
  });
}

// The bytes of a line's character, and whether it is written as a character reference.
function placeOf(line, offset) {
  for (const [count, start, width, isEscaped] of lines[line].runs) {
    if (offset < count) return { start: start + offset * width, end: start + (offset + 1) * width, isEscaped };
    offset -= count;
  }
}

// One patch for each changed character, since markup or a line break may lie within a word.
// `at` is that character's offset. A patch that only inserts has the neighbour's.
function patchesOf(typo, correction) {
  const old = charactersOf(typo), typed = [...correction], { locked } = lines[typo.line];
  // Earlier releases stored a space for hidden content.
  const isKept = (at, character) =>
    old[at] === character || (locked.has(typo.start + at) && PLACEHOLDERS[character] === old[at]);
  let first = 0;
  while (first < old.length && isKept(first, typed[first])) first++;
  while (Math.min(old.length, typed.length) > first && isKept(old.length - 1, typed.at(-1))) { old.pop(); typed.pop(); }
  const patch = (at, characters) => ({ ...placeOf(typo.line, at), at, characters });
  if (first === old.length) {
    const follows = first > 0 && (!locked.has(typo.start + first - 1) || typo.start + first === typo.end);
    const anchor = patch(typo.start + first - follows, typed.slice(first)), edge = follows ? anchor.end : anchor.start;
    return anchor.characters.length ? [{ ...anchor, start: edge, end: edge, inserts: follows ? "after" : "before" }] : [];
  }
  return old.flatMap((character, at) => {
    const characters = typed.slice(at, at === old.length - 1 ? undefined : at + 1);
    return characters.join("") === character ? [] : [patch(typo.start + at, characters)];
  });
}

const ESCAPED = data.format === "markdown" ? "*_`[]\\<>~|&!#(" : data.hasTags || data.format === "html" ? "<>&" : "";

function written({ characters, isEscaped }) {
  const needsEscape = character => isEscaped || ESCAPED.includes(character);
  return characters.flatMap(character => (needsEscape(character) ? [...`&#${character.codePointAt(0)};`] : character));
}

// Why the file could not hold this correction, or "" if it can.
function faultOf(typo, correction) {
  const characters = patchesOf(typo, correction).flatMap(written);
  if (/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(characters.join(""))) return "Remove the tab or control character.";
  const lacking = characters.find(character => !encode(character));
  return lacking ? `This page cannot write ${lacking} in ${data.encoding}. Save the file as UTF-8, and proofread that.` : "";
}

// The corrections are [typo, text] in the order of the file, and do not overlap.
function correctedFile(corrections) {
  const file = bytesOf(data.file), parts = [];
  let kept = 0;
  for (const patch of corrections.flatMap(([typo, text]) => patchesOf(typo, text))) {
    parts.push(file.subarray(kept, patch.start), Uint8Array.from(written(patch).flatMap(c => [...encode(c)])));
    kept = patch.end;
  }
  return [...parts, file.subarray(kept)];
}
