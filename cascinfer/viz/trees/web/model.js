// The scene that Python sent (viz/trees/scene.py), as drawings: nodes, and edges that point at them.

const view = {
  scene: null,
  // One a panel of the scene.
  trees: [],
  facts: new Map(),
  mode: "trees",
  selected: null,
  hovered: null,
  // The step that playback has reached; it is fractional while edges grow.
  time: Infinity,
  panels: [],
};

function readTrees(scene) {
  return scene.panels.map((heading, side) => {
    const nodes = scene.nodes.filter((node) => node.panel === side);
    const byName = new Map(nodes.map((node) => [node.name, node]));
    const edges = scene.edges.filter((edge) => edge.panel === side);
    const parents = new Map(edges.map((edge) => [edge.to, edge.from]));
    return { ...heading, ...joined([{ nodes, edges, byName }], () => ""), byName, parents };
  });
}

// Copy the trees into one drawing, in which nodes of one name and one placeOf() are a single node.
function joined(trees, placeOf) {
  const nodes = new Map();
  const edges = new Map();
  const keyOf = (node) => `${placeOf(node)} ${node.name}`;
  for (const tree of trees) {
    for (const node of tree.nodes) nodes.set(keyOf(node), Object.assign(nodes.get(keyOf(node)) ?? {}, node));
    for (const edge of tree.edges) {
      const [from, to] = [edge.from, edge.to].map((end) => keyOf(tree.byName.get(end.name ?? end)));
      const step = tree.byName.get(edge.to.name ?? edge.to).step;
      edges.set(JSON.stringify([from, to]), { ...edge, step, from: nodes.get(from), to: nodes.get(to) });
    }
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()] };
}

function overlayDrawing() {
  const title = "True and inferred together";
  return { title, note: "", message: view.trees.at(-1).message, ...joined(view.trees, (node) => node.step) };
}

function networkDrawing() {
  const { network, unreached } = view.scene;
  const title = "The cascade in its network";
  if (!network) return { title, note: "", message: "Laying out the network…", nodes: [], edges: [] };
  const { nodes, edges } = joined(view.trees, () => "");
  const byName = new Map(nodes.map((node) => [node.name, node]));
  for (const [name, across, height] of network.points) {
    if (!byName.has(name)) byName.set(name, { name, step: -1, kind: unreached.includes(name) ? "unreached" : "bystander" });
    Object.assign(byName.get(name), { across, height, fan: null });
  }
  const inTree = new Set(edges.flatMap(({ from, to }) => [[from.name, to.name], [to.name, from.name]]).map((pair) => JSON.stringify(pair)));
  const links = network.edges.filter((pair) => !inTree.has(JSON.stringify(pair))).map(([from, to]) => ({ from: byName.get(from), to: byName.get(to), kind: "link", step: -1 }));
  const note = [
    network.nodesLeftOut && `${counted(network.nodesLeftOut, "farther node")} left out`,
    network.edgesLeftOut && `${counted(network.edgesLeftOut, "weaker link")} left out`,
  ].filter(Boolean).join(" · ");
  return { title, note: note || "the whole network", message: "", nodes: [...byName.values()].reverse(), edges: [...links, ...edges] };
}

function drawingsFor(mode) {
  if (mode === "trees") return view.trees;
  return [mode === "overlay" ? overlayDrawing() : networkDrawing()];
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
  return view.scene.unreached.includes(name) ? "unreached" : "bystander";
}
