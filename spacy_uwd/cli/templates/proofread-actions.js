// What the controls and the keys do.
let edited = null;
// Whether the reader went to the current row to decide on it. Only then may Enter undo a rejection.
let isChosen = false;

const decided = (typo, state, text = correctionOf(typo)) => [typo.key, { state, text }];
const acceptedTypos = () => typos.filter(typo => stateOf(typo) === "accepted");

// Why a line cannot hold these [typo, text] corrections, which are in any order, or "" if it can.
const damageBy = (line, corrections) => damageOf(line, corrections.filter(([typo]) => typo.line === line));
const withTexts = chosen => chosen.map(typo => [typo, correctionOf(typo)]);

// Returns why it cannot be done, or "".
function decide(typo, state, text = correctionOf(typo)) {
  // Only one correction can be made in a place.
  const rivals = state === "accepted" ? typos.filter(other => overlap(typo, other) && stateOf(other) !== "rejected") : [];
  const others = acceptedTypos().filter(other => other.key !== typo.key && !rivals.includes(other));
  // Taking a correction back is always allowed, so saving checks what is left.
  const fault = state === "accepted" && damageBy(typo.line, [...withTexts(others), [typo, text]]);
  if (fault) {
    say(fault);
    return fault;
  }
  const more = rivals.length ? ` Rejected ${plural(rivals.length, "other correction")} of the same characters.` : "";
  decisions.change([decided(typo, state, text), ...rivals.map(other => decided(other, "rejected"))],
    `${state === "accepted" ? "Accepted" : "Rejected"} ${nameOf(typo, text)}.${more}`);
  isChosen = false;
  goTo(rowOf.get(typo.key));
  return "";
}

// A key changes nothing that the reader cannot see.
function isCurrentRowShown() {
  if (!currentRow || isInView(currentRow, document.querySelector("thead th"))) return Boolean(currentRow);
  goTo(currentRow);
  say(`Nothing was changed, because ${nameOf(currentRow.typo)} was out of sight. Press the key again.`);
  return false;
}

function decideAndGoOn(state) {
  if (!isCurrentRowShown()) return;
  const { typo } = currentRow;
  if (state === "accepted" && stateOf(typo) === "rejected" && !isChosen) {
    say(`${nameOf(typo)} stays rejected. To accept it, go to it with an arrow key, or click Accept.`);
  } else if (decide(typo, state)) {
    return;
  }
  goTo(rowAfter());
}

function choose(row) {
  goTo(row ?? currentRow);
  isChosen = true;
}

function decideRest(state) {
  const byLine = new Map(), changes = [];
  for (const correction of withTexts(acceptedTypos())) {
    byLine.set(correction[0].line, [...byLine.get(correction[0].line) ?? [], correction]);
  }
  let refused = 0;
  for (const typo of typos.filter(typo => !stateOf(typo))) {
    const accepted = byLine.get(typo.line) ?? [], all = [...accepted, ...withTexts([typo])];
    const fits = state === "accepted" && !accepted.some(([other]) => overlap(typo, other)) && !damageOf(typo.line, all);
    if (fits) byLine.set(typo.line, all);
    else refused++;
    changes.push(decided(typo, fits ? "accepted" : "rejected"));
  }
  const rejected = `Rejected ${plural(refused, "correction")}`;
  decisions.change(changes, state === "rejected" ? `${rejected}.` : `Accepted ${plural(changes.length - refused, "correction")}.`
    + (refused ? ` ${rejected} that would overlap another, or damage markup.` : ""));
}

// The selected part of one line of the text, if there is one.
function selectedTypo() {
  const selection = getSelection(), range = selection.rangeCount ? selection.getRangeAt(0) : null;
  const paragraph = range && paragraphs.find(node => node.contains(range.startContainer));
  if (!paragraph) return null;
  const lead = new Range();
  lead.setStart(paragraph, 0);
  lead.setEnd(range.startContainer, range.startOffset);
  const start = [...lead.toString()].length, end = start + [...range.toString()].length;
  return start < end && end <= charactersIn(paragraph.line).length ? typoAt(`${paragraph.line} ${start} ${end}`) : null;
}

