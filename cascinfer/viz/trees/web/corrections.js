// Above the trees: the links that the user confirmed or ruled out, and what the last correction changed.

const corrections = {
  // The last tree that was solved: { basis: all its settings but the corrections, made: those, tree }.
  last: null,
  // null, or { moved: [{ name, from, was }], added, dropped } against the tree before the last correction.
  changes: null,
  // The nodes that are new, or have a new parent.
  changed: new Set(),

  // While a correction is being solved, the last tree stays on screen.
  holdingTree(scene) {
    const shown = view.scene;
    const recorrected = shown && !shown.solving && scene.key === shown.key && scene.basis === shown.basis && JSON.stringify(scene.corrections) !== this.last?.made;
    return scene.solving && recorrected ? { ...shown, look: scene.look, summary: scene.summary, corrections: scene.corrections, held: true } : scene;
  },

  read(scene) {
    const tree = view.trees[scene.told];
    const now = { basis: `${scene.key} ${scene.basis} ${tree.title}`, made: JSON.stringify(scene.corrections), tree };
    if (tree.message || scene.held || now.basis !== this.last?.basis) this.changes = null;
    else if (now.made !== this.last.made) this.changes = changesBetween(this.last.tree, tree);
    if (!tree.message && !scene.held) this.last = now;
    this.changed = new Set(this.changes ? [...this.changes.moved.map(({ name }) => name), ...this.changes.added] : []);
  },

  show() {
    const made = view.scene.corrections;
    const strip = $("#corrections");
    const outcome = view.scene.held ? "Solving again…" : this.changes && [element("b", {}, "What changed"), changesInWords(this.changes)];
    if (!made.length && strip.contains(document.activeElement)) focusTrees();
    strip.hidden = !made.length && !outcome;
    const listed = made.length > 0 && element("p", {}, element("b", {}, "Corrections"), made.map(correctionChip));
    replaceIfChanged(strip, [listed, outcome && element("p", { role: "status" }, outcome)].filter(Boolean));
  },
};

function changesBetween(before, after) {
  const names = (tree, other) => [...tree.byName.keys()].filter((name) => !other.byName.has(name));
  const kept = [...after.byName.keys()].filter((name) => before.byName.has(name));
  const moved = kept.map((name) => ({ name, from: after.parents.get(name), was: before.parents.get(name) })).filter(({ from, was }) => from !== was);
  // The node that was corrected comes first.
  moved.sort((a, b) => (b.name === view.selected) - (a.name === view.selected));
  return { moved, added: names(after, before), dropped: names(before, after) };
}

// A glow for an edge to lie on.
function drawChange(ctx, from, to, curved) {
  strokeEdge(ctx, from, to, { colour: colours.missed, width: 9, dashes: [], opacity: 0.3 }, curved);
}

function correctionChip({ from, to, standing }) {
  const undo = element("button", { className: "undo", title: "Undo", ariaLabel: `Undo ${linkName(from, to)}`, onclick: () => correct("undo", from, to) }, "×");
  return element("span", { className: "chip" }, `${STANDINGS[standing].label} `, linkButton(from, to), view.live && undo);
}

function changesInWords({ moved, added, dropped }) {
  const move = ({ name, from, was }) => [from === undefined ? [nodeLink(name), " has no parent"] : linkButton(from, name), was === undefined ? " (had none)" : ` (was ${was})`];
  const parts = [
    moved.length > 0 && [someOf(moved, move, 3), ". "],
    added.length > 0 && ["Added: ", someOf(added, nodeLink, 3), ". "],
    dropped.length > 0 && ["Dropped: ", someOf(dropped, nodeLink, 3), "."],
  ];
  return parts.some(Boolean) ? parts : "Nothing: every node keeps its parent.";
}
