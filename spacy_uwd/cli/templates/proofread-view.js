// The typos, and drawing them. A decision is { state, text }, under the key "line start end".
const REACH = 16;
const found = new Map(data.typos.map(([line, start, end, correction, confidence, evidence]) =>
  [`${line} ${start} ${end}`, { correction, confidence, evidence }]));
const decisions = new Decisions({ name: "proofread", isValid, draw, describe: key => describe(typoAt(key)) });
const stateOf = typo => decisions.get(typo.key)?.state ?? "";
const correctionOf = typo => decisions.get(typo.key)?.text ?? typo.correction;
const rowOf = new Map();
const paragraphs = lines.map(({ text, locked }, line) =>
  Object.assign($("text").appendChild(element("p", {}, locked.size ? charactersIn(line).join("") : text)), { line }));
// Ours and the reader's own, in the order of the text.
let typos = [];

function typoAt(key) {
  const [line, start, end] = key.split(" ").map(Number);
  return { key, line, start, end, ...found.get(key) };
}

const lineNumberOf = ({ line, start }) => lines[line].number + lines[line].wraps.filter(at => at <= start).length;
const nameOf = (typo, text = correctionOf(typo)) =>
  `${charactersOf(typo).join("")}${text === undefined ? "" : ` → ${text || "(deleted)"}`} on line ${lineNumberOf(typo)}`;
const describe = typo => `${nameOf(typo)} is ${stateOf(typo) || (found.has(typo.key) ? "undecided" : "left as it is")}`;

function isValid(key, { state, text }) {
  const typo = typoAt(key);
  return typo.line in lines && typo.start < typo.end && charactersOf(typo).length === typo.end - typo.start
    && ["accepted", "rejected"].includes(state) && typeof text === "string" && !faultOf(typo, text);
}

function fillRow(row) {
  const { typo } = row, { line, start, end } = typo, state = stateOf(typo), all = charactersIn(line);
  const old = all.slice(start, end), typed = [...correctionOf(typo)], isOurs = correctionOf(typo) === typo.correction;
  const differing = (own, other, name) =>
    own.map((c, at) => (own.length === other.length && c === other[at] ? c : element(name, {}, c)));
  const before = (start > REACH ? "…" : "") + all.slice(Math.max(start - REACH, 0), start).join("").trimStart();
  const after = all.slice(end, end + REACH).join("") + (all.length > end + REACH ? "…" : "");
  const button = (value, label) => element("button", { value, tabindex: -1 }, label);
  const choices = [button("accepted", "Accept"), button("rejected", "Reject")];
  for (const choice of choices) {
    choice.ariaPressed = choice.value === state;
    row.classList.toggle(choice.value, choice.value === state);
  }
  row.replaceChildren(
    element("td", { class: "number" }, lineNumberOf(typo)),
    element("td", { class: "line chinese", lang: "zh" }, before, element("mark", {}, ...differing(old, typed, "del")), after),
    element("td", { class: "word chinese", lang: "zh" }, ...(typed.length ? differing(typed, old, "ins") : ["(deleted)"])),
    element("td", { class: "number" }, isOurs ? percent(typo.confidence) + "%" : "yours"),
    element("td", { class: "choice" }, ...choices, button("edit", "Edit")));
}

function fillParagraph(line) {
  const all = charactersIn(line), own = typos.filter(typo => typo.line === line), parts = [];
  const isCovered = typo => own.some(other => overlap(typo, other) && stateOf(other) === "accepted");
  let shown = 0;
  for (const typo of own) {
    if (typo.start < shown || isCovered(typo)) continue;
    const attributes = { class: stateOf(typo), "data-key": typo.key, "data-correction": correctionOf(typo) };
    parts.push(all.slice(shown, typo.start).join(""), element("mark", attributes, all.slice(typo.start, typo.end).join("")));
    shown = typo.end;
  }
  paragraphs[line].replaceChildren(...parts, all.slice(shown).join(""));
}

const overlap = (a, b) => a.key !== b.key && a.line === b.line && a.start < b.end && b.start < a.end;

function goTo(row) {
  if (!row) return;
  moveTo(row);
  $("evidence").textContent = correctionOf(row.typo) === row.typo.correction ? row.typo.evidence : "This correction is your own.";
  $("text").querySelector(".current")?.classList.remove("current");
  const mark = $("text").querySelector(`[data-key="${row.typo.key}"]`);
  mark?.classList.add("current");
  mark?.scrollIntoView({ block: "nearest" });
}

// Only what has changed is drawn again, and the table keeps its order.
function draw(undone) {
  const keys = new Set([...found.keys(), ...decisions.keys()]), changedLines = new Set();
  typos = [...keys].map(typoAt).sort((a, b) => a.line - b.line || a.start - b.start);
  for (const [key, row] of rowOf) {
    if (keys.has(key)) continue;
    if (row === currentRow) currentRow = rowAfter() ?? rowBefore();
    changedLines.add(row.typo.line);
    rowOf.delete(key);
    row.remove();
  }
  let next = null;
  for (const typo of [...typos].reverse()) {
    if (!rowOf.has(typo.key)) {
      rowOf.set(typo.key, tableBody.insertBefore(Object.assign(element("tr", {}), { typo, decision: null }), next));
    }
    next = rowOf.get(typo.key);
    if (next.decision === decisions.get(typo.key)) continue;
    next.decision = decisions.get(typo.key);
    fillRow(next);
    changedLines.add(typo.line);
  }
  changedLines.forEach(fillParagraph);
  const count = state => typos.filter(typo => stateOf(typo) === state).length;
  showTally(`${count("accepted")} accepted, ${count("rejected")} rejected, ${count("")} undecided`);
  $("accept-rest").disabled = $("reject-rest").disabled = !count("");
  $("empty").hidden = typos.length > 0;
  if (undone.length) goTo((undone.length === 1 && rowOf.get(undone[0])) || currentRow);
}
