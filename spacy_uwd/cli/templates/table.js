// The page's table: sorting by a heading, and the current row.
const tableBody = document.querySelector("tbody");
let currentRow = null;

function moveTo(row) {
  if (!row) return;
  currentRow?.classList.remove("current");
  currentRow = row;
  row.classList.add("current");
  row.scrollIntoView({ block: "nearest" });
}

const rowAfter = () => (currentRow ? currentRow.nextElementSibling : tableBody.rows[0]);
const rowBefore = () => currentRow?.previousElementSibling;

for (const button of document.querySelectorAll("th button")) {
  button.addEventListener("click", () => {
    const heading = button.parentElement, rising = heading.ariaSort !== "ascending";
    const text = row => row.cells[heading.cellIndex].textContent;
    const order = heading.classList.contains("number")
      ? (a, b) => (parseFloat(a) || 0) - (parseFloat(b) || 0) : new Intl.Collator("zh").compare;
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = rising ? "ascending" : "descending";
    const rows = [...tableBody.rows].sort((a, b) => (rising ? 1 : -1) * order(text(a), text(b)));
    for (const row of rows) tableBody.append(row);
    $("list").focus();
  });
}
