// Other possible trees: a sampler's draws (viz/trees/other_trees.py), one at a time.
// The answer's nodes and the draws' guests are placed once. A draw only says which of them show, and with what edges.

const DRAWS = { absent: -2, milliseconds: 450, room: 0.05, columns: 45 };
// A guest that is at least this likely is given room, on the axis and among the names.
const FREQUENT_GUEST = 0.25;
// Nodes keep one place in all draws, so a right or wrong step means nothing.
const PLAIN_KINDS = { moved: "recovered", observedMoved: "observed" };

// One panel's draws.
class DrawSet {
  constructor({ changes, guests }, tree) {
    const nameOf = (row) => (row < 0 ? null : view.scene.facts[row].name);
    this.tree = tree;
    // Each is name -> its parent, null for a root, or undefined if the draw lacks it.
    this.changes = changes.map((flat) => new Map(flat.flatMap((row, place) => (place % 2 ? [] : [[nameOf(row), flat[place + 1] === DRAWS.absent ? undefined : nameOf(flat[place + 1])]]))));
    this.differing = new Map();
    for (const [name, from] of this.changes.flatMap((change) => [...change])) {
      if (!this.differing.has(name)) this.differing.set(name, new Map());
      this.differing.get(name).set(from, (this.differing.get(name).get(from) ?? 0) + 1);
    }
    this.guests = new Map(guests.map(([row, at]) => [nameOf(row), { name: nameOf(row), at, sure: view.scene.facts[row].reached }]));
    this.findHosts();
  }

  // In how many draws it passed this way.
  timesDrawn(from, to) {
    const others = this.differing.get(to) ?? new Map();
    const inAnswer = this.tree.byName.has(to) && (this.tree.parents.get(to) ?? null) === from;
    return inAnswer ? this.changes.length - [...others.values()].reduce((sum, count) => sum + count, 0) : (others.get(from) ?? 0);
  }

  // A guest stands beside its commonest relative among those that already have a place. They end up in that order.
  findHosts() {
    const links = [...this.differing].flatMap(([to, counts]) => [...counts].map(([from, count]) => ({ from, to, count })));
    const lengths = this.tree.edges.map(({ from, to }) => to.at - from.at).filter((length) => length > 0).sort((a, b) => a - b);
    const usualLength = lengths[lengths.length >> 1] ?? 1;
    const hosted = new Map();
    const placed = (name) => hosted.get(name) ?? this.tree.byName.get(name);
    links.sort((a, b) => b.count - a.count);
    for (let before = -1; hosted.size > before;) {
      before = hosted.size;
      for (const { from, to } of links) {
        const [name, host, side] = placed(from) ? [to, from, 1] : [from, to, -1];
        if (!this.guests.has(name) || hosted.has(name) || !placed(host)) continue;
        const guest = this.guests.get(name);
        const beside = placed(host).at === null ? null : placed(host).at + side * usualLength;
        hosted.set(name, { ...guest, host, at: guest.at ?? (view.scene.axis || beside === null ? beside : Math.max(0, beside)) });
      }
    }
    this.guests = [...hosted.values(), ...[...this.guests.values()].filter(({ name }) => !hosted.has(name))];
  }

  // The draw as a tree of names: { byName, parents, children }.
  draw(number) {
    const members = new Map([...this.tree.byName.keys()].map((name) => [name, this.tree.parents.get(name) ?? null]));
    for (const [name, from] of this.changes[number % this.changes.length]) {
      if (from === undefined) members.delete(name);
      else members.set(name, from);
    }
    const parents = new Map([...members].filter(([, from]) => from !== null));
    return { byName: members, parents, children: groupBy(parents.keys(), (child) => parents.get(child)) };
  }
}

