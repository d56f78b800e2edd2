// Leading from a word in the list to its mentions in the text, and back.
const rowOf = new Map([...tableBody.rows].map(row => [row.dataset.word, row]));
const marksOf = new Map([...rowOf.keys()].map(word => [word, []]));
for (const mark of document.querySelectorAll("mark")) marksOf.get(mark.dataset.word).push(mark);
let currentMark = null;

function showMark(mark) {
  const { word, facts } = mark.dataset, marks = marksOf.get(word);
  currentMark?.classList.remove("current");
  currentMark = mark;
  mark.classList.add("current");
  $("evidence").replaceChildren(
    element("b", { class: "chinese", lang: "zh" }, mark.textContent),
    element("span", { class: "quiet" }, ` ${facts}, mention ${marks.indexOf(mark) + 1} of ${marks.length}`),
    element("p", {}, mark.title));
  moveTo(rowOf.get(word));
}

function showNextMention(row) {
  if (!row) return;
  const marks = marksOf.get(row.dataset.word);
  showMark(marks[(marks.indexOf(currentMark) + 1) % marks.length]);
  currentMark.scrollIntoView({ block: "center" });
}

tableBody.addEventListener("click", ({ target }) => showNextMention(target.closest("tr")));
$("text").addEventListener("click", ({ target }) => { if (target.matches("mark")) showMark(target); });
bindKeys({
  arrowdown: ({ target }) => target === $("list") && showNextMention(rowAfter()),
  arrowup: ({ target }) => target === $("list") && showNextMention(rowBefore()),
  enter: () => showNextMention(currentRow ?? rowAfter()),
});
$("list").focus();
