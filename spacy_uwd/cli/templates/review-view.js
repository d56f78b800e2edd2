// Drawing the list and the details.
const MOVES = ["grow", "shrink"].flatMap(how => ["start", "end"].map(side => [how, side]));
const SPARE_ROWS = 8;
const kindNames = new Map(data.kinds), kindName = kind => kindNames.get(kind);
// Folding makes Traditional characters Simplified, and so tells which glyphs the list wants.
const isTraditional = word => [...word.found].some(c => /\p{sc=Han}/u.test(c) && !word.folded.includes(c));
const lang = words.filter(isTraditional).length > words.length / 5 ? "zh-Hant" : "zh-Hans";
const drawn = new Map();
let shown = [], cursor = 0;

function marked([before, spelled, after], lead = Infinity, name = "mark") {
  if (!spelled) return [before];
  const characters = [...before], isCut = characters.length > lead;
  // Chinese type never opens a line with a comma.
  const start = characters.slice(isCut ? 1 - lead : 0).join("").replace(/^[，、；：）]+/, "");
  return [isCut ? "…" + start : start, element(name, {}, spelled), after];
}

function makeRow(word, at) {
  const cell = (name, ...children) => element("span", { role: "gridcell", class: name }, ...children);
  const was = isEdited(word) ? [element("del", { class: "quiet" }, word.found)] : [];
  const examples = contexts(word), example = examples.find(parts => parts[1]) ?? examples[0];
  const text = cell("word chinese", word.text, ...was);
  // A short lead keeps the word in sight when the line is cut off.
  const sample = cell("sample chinese", ...(example ? marked(example, 7) : []));
  text.lang = sample.lang = lang;
  text.title = word.text;
  const row = element(
    "div", { id: "word-" + word.id, class: "row", role: "row", "aria-rowindex": at + 2 },
    cell("", element("input", { type: "checkbox", tabindex: -1, "aria-label": word.text })),
    text,
    cell("number", word.isUnlisted ? "" : figure(word.count)),
    cell("number", word.isUnlisted ? "" : percent(word.confidence) + "%"),
    cell("sort", word.isUnlisted ? "" : element("span", { class: "kind", "data-kind": word.kind }, kindName(word.kind))),
    sample,
    cell("actions",
      element("button", { class: "reject", tabindex: -1, "aria-label": "Reject " + word.text }, "Reject"),
      element("button", { tabindex: -1, "aria-label": "Details of " + word.text }, "Details")));
  row.style.top = `calc(${at} * var(--row))`;
  return Object.assign(row, { word, text: word.text });
}

const rowHeight = () => $("head").getBoundingClientRect().height;
const rowsInView = () => Math.max(Math.floor($("list").clientHeight / rowHeight()) - 1, 1);

// Only the rows in view exist, and the current one, which a screen reader is pointed at.
function drawRows() {
  $("rows").style.height = `calc(${shown.length} * var(--row))`;
  const top = Math.floor($("list").scrollTop / rowHeight()), wanted = new Set();
  const end = Math.min(top + rowsInView() + SPARE_ROWS, shown.length);
  for (let at = Math.max(top - SPARE_ROWS, 0); at < end; at++) wanted.add(at);
  if (shown.length) wanted.add(cursor);
  for (const [at, row] of drawn) {
    if (wanted.has(at) && row.word === shown[at] && row.text === row.word.text) continue;
    row.remove();
    drawn.delete(at);
  }
  let next = null;
  for (const at of [...wanted].sort((a, b) => b - a)) {
    if (!drawn.has(at)) drawn.set(at, $("rows").insertBefore(makeRow(shown[at], at), next));
    next = drawn.get(at);
    next.classList.toggle("current", at === cursor);
    const { state } = next.word, reject = next.querySelector(".reject");
    next.classList.toggle("rejected", state === "rejected");
    next.ariaSelected = next.querySelector("input").checked = state === "accepted";
    reject.ariaPressed = state === "rejected";
  }
  $("list").setAttribute("aria-rowcount", shown.length + 1);
  $("list").setAttribute("aria-activedescendant", drawn.get(cursor)?.id ?? "");
}

function drawDetails(word) {
  $("title").textContent = $("spelling").value = word.text;
  $("facts").textContent = word.isUnlisted ? "It is in your file, and not in this list." : (isEdited(word) ? `Found as ${word.found}, ` : "Found ")
    + plural(word.count, "time") + (data.unit ? ` in ${plural(word.documents, data.unit)}` : "")
    + ` (${kindName(word.kind)})`;
  // A pipeline keeps no examples or evidence of the words that it has learned.
  $("usage").hidden = !word.examples.length;
  $("verdicts").hidden = !word.evidence.length;
  $("examples").replaceChildren(...contexts(word).map((parts, at) =>
    // Where an example lacks the edited word, the word as found is underlined.
    element("li", {}, ...(parts[1] ? marked(parts) : marked(word.examples[at], Infinity, "u")))));
  for (const [how, side] of MOVES) {
    const button = $(`${how}-${side}`), character = moved(word, how, side)?.[0];
    const [sign, verb] = how === "grow" ? ["+", "Add"] : ["−", "Drop"];
    button.disabled = !character;
    button.textContent = sign + (character ?? "");
    button.title = button.ariaLabel = `${verb} ${character ?? "a character"} at the ${side}`;
  }
  $("restore").hidden = !isEdited(word);
  $("why").textContent = `Why ${word.found} has a confidence of ${percent(word.confidence)}%`;
  $("evidence").replaceChildren(...word.evidence.flatMap(([number, chance]) => {
    const [heading, reason] = data.reasons[number], share = percent(chance) + "%";
    const bar = element("span", { class: "bar", style: "--share: " + share });
    return [
      element("dt", {}, element("b", {}, heading), bar, element("span", { class: "number" }, share)),
      element("dd", {}, reason),
    ];
  }));
}

function draw() {
  const counts = { accepted: 0, rejected: 0, "": 0 };
  for (const word of words) counts[word.state]++;
  const others = unlistedWords().length, total = $("state").value === "unlisted" ? others : words.length;
  showTally(`${figure(shown.length)} of ${figure(total)} shown, `
    + `${figure(counts.accepted)} ticked, ${figure(counts.rejected)} rejected`
    + (others ? `, ${figure(others)} more in your file` : ""));
  $("tick").disabled = $("untick").disabled = !shown.length;
  $("empty").hidden = shown.length > 0;
  $("empty").textContent = words.length || $("state").value
    ? "No word matches. Clear the search, or loosen a filter."
    : "No new words were found. Try more text, or a lower --min-count.";
  if (!shown.length) $("details").hidden = true;
  if (!$("details").hidden) drawDetails(shown[cursor]);
  drawRows();
}
