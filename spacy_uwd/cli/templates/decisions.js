// The reader's decisions, with their storage, undo and download.
const data = JSON.parse($("data").textContent);
const say = text => { $("message").textContent = text; };
// Older steps are dropped beyond these, since the browser's storage is small.
const MOST_STEPS = 200, MOST_STEP_ENTRIES = 60_000;

// A map from keys to JSON values. A step is a list of [key, value], where null deletes the key.
class Decisions {
  #values = new Map();
  #undoable = [];
  #redoable = [];
  #isKept = true;
  #isSaved = true;

  // `upgrade` reads an older stored format. `draw` gets the keys that were undone or redone.
  constructor({ name, isValid, draw, upgrade = stored => stored }) {
    Object.assign(this, { storageKey: `spacy_uwd ${name} ${data.key}`, isValid, draw, upgrade });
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
    const checked = step => step.filter(([key, value]) => value === null || this.isValid(key, value));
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

  change(step, message = "") {
    const changes = step.filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(this.get(key) ?? null));
    if (!changes.length) return this.#show(message);
    this.#undoable.push(this.#apply(changes));
    this.#redoable = [];
    let entries = this.#undoable.reduce((sum, { length }) => sum + length, 0);
    while (this.#undoable.length > (entries > MOST_STEP_ENTRIES ? 1 : MOST_STEPS)) {
      entries -= this.#undoable.shift().length;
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

  // Returns the step that takes this one back.
  #apply(step) {
    const inverse = step.map(([key]) => [key, this.get(key) ?? null]);
    for (const [key, value] of step) value === null ? this.#values.delete(key) : this.#values.set(key, value);
    return inverse;
  }

  #travel(from, to, verb, done) {
    const step = from.pop();
    if (!step) return say(`There is nothing to ${verb}.`);
    to.push(this.#apply(step));
    this.#keep();
    this.#show(`${done} ${plural(step.length, "change")}.`, step.map(([key]) => key));
  }

  #keep() {
    const store = history => {
      try {
        localStorage.setItem(this.storageKey, JSON.stringify({ values: [...this.#values], ...history }));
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
