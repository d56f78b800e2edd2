// What the controls and the keys do.
const STATES = {
  "": () => true,
  accepted: word => word.state === "accepted",
  rejected: word => word.state === "rejected",
  undecided: word => !word.state,
  edited: isEdited,
  unlisted: () => true,
};
let sorted = words;

function sortWords() {
  const measures = data.measures[$("order").value];
  sorted = [...words].sort((a, b) => {
    for (const name of measures) if (a[name] !== b[name]) return b[name] - a[name];
    return a.found < b.found ? -1 : 1;
  });
}

// Ticks and edits do not filter again, so that no row slips away under the reader's hand.
function filterWords() {
  const query = fold($("search").value.trim()), kind = $("kind").value, inState = STATES[$("state").value];
  const count = Number($("count").value), least = Number($("confidence").value);
  // The commands take a confidence as 0.95, and nobody means 0.95%.
  const confidence = least <= 1 ? percent(least) : least;
  const passes = word => word.count >= count && percent(word.confidence) >= confidence && (!kind || word.kind === kind);
  // A search also finds the words that only the user's file has.
  const isUnlisted = $("state").value === "unlisted", others = isUnlisted || query ? unlistedWords() : [];
  shown = [...(isUnlisted ? [] : sorted.filter(passes)), ...others].filter(word => inState(word)
    && (!query || word.folded.includes(query) || (isEdited(word) && fold(word.text).includes(query))));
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
  // On a low screen, the page itself scrolls too.
  if (shown.length && !isCurrentRowInView()) drawn.get(cursor).scrollIntoView({ block: "nearest" });
}

const isCurrentRowInView = () => isInView(drawn.get(cursor), $("head"));

// A key changes nothing that the reader cannot see.
const ifInView = action => shift => {
  if (isCurrentRowInView()) return action(shift);
  moveTo(cursor);
  say(`Nothing was changed, because ${shown[cursor].text} was out of sight. Press the key again.`);
};

const warningOn = known => (known.length
  ? ` Warning: the built-in dictionary has ${firstFew(known.map(word => word.found), "、")}. A rejected word is cut apart`
    + " everywhere, so leave a real word undecided if you only do not need it."
  : "");

function drawDecisions(undone) {
  const at = undone.length === 1 ? shown.findIndex(word => word.found === undone[0]) : -1;
  if (at < 0) draw();
  else moveTo(at);
}

function toggle(word, state) {
  const next = word.state === state ? "" : state;
  decisions.change([withState(word, next)],
    `${word.text} is ${STATE_NAMES[next]}.${warningOn(next === "rejected" && word.isKnown ? [word] : [])}`);
}

// Rejected words are left as they are.
function changeShown(from, to, verb) {
  const chosen = shown.filter(word => word.state === from);
  decisions.change(chosen.map(word => withState(word, to)), `${verb} ${plural(chosen.length, "word")}.`);
}

