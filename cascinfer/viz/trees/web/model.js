// The scene that Python sent (viz/trees/scene.py), as drawings: nodes, and edges that point at them.

const view = {
  scene: null,
  // One a panel of the scene.
  trees: [],
  facts: new Map(),
  mode: "trees",
  selected: null,
  // With this, the selection is the link from this node to the selected one.
  parent: null,
  // Whether the other possible trees are shown, and null or the { title, names } that stand out.
  draws: false,
  spotlight: null,
  // The numbers of our last request to the app, and of the last one that it has heard.
  asked: 0,
  heard: 0,
  // What the pointer is on: null, or { name, parent } in the manner of the selection.
  hovered: null,
  // The stretch of the axis that is in focus, and plan.js's layout where Python's does not serve.
  span: null,
  plan: null,
  // The position on the axis that playback has reached; it is fractional while edges grow.
  time: Infinity,
  panels: [],
};

function readTrees(scene) {
  return scene.panels.map((heading, side) => {
    const nodes = scene.nodes.filter((node) => node.panel === side);
    const byName = new Map(nodes.map((node) => [node.name, node]));
    const edges = scene.edges.filter((edge) => edge.panel === side);
    const parents = new Map(edges.map((edge) => [edge.to, edge.from]));
    const children = groupBy(parents.keys(), (child) => parents.get(child));
    for (const node of nodes) {
      node.children = children.get(node.name)?.length ?? 0;
      node.alone = !parents.has(node.name) && !node.children;
      node.source = !parents.has(node.name) && (node.children > 0 || (!scene.axis && node.step === 0));
    }
    return { ...heading, ...joined([{ nodes, edges, byName }], () => ""), byName, parents, children };
  });
}

// Copy the trees into one drawing, in which nodes of one name and one placeOf() are a single node.
function joined(trees, placeOf) {
  const nodes = new Map();
  const edges = new Map();
  const keyOf = (node) => `${placeOf(node)} ${node.name}`;
  for (const tree of trees) {
    for (const node of tree.nodes) {
      const known = nodes.get(keyOf(node));
      const shared = known && { at: known.at ?? node.at, children: Math.max(known.children, node.children), introduction: known.introduction };
      nodes.set(keyOf(node), Object.assign(known ?? {}, node, shared));
    }
    for (const edge of tree.edges) {
      const keys = [edge.from, edge.to].map((end) => keyOf(tree.byName.get(end.name ?? end)));
      const [from, to] = keys.map((key) => nodes.get(key));
      edges.set(JSON.stringify(keys), { ...edge, from, to, arrives: Math.ceil(Math.max(from.at, to.at)) });
    }
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()] };
}

function overlayDrawing() {
  const title = "True and inferred together";
  return { title, note: "", message: view.trees.at(-1).message, isReference: true, ...joined(view.trees, (node) => (view.scene.axis ? "" : node.step)) };
}

function networkDrawing() {
  const { network, unreached } = view.scene;
  const title = "The cascade in its network";
  if (!network) return { title, note: "", message: "Laying out the network…", nodes: [], edges: [] };
  const { nodes, edges } = joined(view.trees, () => "");
  const byName = new Map(nodes.map((node) => [node.name, node]));
  for (const [name, across, height] of network.points) {
    if (!byName.has(name)) byName.set(name, { name, at: null, children: 0, kind: unreached.includes(name) ? "unreached" : "bystander" });
    Object.assign(byName.get(name), { across, height, fan: null });
  }
  const inTree = new Set(edges.flatMap(({ from, to }) => [[from.name, to.name], [to.name, from.name]]).map((pair) => JSON.stringify(pair)));
  const links = network.edges.filter((pair) => !inTree.has(JSON.stringify(pair))).map(([from, to]) => ({ from: byName.get(from), to: byName.get(to), kind: "link", arrives: -Infinity }));
  const placed = [...byName.values()].filter((node) => "across" in node).reverse();
  const note = [
    byName.size > placed.length && `${counted(byName.size - placed.length, "node")} with no edge left out`,
    network.nodesLeftOut && `${counted(network.nodesLeftOut, "farther node")} left out`,
    network.edgesLeftOut && `${counted(network.edgesLeftOut, "weaker link")} left out`,
  ].filter(Boolean).join(" · ");
  return { title, note: note || "the whole network", message: "", nodes: placed, edges: [...links, ...edges] };
}

function drawingsFor(mode) {
  if (mode === "network") return [lens.narrowed(networkDrawing())];
  const sideBySide = () => view.trees.map((tree) => ({ ...tree, isReference: tree === referenceTree(), ...joined([tree], () => "") }));
  const drawings = (mode === "trees" ? sideBySide() : [overlayDrawing()]).map((drawing) => lens.narrowed(drawing));
  for (const node of view.plan ? drawings.flatMap((drawing) => drawing.nodes) : []) Object.assign(node, { fan: null }, view.plan.places.get(node.name));
  return otherTrees.shown ? drawings.map((drawing, side) => otherTrees.ground(drawing, side)) : drawings;
}

// The tree that sets the layout: the true one if its parents are known, or else the one that links the most.
function referenceTree() {
  return view.trees.find((tree) => tree.isTruth && tree.edges.length) ?? view.trees.reduce((best, tree) => (tree.edges.length > best.edges.length ? tree : best));
}

const drawnNames = () => new Set(view.scene.nodes.map((node) => node.name));
const isLinked = (name) => view.trees.some((tree) => tree.byName.get(name)?.alone === false);
const isSeen = ({ kind }) => kind.startsWith("observed") || kind === "undated";
const isSpreader = (node) => node.children >= 8;
const isToCome = (node) => node.at !== null && node.at > view.time;

// Name -> its node among these, or the pill that it is folded into.
const standInsAmong = (nodes) => new Map(nodes.flatMap((node) => (node.members ?? [node]).map(({ name }) => [name, node])));

function spanOf(nodes) {
  const places = nodes.map((node) => node.at).filter((at) => at !== null);
  const [first, last] = [Math.min, Math.max].map((pick) => places.reduce((best, at) => pick(best, at), places[0] ?? 0));
  return { first, last, undated: places.length < nodes.length };
}

// The node's own name comes first.
function descendantsIn(tree, name) {
  const names = tree.byName.has(name) ? [name] : [];
  for (const parent of names) for (const child of tree.children.get(parent) ?? []) names.push(child);
  return names;
}

// The names from the source down to this node.
function pathIn(tree, name) {
  const path = [];
  if (tree.byName.has(name)) for (let at = name; at !== undefined; at = tree.parents.get(at)) path.push(at);
  return path.reverse();
}

function kindOf(name) {
  const drawn = view.trees.findLast((tree) => tree.byName.has(name));
  if (drawn) return drawn.byName.get(name).kind;
  if (otherTrees.guests().some((guest) => guest.name === name)) return trueTree() ? "wrong" : "inferred";
  return view.scene.unreached.includes(name) ? "unreached" : "bystander";
}
