// What the controls and the keys do.
const STATES = { "": () => true, ticked: word => word.ticked, unticked: word => !word.ticked, edited: isEdited };
const say = text => { $("message").textContent = text; };
const plain = text => text.normalize("NFKC").toLowerCase();
let sorted = words, isSaved = true;

function sortWords() {
  const measures = data.measures[$("order").value];
  sorted = [...words].sort((a, b) => {
    for (const name of measures) if (a[name] !== b[name]) return b[name] - a[name];
    return a.found < b.found ? -1 : 1;
  });
}

// Ticks and edits do not filter again, so that no row slips away under the reader's hand.
function filterWords() {
  const query = plain($("search").value.trim()), kind = $("kind").value, inState = STATES[$("state").value];
  const count = Number($("count").value), confidence = Number($("confidence").value);
  shown = sorted.filter(word => word.count >= count && percent(word.confidence) >= confidence
    && (!kind || word.kind === kind) && inState(word)
    && (!query || plain(`${word.text}\n${word.found}\n${word.folded}`).includes(query)));
  $("list").scrollTop = cursor = 0;
  say("");
  draw();
}

function moveTo(at) {
  const list = $("list"), height = rowHeight();
  cursor = Math.max(Math.min(at, shown.length - 1), 0);
  // The heading covers one row.
  const least = (cursor + 2) * height - list.clientHeight;
  list.scrollTop = Math.min(Math.max(list.scrollTop, least), cursor * height);
  draw();
}

function apply(chosen, values, message = "") {
  change(chosen, values);
  isSaved = false;
  say(message);
  draw();
}

function tickAll(ticked) {
  apply(shown, { ticked }, `${ticked ? "Ticked" : "Unticked"} ${plural(shown.length, "word")}.`);
}

// Who mends a word wants it, so an edit ticks it. Returns whether the text was fit.
function respell(word, text) {
  const fault = faultOf(text);
  if (fault) say(fault);
  else if (text === word.found) apply([word], { text });
  else if (text !== word.text) {
    const twin = words.some(other => other.text === text) ? " The list has it already; it is saved once." : "";
    apply([word], { text, ticked: true }, `${word.found} is now ${text}.${twin}`);
  }
  return !fault;
}

function moveEdge(how, side) {
  const result = moved(shown[cursor], how, side);
  if (result) respell(shown[cursor], result[1]);
  else if (how === "grow") say("The examples have no character to add there. Press E to type the word.");
  else say("Two characters are the least. Press E to type a shorter word.");
}

function showDetails(open) {
  $("details").hidden = !open;
  moveTo(cursor);
}

function undo() {
  const changed = undoChange();
  if (!changed.length) return say("There is nothing to undo.");
  isSaved = false;
  say(`Undid the change to ${changed.length > 1 ? plural(changed.length, "word") : changed[0].text}.`);
  moveTo(changed.length === 1 && shown.includes(changed[0]) ? shown.indexOf(changed[0]) : cursor);
}

function save() {
  const lines = dictionaryLines();
  if (!lines.length) return say("Tick some words first.");
  const href = URL.createObjectURL(new Blob(lines, { type: "text/plain;charset=utf-8" }));
  element("a", { href, download: "words.txt" }).click();
  isSaved = true;
  say(`Saved ${plural(lines.length, "word")}. Use them with --dictionary words.txt`);
}

