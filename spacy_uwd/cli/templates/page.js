// Helpers, keys and buttons for every page. Text reaches a page only as text nodes and attribute values.
const $ = id => document.getElementById(id);
const figure = number => number.toLocaleString("en");
const plural = (number, noun) => `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;
const percent = chance => Math.round(100 * chance);

function element(name, attributes, ...children) {
  const node = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children);
  return node;
}

// Whether at least half of a row can be seen. The heading covers the top of the list.
function isInView(row, heading) {
  const box = row.getBoundingClientRect(), list = $("list").getBoundingClientRect();
  const top = Math.max(heading.getBoundingClientRect().bottom, 0), bottom = Math.min(list.bottom, innerHeight);
  // A row may be taller than the list.
  return Math.min(box.bottom, bottom) - Math.max(box.top, top) >= Math.min(box.height, Math.max(bottom - top, 2)) / 2;
}

// A letter this soon after one without an action is a part of a word, typed on the list by mistake.
const TYPING_MILLISECONDS = 1000;

// A key's name is in lower case, after "ctrl+" if Ctrl or Command is held. Its action gets the
// event, and returns false to leave the key to the browser. Fields have keys of their own.
function bindKeys(actions, inField = () => false) {
  let typedAt = -Infinity;
  document.addEventListener("pointerdown", () => { typedAt = -Infinity; });
  document.addEventListener("keydown", event => {
    // An input method's Enter and Escape are its own. Safari tells so only by the key code.
    if (event.isComposing || event.keyCode === 229 || event.altKey) return;
    const key = (event.ctrlKey || event.metaKey ? "ctrl+" : "") + event.key.toLowerCase();
    const { target } = event;
    if (target.closest("dialog") || (target.matches("button") && (key === " " || key === "enter"))) return;
    if (/^[a-z]$/.test(key) && !target.matches("input, select")) {
      const isTyping = !Object.hasOwn(actions, key) || event.timeStamp - typedAt < TYPING_MILLISECONDS;
      if (isTyping) return void (typedAt = event.timeStamp);
    } else if (key !== "shift") {
      typedAt = -Infinity;
    }
    const isTaken = target.matches("input, select")
      ? inField(target, key) : Object.hasOwn(actions, key) && actions[key](event) !== false;
    if (isTaken) event.preventDefault();
  });
}

// A button gives the focus back to the list, or else the next Enter would press it again.
function bindButtons(actions) {
  for (const [id, action] of Object.entries(actions)) {
    $(id).addEventListener("click", () => { $("list").focus(); action(); });
  }
}