// Returns whether the text was fit.
function respell(word, text) {
  const fault = word.isUnlisted && text !== word.text ? "Only your file has this word, so edit it there." : faultOf(text);
  if (fault) say(fault);
  else if (text !== word.text) {
    const twin = words.some(other => other.text === text) ? " The list has it already; it is saved once." : "";
    decisions.change([withText(word, text)], text === word.found ? `${text} is restored.`
      : `${word.found} is now ${text}.${twin}${warningOn(word.isKnown ? [word] : [])}`);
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

function save() {
  // jieba works out an accepted word's frequency from its parts, so the lines with 0 come last.
  const [accepted, rejected] = dictionaryLines(), lines = [...accepted, ...rejected];
  if (!lines.length) return say("Tick or reject some words first.");
  const counts = `${figure(accepted.length)} accepted and ${plural(rejected.length, "rejected word")}`;
  const known = words.filter(word => word.isKnown && (word.state === "rejected" || (word.state && isEdited(word))));
  decisions.download("words.txt", [lines.join("\n") + "\n"],
    `Saved ${counts}. Use them with --dictionary words.txt${known.length ? "." : ""}${warningOn(known)}`);
}

async function openFile() {
  const [file] = $("file").files;
  if (!file) return;
  try {
    carryOn(parseDictionary(await file.arrayBuffer()), file.name);
  } catch (error) {
    say(`${file.name} was not opened: ${error.message}. Choose a words.txt that this page saved.`);
  }
  // The same file may be chosen again.
  $("file").value = "";
}

// No key changes more than one word, so that typing on the list by mistake does little harm.
const WORD_KEYS = {
  arrowdown: () => moveTo(cursor + 1),
  arrowup: () => moveTo(cursor - 1),
  j: () => moveTo(cursor + 1),
  k: () => moveTo(cursor - 1),
  pagedown: () => moveTo(cursor + rowsInView()),
  pageup: () => moveTo(cursor - rowsInView()),
  home: () => moveTo(0),
  end: () => moveTo(shown.length - 1),
  " ": ifInView(() => { toggle(shown[cursor], "accepted"); moveTo(cursor + 1); }),
  x: ifInView(() => { toggle(shown[cursor], "rejected"); moveTo(cursor + 1); }),
  enter: () => showDetails($("details").hidden),
  arrowleft: ifInView(shift => (shift ? moveEdge("grow", "start") : moveEdge("shrink", "end"))),
  arrowright: ifInView(shift => (shift ? moveEdge("shrink", "start") : moveEdge("grow", "end"))),
  e: () => { showDetails(true); $("spelling").focus(); $("spelling").select(); },
};

const onWord = action => ({ target, shiftKey }) => {
  if (!shown.length || target === $("details")) return false;
  $("list").focus();
  action(shiftKey);
};

function leavesField(field, key) {
  if (key === "escape") {
    if (field === $("spelling")) field.value = shown[cursor].text;
    return true;
  }
  if (field === $("spelling")) return key === "enter" && respell(shown[cursor], field.value.trim());
  return field.matches("input") && (key === "enter" || (key === "arrowdown" && field === $("search")));
}

bindKeys({
  ...decisions.shortcuts,
  ...Object.fromEntries(Object.entries(WORD_KEYS).map(([key, action]) => [key, onWord(action)])),
  "/": () => { $("search").focus(); $("search").select(); },
  escape: ({ target }) => { if (target === $("list")) showDetails(false); $("list").focus(); },
  s: save,
  "ctrl+s": save,
}, (field, key) => {
  const leaves = leavesField(field, key);
  if (leaves) $("list").focus();
  return leaves;
});

$("rows").addEventListener("click", ({ target }) => {
  const word = target.closest(".row")?.word;
  if (!word) return;
  cursor = shown.indexOf(word);
  $("list").focus();
  if (target.matches("input")) toggle(word, "accepted");
  else if (target.matches(".reject")) toggle(word, "rejected");
  else if (target.matches("button")) showDetails(true);
  else draw();
});
bindButtons({
  tick: () => changeShown("", "accepted", "Ticked"),
  untick: () => changeShown("accepted", "", "Unticked"),
  open: () => $("file").click(),
  save,
  close: () => showDetails(false),
  restore: () => respell(shown[cursor], shown[cursor].found),
  ...Object.fromEntries(MOVES.map(([how, side]) => [`${how}-${side}`, () => moveEdge(how, side)])),
});
$("file").addEventListener("change", openFile);
// Without Enter, only a text that has something of the word is taken for an edit of it.
$("spelling").addEventListener("change", () => {
  const word = shown[cursor], text = $("spelling").value.trim();
  if ([...fold(text)].some(character => fold(word.text).includes(character))) return respell(word, text);
  $("spelling").value = word.text;
  say(`${word.text} was not changed. To replace the whole word, type it and press Enter.`);
});
$("filters").addEventListener("submit", event => event.preventDefault());
$("filters").addEventListener("input", event => {
  if (event.target === $("order")) sortWords();
  // Half-typed pinyin matches nothing.
  if (!event.isComposing) filterWords();
});
$("search").addEventListener("compositionend", filterWords);
$("list").addEventListener("scroll", drawRows);
new ResizeObserver(drawRows).observe($("list"));

const kinds = new Map();
for (const { kind } of words) kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
for (const [kind, count] of [...kinds].sort((a, b) => b[1] - a[1])) {
  $("kind").append(new Option(`${kindName(kind)} (${figure(count)})`, kind));
}
for (const id of ["title", "examples", "spelling"]) $(id).lang = lang;
$("order").value = data.order;
decisions.recall();
sortWords();
filterWords();
$("list").focus();