const otherTrees = {
  // A DrawSet or null for each panel; none unless they are on screen.
  sets: [],
  number: 0,
  playing: false,

  get shown() {
    return this.sets.some(Boolean);
  },

  get count() {
    return Math.min(...this.sets.filter(Boolean).map((set) => set.changes.length));
  },

  read(scene) {
    const wanted = view.draws && view.mode === "trees";
    this.sets = (wanted ? scene.draws : []).map((draws, side) => draws && new DrawSet(draws, view.trees[side]));
    $("#draws").hidden = !scene.hasDraws;
    $("#draws-toggle").ariaPressed = wanted;
    document.body.classList.toggle("draws", this.shown);
    if (this.shown) {
      view.time = Infinity;
      if (playback.playing) playback.setPlaying(false);
    } else if (this.playing) {
      this.setPlaying(false);
    }
  },

  guests() {
    return this.sets.flatMap((set) => set?.guests ?? []);
  },

  // Make a panel's drawing the ground for its draws. The true tree is no longer judged, since the answer is not shown.
  ground(drawing, side) {
    if (drawing.isTruth) {
      for (const node of drawing.nodes) node.kind = isSeen(node) ? (PLAIN_KINDS[node.kind] ?? node.kind) : "hidden";
      for (const edge of drawing.edges) edge.kind = "true";
    }
    const set = this.sets[side];
    if (!set) return drawing;
    for (const node of drawing.nodes) node.kind = PLAIN_KINDS[node.kind] ?? node.kind;
    const guests = set.guests.filter((guest) => lens.holds(guest.name) && !(guest.sure < lens.floor));
    const title = view.trees[0].isTruth || view.trees.length === 1 ? "Another possible tree" : drawing.title;
    return { ...drawing, title, set, nodes: [...drawing.nodes, ...placeGuests(guests, drawing.nodes)] };
  },

  goTo(number) {
    const { count } = this;
    this.number = (number + count) % count;
    const label = `${this.number + 1} of ${count}`;
    Object.assign($("#step"), { min: 0, max: count - 1, value: this.number, ariaLabel: "Possible tree", ariaValueText: label });
    $("#step-label").textContent = label;
    for (const panel of view.panels.filter((one) => one.drawing?.set)) {
      const draw = panel.drawing.set.draw(this.number);
      panel.showDraw(draw, [label, counted(draw.byName.size, "node"), scoreOf(draw)].filter(Boolean).join(" · "));
    }
    showInspector();
  },

  setPlaying(playing) {
    this.playing = playing;
    clearInterval(this.timer);
    if (playing) this.timer = setInterval(() => this.goTo(this.number + 1), DRAWS.milliseconds);
    showPlaying(playing);
  },

  toggle() {
    this.setPlaying(!this.playing);
  },

  open(draws) {
    if (view.mode === "network") camera.reset();
    Object.assign(view, { draws, mode: "trees" });
    showMode();
    tellApp();
  },

  // The first move opens them.
  move(by) {
    if (!view.scene.hasDraws) return;
    if (!this.shown) return this.open(true);
    this.setPlaying(false);
    this.goTo(this.number + by);
  },

  remarkOnLink(from, to) {
    const set = this.sets.findLast(Boolean);
    return set && soft(`It is in ${set.timesDrawn(from === OUTSIDE ? null : from, to)} of the ${set.changes.length} possible trees shown.`);
  },

  remarkOnNode(name) {
    const draw = view.panels.findLast((panel) => panel.drawing?.set)?.draw;
    if (!draw) return null;
    const from = draw.parents.get(name);
    const words = from === undefined ? (draw.byName.has(name) ? "It has no parent" : "Not reached") : ["From ", linkButton(from, name, from)];
    return [element("h4", {}, `Possible tree ${this.number + 1}`), element("p", {}, words)];
  },

  listen() {
    $("#draws-toggle").addEventListener("click", () => this.open(!(view.draws && view.mode === "trees")));
    $("#draws-back").addEventListener("click", () => this.move(-1));
    $("#draws-on").addEventListener("click", () => this.move(1));
  },
};

