const $ = id => document.getElementById(id);
const data = JSON.parse($("data").textContent);
// In the order of the text, however the table is sorted. A row's class is the choice made for it.
const typos = [...document.querySelectorAll("tbody tr")];
const earlier = [];
let current = typos[0], isSaved = true;

function moveTo(row) {
  if (!row) return;
  current.tabIndex = -1;
  current = row;
  row.tabIndex = 0;
  row.focus({ preventScroll: true });
  row.scrollIntoView({ block: "nearest" });
}

function mark(row, choice) {
  row.className = choice;
  for (const button of row.querySelectorAll("button")) button.ariaPressed = button.value === choice;
}

function showCounts() {
  const count = choice => typos.filter(row => row.className === choice).length;
  $("tally").textContent =
    `${count("accepted")} accepted, ${count("rejected")} rejected, ${count("")} undecided`;
  $("undo").disabled = !earlier.length;
}

function choose(rows, choice) {
  const changed = rows.filter(row => row.className !== choice);
  if (!changed.length) return;
  earlier.push(changed.map(row => [row, row.className]));
  for (const row of changed) mark(row, choice);
  isSaved = false;
  showCounts();
}

function chooseAndGoOn(choice) {
  if (!current) return;
  choose([current], choice);
  moveTo(current.nextElementSibling);
}

function undo() {
  const step = earlier.pop();
  if (!step) return;
  for (const [row, choice] of step) mark(row, choice);
  moveTo(step.length === 1 ? step[0][0] : current);
  isSaved = false;
  showCounts();
}

// Patches count bytes, so the file keeps its encoding and line ends.
function save() {
  const binary = atob(data.file), file = new Uint8Array(binary.length), parts = [];
  for (let at = 0; at < file.length; at++) file[at] = binary.charCodeAt(at);
  const accepted = data.patches.filter((_, index) => typos[index].className === "accepted");
  let kept = 0;
  for (const [start, end, bytes] of accepted.flat()) {
    parts.push(file.subarray(kept, start), Uint8Array.from(bytes));
    kept = end;
  }
  const blob = new Blob([...parts, file.subarray(kept)], { type: "application/octet-stream" });
  const link = { href: URL.createObjectURL(blob), download: data.name };
  Object.assign(document.createElement("a"), link).click();
  isSaved = true;
  $("message").textContent = `Saved ${data.name} with ${accepted.length} of ${typos.length} corrected.`;
}

const KEYS = new Map(Object.entries({
  arrowdown: () => moveTo(current?.nextElementSibling ?? current),
  arrowup: () => moveTo(current?.previousElementSibling ?? current),
  enter: () => chooseAndGoOn("accepted"),
  x: () => chooseAndGoOn("rejected"),
  a: () => choose(typos, "accepted"),
  n: () => choose(typos, "rejected"),
  u: undo,
  s: save,
}));

document.addEventListener("keydown", event => {
  const action = KEYS.get(event.key.toLowerCase());
  const pressesButton = event.key === "Enter" && event.target.closest("button");
  if (!action || pressesButton || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
document.querySelector("tbody")?.addEventListener("click", ({ target }) => {
  const row = target.closest("tr");
  if (row && target.value) choose([row], target.value);
  moveTo(row);
});
$("accept-all").addEventListener("click", KEYS.get("a"));
$("reject-all").addEventListener("click", KEYS.get("n"));
$("undo").addEventListener("click", undo);
$("save").addEventListener("click", save);
addEventListener("beforeunload", event => { if (!isSaved) event.preventDefault(); });

for (const row of typos) mark(row, "");
moveTo(current);
showCounts();