// A range with its accepted corrections made.
function correctedText(range) {
  const characters = charactersOf(range);
  for (const typo of acceptedTypos().filter(other => overlap(range, other)).reverse()) {
    characters.splice(typo.start - range.start, typo.end - typo.start, correctionOf(typo));
  }
  return characters.join("");
}

function edit(typo) {
  if (!typo) return say("Select the wrong characters in the text first, within one paragraph.");
  // The new correction replaces the accepted ones that it touches, so it starts from them.
  const covered = [typo, ...acceptedTypos().filter(other => overlap(typo, other))];
  edited = typoAt(`${typo.line} ${Math.min(...covered.map(each => each.start))} ${Math.max(...covered.map(each => each.end))}`);
  $("wrong").textContent = correctedText(edited);
  $("typed").value = (covered.length === 1 ? correctionOf(edited) : undefined) ?? $("wrong").textContent;
  if (stateOf(edited) === "accepted") $("typed").value = correctionOf(edited);
  $("fault").textContent = "";
  $("editor").showModal();
  $("typed").select();
}

// Returns why the typed text cannot be taken, or "".
function takeTyped(text) {
  if (text !== $("wrong").textContent) return faultOf(edited, text) || decide(edited, "accepted", text);
  return rowOf.has(edited.key) ? decide(edited, "rejected") : "";
}

function save() {
  const corrections = withTexts(acceptedTypos());
  // A correction may have relied on one that was rejected later, or come from an earlier release.
  for (const line of new Set(corrections.map(([typo]) => typo.line))) {
    const fault = damageBy(line, corrections);
    if (fault) return say(`Nothing was saved. Reject the correction on line ${lines[line].number}: ${fault}`);
  }
  decisions.download(data.name, correctedFile(corrections),
    `Saved ${data.name} with ${corrections.length} of ${typos.length} corrected.`);
}

bindKeys({
  ...decisions.shortcuts,
  arrowdown: ({ shiftKey }) => !shiftKey && choose(rowAfter()),
  arrowup: ({ shiftKey }) => !shiftKey && choose(rowBefore()),
  enter: () => decideAndGoOn("accepted"),
  x: () => decideAndGoOn("rejected"),
  e: () => edit(getSelection().toString() ? selectedTypo() : currentRow?.typo),
  s: save,
  "ctrl+s": save,
});
document.querySelector("header").addEventListener("click", () => { isChosen = false; });
bindButtons({ "accept-rest": () => decideRest("accepted"), "reject-rest": () => decideRest("rejected"), save });
// Taking the focus would clear the selection in some browsers.
$("mend").addEventListener("mousedown", event => event.preventDefault());
$("mend").addEventListener("click", () => edit(selectedTypo()));
$("cancel").addEventListener("click", () => $("editor").close());
$("editor").addEventListener("close", () => { if (!$("editor").open) $("list").focus(); });
$("correction").addEventListener("submit", event => {
  event.preventDefault();
  $("fault").textContent = takeTyped($("typed").value);
  if ($("fault").textContent) return;
  $("editor").close();
  $("list").focus();
  getSelection().removeAllRanges();
});
tableBody.addEventListener("click", ({ target }) => {
  const row = target.closest("tr");
  $("list").focus();
  choose(row);
  if (target.value === "edit") edit(row.typo);
  else if (target.value) decide(row.typo, target.value);
});
$("text").addEventListener("click", ({ target }) => goTo(rowOf.get(target.dataset.key)));

decisions.recall();
goTo(rowOf.get((typos.find(typo => !stateOf(typo)) ?? typos[0])?.key));
say("Only accepted corrections are saved.");
$("list").focus();