// A rare guest with a far date would squeeze all others. It stands at the end of the axis instead.
const widensSpan = ({ at, sure }) => !view.scene.axis || at === null || sure >= FREQUENT_GUEST;

const trueTree = () => view.trees.find((tree) => tree.isTruth);

function drawnEdgeKind(from, to) {
  if (!trueTree()?.edges.length) return "inferred";
  return trueTree().parents.get(to) === from ? "right" : "wrong";
}

function scoreOf({ parents }) {
  const right = [...parents].filter(([to, from]) => drawnEdgeKind(from, to) === "right").length;
  return trueTree()?.edges.length && `${right} of ${counted(parents.size, "edge")} right`;
}

// The draw's edges between a panel's nodes. Those of a folded fan end at its pill, and count once.
function edgesOfDraw({ parents }, set, nodes) {
  const standIn = standInsAmong(nodes);
  const edges = new Map();
  for (const [child, parentName] of parents) {
    const [from, to] = [standIn.get(parentName), standIn.get(child)];
    const sure = set.timesDrawn(parentName, child) / set.changes.length;
    const edge = { from, to, sure, kind: drawnEdgeKind(parentName, child), standing: standingOf(parentName, child), arrives: -Infinity };
    if (from && to && from !== to && sure >= lens.floor) edges.set(`${from.id} ${to.id} ${edge.kind}`, edge);
  }
  return [...edges.values()];
}

// Each guest gets the free height nearest to its own in the true tree, or else to its host's.
function placeGuests(guests, nodes) {
  const perColumn = view.scene.axis ? (view.span.last - view.span.first + 1) / DRAWS.columns : 1;
  const columnOf = ({ at }) => (at === null ? NaN : Math.round(at / perColumn));
  const columns = groupBy(nodes, columnOf);
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const laneOf = ({ name }) => lens.groupings.get(lens.lanes)?.of.get(name);
  const lanes = new Map(lens.lanes ? nodes.map((node) => [laneOf(node), node.section]) : []);
  const withinSpan = (guest) => ({ ...guest, at: guest.at === null ? null : clamp(guest.at, view.span.first, view.span.last) });
  return guests.map(withinSpan).map((guest) => {
    const real = trueTree()?.byName.get(guest.name);
    const model = view.plan?.places.get(guest.name) ?? real ?? byName.get(guest.host);
    const section = lanes.get(laneOf(guest)) ?? model?.section;
    const column = columnOf(guest);
    const near = (view.scene.axis ? [-1, 0, 1] : [0]).flatMap((offset) => columns.get(column + offset) ?? []);
    const { height, room } = freeHeight(model?.height ?? 0.5, near, section);
    const kind = !trueTree() ? "inferred" : real ? "recovered" : "wrong";
    const node = { ...guest, kind, height, room, section, step: view.scene.axis ? null : guest.at, guest: true, children: 0, rank: null, fan: null };
    // One that is as the true tree has it stands just where it does there.
    if (real?.at === guest.at && !view.plan) Object.assign(node, { height: real.height, room: real.room, rank: real.rank });
    byName.set(node.name, node);
    columns.set(column, [...(columns.get(column) ?? []), node]);
    return node;
  });
}

function freeHeight(wanted, others, { top = 0, bottom = 1 } = {}) {
  const margin = Math.min(DRAWS.room, bottom - top) / 3;
  const inside = (height) => clamp(height, top + margin, bottom - margin);
  let best = { height: inside(wanted), room: -1 };
  for (let attempt = 0; attempt < 60 && best.room < DRAWS.room; attempt++) {
    const height = inside(inside(wanted) + ((attempt % 2 ? -1 : 1) * Math.ceil(attempt / 2) * DRAWS.room) / 3);
    const room = others.reduce((least, other) => Math.min(least, Math.abs(other.height - height)), DRAWS.room);
    if (room > best.room * 1.1) best = { height, room: Math.max(room, 1e-3) };
  }
  return best;
}
