// What the controls and the keys do.
let edited = null;

const decided = (typo, state, text = correctionOf(typo)) => [typo.key, { state, text }];

function decide(typo, state, text) {
  // Only one correction can be made in a place.
  const rivals = state === "accepted" ? typos.filter(other => overlap(typo, other) && stateOf(other) !== "rejected") : [];
  const message = rivals.length ? `Rejected ${plural(rivals.length, "other correction")} of the same characters.` : "";
  decisions.change([decided(typo, state, text), ...rivals.map(other => decided(other, "rejected"))], message);
  goTo(rowOf.get(typo.key));
}

function decideAndGoOn(state) {
  if (!currentRow) return;
  decide(currentRow.typo, state);
  goTo(rowAfter());
}

function decideRest(state) {
  const accepted = typos.filter(typo => stateOf(typo) === "accepted");
  decisions.change(typos.filter(typo => !stateOf(typo)).map(typo =>
    decided(typo, accepted.some(other => overlap(typo, other)) ? "rejected" : state)));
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

function edit(typo) {
  if (!typo) return say("Select the wrong characters in the text first, within one paragraph.");
  edited = typo;
  $("wrong").textContent = charactersOf(typo).join("");
  $("typed").value = correctionOf(typo) ?? $("wrong").textContent;
  $("fault").textContent = "";
  $("editor").showModal();
  $("typed").select();
}

function save() {
  const accepted = typos.filter(typo => stateOf(typo) === "accepted");
  const parts = correctedFile(accepted.map(typo => [typo, correctionOf(typo)]));
  decisions.download(data.name, parts, `Saved ${data.name} with ${accepted.length} of ${typos.length} corrected.`);
}

bindKeys({
  ...decisions.shortcuts,
  arrowdown: ({ shiftKey }) => !shiftKey && goTo(rowAfter()),
  arrowup: ({ shiftKey }) => !shiftKey && goTo(rowBefore()),
  enter: () => decideAndGoOn("accepted"),
  x: () => decideAndGoOn("rejected"),
  e: () => edit(getSelection().toString() ? selectedTypo() : currentRow?.typo),
  s: save,
  "ctrl+s": save,
});
bindButtons({ "accept-rest": () => decideRest("accepted"), "reject-rest": () => decideRest("rejected"), save });
// Taking the focus would clear the selection in some browsers.
$("mend").addEventListener("mousedown", event => event.preventDefault());
$("mend").addEventListener("click", () => edit(selectedTypo()));
$("cancel").addEventListener("click", () => $("editor").close());
$("editor").addEventListener("close", () => { if (!$("editor").open) $("list").focus(); });
$("correction").addEventListener("submit", event => {
  event.preventDefault();
  const text = $("typed").value;
  $("fault").textContent = faultOf(edited, text);
  if ($("fault").textContent) return;
  $("editor").close();
  $("list").focus();
  getSelection().removeAllRanges();
  if (text !== $("wrong").textContent) decide(edited, "accepted", text);
  else if (rowOf.has(edited.key)) decide(edited, "rejected");
});
tableBody.addEventListener("click", ({ target }) => {
  const row = target.closest("tr");
  $("list").focus();
  goTo(row);
  if (target.value === "edit") edit(row.typo);
  else if (target.value) decide(row.typo, target.value);
});
$("text").addEventListener("click", ({ target }) => goTo(rowOf.get(target.dataset.key)));

decisions.recall();
goTo(rowOf.get((typos.find(typo => !stateOf(typo)) ?? typos[0])?.key));
say("Only accepted corrections are saved.");
$("list").focus();
