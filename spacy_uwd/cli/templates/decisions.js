// The reader's decisions, with their storage, undo and download.
const data = JSON.parse($("data").textContent);
const say = text => { $("message").textContent = text; };
// Older steps are dropped beyond these, since the browser's storage is small.
const MOST_STEPS = 200, MOST_STEP_ENTRIES = 40_000;

// Turns [key, value] entries into a step: a list of [value, keys], where null deletes the keys.
// Thousands of words share one decision, and every change writes them all to the storage.
function grouped(entries) {
  const groups = new Map();
  for (const [key, value] of entries) {
    if (!groups.has(value)) groups.set(value, []);
    groups.get(value).push(key);
  }
  return [...groups];
}

const firstFew = (items, separator = "; ") => items.slice(0, 3).join(separator) + (items.length > 3 ? separator + "…" : "");
const keysOf = step => step.flatMap(([, keys]) => keys);
const sizeOf = step => step.reduce((sum, [, keys]) => sum + keys.length, 0);

// A map from keys to JSON values.
class Decisions {
  #values = new Map();
  #shared = new Map();
  #undoable = [];
  #redoable = [];
  #isKept = true;
  #isSaved = true;

  // `upgrade` reads an older stored format. `draw` gets the keys that were undone or redone,
  // and `describe` says how one of them now stands.
  constructor({ name, isValid, draw, describe, upgrade = stored => stored }) {
    Object.assign(this, { storageKey: `spacy_uwd ${name} ${data.key}`, isValid, draw, describe, upgrade });
    // Another tab with this page would otherwise have its decisions written over.
    addEventListener("storage", ({ key }) => { if (key === this.storageKey) this.recall(); });
    addEventListener("beforeunload", event => { if (!this.#isKept && !this.#isSaved) event.preventDefault(); });
    bindButtons({ undo: () => this.undo(), redo: () => this.redo() });
    this.shortcuts = {
      "ctrl+z": event => (event.shiftKey ? this.redo() : this.undo()),
      "ctrl+y": () => this.redo(),
    };
  }

  get(key) { return this.#values.get(key); }

  keys() { return this.#values.keys(); }

  recall() {
    const checked = step => step.map(([value, keys]) =>
      [this.#share(value), keys.filter(key => value === null || this.isValid(key, value))]);
    this.#values = new Map();
    this.#undoable = [];
    this.#redoable = [];
    this.#isKept = false;
    try {
      const json = localStorage.getItem(this.storageKey);
      this.#isKept = true;
      const { values, undoable = [], redoable = [] } = this.upgrade(JSON.parse(json));
      this.#apply(checked(values));
      [this.#undoable, this.#redoable] = [undoable.map(checked), redoable.map(checked)];
    } catch {
      // Nothing is stored, or it is damaged and the next decision writes over it.
    }
    this.#show("");
  }

  // Takes [key, value] entries, and is undone as one.
  change(entries, message = "") {
    const changes = entries.map(([key, value]) => [key, this.#share(value)])
      .filter(([key, value]) => value !== (this.get(key) ?? null));
    if (!changes.length) return this.#show(message);
    this.#undoable.push(this.#apply(grouped(changes)));
    this.#redoable = [];
    let size = this.#undoable.reduce((sum, step) => sum + sizeOf(step), 0);
    while (this.#undoable.length > (size > MOST_STEP_ENTRIES ? 1 : MOST_STEPS)) {
      size -= sizeOf(this.#undoable.shift());
    }
    this.#keep();
    this.#show(message);
  }

  undo() { this.#travel(this.#undoable, this.#redoable, "undo", "Undid"); }

  redo() { this.#travel(this.#redoable, this.#undoable, "redo", "Redid"); }

  download(name, parts, message) {
    const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
    element("a", { href, download: name }).click();
    this.#isSaved = true;
    say(message);
  }

  // Equal values become one object, so that they can be compared and grouped by identity.
  #share(value) {
    const json = JSON.stringify(value);
    if (!this.#shared.has(json)) this.#shared.set(json, value);
    return this.#shared.get(json);
  }

  // Returns the step that takes this one back.
  #apply(step) {
    const inverse = grouped(keysOf(step).map(key => [key, this.get(key) ?? null]));
    for (const [value, keys] of step) {
      for (const key of keys) value === null ? this.#values.delete(key) : this.#values.set(key, value);
    }
    return inverse;
  }

  #travel(from, to, verb, done) {
    const step = from.pop();
    if (!step) return say(`There is nothing to ${verb}.`);
    to.push(this.#apply(step));
    this.#keep();
    const keys = keysOf(step);
    this.#show(`${done} ${plural(keys.length, "change")}: ${firstFew(keys.slice(0, 4).map(this.describe))}.`, keys);
  }

  #keep() {
    const store = history => {
      try {
        localStorage.setItem(this.storageKey, JSON.stringify({ values: grouped(this.#values), ...history }));
        return true;
      } catch {
        return false;
      }
    };
    this.#isSaved = false;
    // If the storage is nearly full, the decisions matter more than their history.
    this.#isKept = store({ undoable: this.#undoable, redoable: this.#redoable }) || store({});
  }

  #show(message, keys = []) {
    $("undo").disabled = !this.#undoable.length;
    $("redo").disabled = !this.#redoable.length;
    $("forgetful").hidden = this.#isKept;
    say(message);
    this.draw(keys);
  }
}

function showTally(text) {
  // A screen reader would read it out again at every move.
  if ($("tally").textContent !== text) $("tally").textContent = text;
}