const PAGE_KEYS = new Map(Object.entries({
  "/": () => { $("search").focus(); $("search").select(); },
  a: () => tickAll(true),
  n: () => tickAll(false),
  u: undo,
  s: save,
}));
const WORD_KEYS = new Map(Object.entries({
  arrowdown: () => moveTo(cursor + 1),
  arrowup: () => moveTo(cursor - 1),
  j: () => moveTo(cursor + 1),
  k: () => moveTo(cursor - 1),
  pagedown: () => moveTo(cursor + rowsInView()),
  pageup: () => moveTo(cursor - rowsInView()),
  home: () => moveTo(0),
  end: () => moveTo(shown.length - 1),
  " ": () => { apply([shown[cursor]], { ticked: !shown[cursor].ticked }); moveTo(cursor + 1); },
  enter: () => showDetails($("details").hidden),
  arrowleft: shift => { moveTo(cursor); shift ? moveEdge("grow", "start") : moveEdge("shrink", "end"); },
  arrowright: shift => { moveTo(cursor); shift ? moveEdge("shrink", "start") : moveEdge("grow", "end"); },
  e: () => { showDetails(true); $("spelling").focus(); $("spelling").select(); },
}));

function keyInField(field, key) {
  if (key === "escape") {
    if (field === $("spelling")) field.value = shown[cursor].text;
    return true;
  }
  if (field === $("spelling")) return key === "enter" && respell(shown[cursor], field.value.trim());
  return field.matches("input") && (key === "enter" || (key === "arrowdown" && field === $("search")));
}

document.addEventListener("keydown", event => {
  // An input method's Enter and Escape are its own. Safari tells so only by the key code.
  if (event.isComposing || event.keyCode === 229 || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.toLowerCase(), target = event.target;
  const pressesButton = target.matches("button") && (key === " " || key === "enter");
  if (target.matches("input, select")) {
    if (!keyInField(target, key)) return;
    $("list").focus();
  } else if (key === "escape") {
    if (target === $("list")) showDetails(false);
    $("list").focus();
  } else if (PAGE_KEYS.has(key)) {
    PAGE_KEYS.get(key)();
  } else if (WORD_KEYS.has(key) && shown.length && !pressesButton && target !== $("details")) {
    $("list").focus();
    WORD_KEYS.get(key)(event.shiftKey);
  } else return;
  event.preventDefault();
});

$("rows").addEventListener("click", ({ target }) => {
  const word = target.closest(".row")?.word;
  if (!word) return;
  cursor = shown.indexOf(word);
  $("list").focus();
  if (target.matches("input")) apply([word], { ticked: target.checked });
  else if (target.matches("button")) showDetails(true);
  else draw();
});
const BUTTONS = {
  tick: () => tickAll(true),
  untick: () => tickAll(false),
  undo,
  save,
  close: () => showDetails(false),
  restore: () => respell(shown[cursor], shown[cursor].found),
  ...Object.fromEntries(MOVES.map(([how, side]) => [`${how}-${side}`, () => moveEdge(how, side)])),
};
for (const [id, action] of Object.entries(BUTTONS)) {
  // The keys work on afterwards, even if the button is now disabled or hidden.
  $(id).addEventListener("click", () => { action(); $("list").focus(); });
}
$("spelling").addEventListener("change", () => respell(shown[cursor], $("spelling").value.trim()));
$("filters").addEventListener("submit", event => event.preventDefault());
$("filters").addEventListener("input", event => {
  if (event.target === $("order")) sortWords();
  // Half-typed pinyin matches nothing.
  if (!event.isComposing) filterWords();
});
$("search").addEventListener("compositionend", filterWords);
$("list").addEventListener("scroll", drawRows);
new ResizeObserver(drawRows).observe($("list"));
// Another tab with this list would otherwise have its ticks written over.
addEventListener("storage", ({ key }) => { if (key === storageKey) { recall(); draw(); } });
addEventListener("beforeunload", event => { if (!isKept && !isSaved) event.preventDefault(); });

const kinds = new Map();
for (const { kind } of words) kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
for (const [kind, count] of [...kinds].sort((a, b) => b[1] - a[1])) {
  $("kind").append(new Option(`${kindName(kind)} (${figure(count)})`, kind));
}
for (const id of ["title", "examples", "spelling"]) $(id).lang = lang;
$("order").value = data.order;
recall();
sortWords();
filterWords();
$("list").focus();
