// The legend, with a count for every kind in the drawings.

const legendKey = (label, help, width, draw) => ({ label, help, count: "", width, draw });

// Returns [{ heading, entries: [{ label, count, help, width, draw(ctx, x, y) }] }].
function legendGroups() {
  if (otherTrees.shown) return drawsLegend();
  const compared = view.trees.length === 2 && !view.trees[0].isTruth;
  const drawings = (compared ? view.trees : [view.mode === "network" && view.scene.network ? networkDrawing() : joined(view.trees, () => "")]).map((one) => lens.narrowed(one));
  // No entry where nothing is counted.
  const entry = (label, help, sample, counts) => counts.some(Boolean) && { label, help, count: counts.map((count) => count.toLocaleString("en")).join(" | "), ...sample };
  const tally = (part, holds, within = drawings) => within.map((drawing) => drawing[part].filter(holds).length);
  const nodeCounts = (kind) => (kind === "unreached" ? drawings.map(() => view.scene.unreached.length) : tally("nodes", (node) => node.kind === kind));
  const shown = view.panels.flatMap((panel) => panel.drawing?.nodes ?? []);
  const nodes = [
    ...Object.entries(NODE_KINDS).map(([kind, { label }]) => entry(label, kindHelp(kind), nodeSample(kind, lens.colour && colours.soft), nodeCounts(kind))),
    entry("Introduction", OUTSIDE_WORDS, INTRODUCTION_SAMPLE, tally("nodes", (node) => node.introduction && lens.holds(node.name), view.trees)),
    shown.some(isSpreader) && legendKey("Bigger: more children (how many)", "A node grows with the number that it passed the cascade to", 22, drawSizeSample),
  ];
  const edges = [
    ...Object.entries(EDGE_KINDS).map(([kind, { label, help }]) => entry(label, help, edgeSample(kind), tally("edges", (edge) => edge.kind === kind && !(edge.standing && kind === "inferred")))),
    ...Object.entries(STANDINGS).map(([standing, { label, help }]) => entry(label, help, standingSample(standing), tally("edges", (edge) => edge.standing === standing))),
    corrections.changed.size > 0 && legendKey("Changed", "New since the last correction", 24, (ctx, x, y) => drawChange(ctx, { x: x - 7, y }, { x: x + 7, y }, false)),
    messageKey(),
    shown.some((node) => "sure" in node)
      ? legendKey("Fuller, thicker: surer", "The fuller a node's ring and the thicker an edge, the likelier it is to have happened", 34, drawSurenessSample)
      : lens.hasDoubts() && legendKey("Thicker: surer", "The thicker an edge, the likelier it is to have happened", 24, edgeSample("true", 1).draw),
    isTiny() && view.scene.edges.length > 0 && legendKey("Chance of passing it on", "The edge's probability in the graph", 30, (ctx, x, y) =>
      drawEdgeProbability(ctx, { from: { x, y }, to: { x, y }, probability: 0.5 }, false)),
  ];
  const groups = lens.colourGroups.map(({ label, colour, names }) => {
    const counting = entry(shortName(label, 40), label, nodeSample("observed", colour), tally("nodes", (node) => names.has(node.name)));
    // A group's name may itself be a number.
    return counting && { ...counting, label: `${counting.label} (${counting.count})`, count: "" };
  });
  return headed(groups, nodes, edges);
}

// It has no counts: they would change its length from draw to draw, and with that the room for the trees.
function drawsLegend() {
  const shown = new Set(view.panels.flatMap((panel) => panel.drawing?.nodes ?? []).map((node) => node.kind));
  const plain = (label, help, { width, draw }) => legendKey(label, help, width, draw);
  const nodes = Object.keys(NODE_KINDS).filter((kind) => shown.has(kind)).map((kind) => plain(NODE_KINDS[kind].label, kindHelp(kind), nodeSample(kind, lens.colour && colours.soft)));
  const kinds = trueTree()?.edges.length ? ["true", "right", "wrong"] : ["inferred"];
  const standings = new Set(view.scene.edges.map((edge) => edge.standing).filter(Boolean));
  const edges = [
    ...kinds.map((kind) => plain(EDGE_KINDS[kind].label, EDGE_KINDS[kind].help, edgeSample(kind))),
    ...[...standings].map((standing) => plain(STANDINGS[standing].label, STANDINGS[standing].help, standingSample(standing))),
    plain("What is sure stands still; what is doubtful flickers", "The thicker an edge, the more of these trees hold it", { width: 0, draw() {} }),
  ];
  const groups = lens.colourGroups.map(({ label, colour }) => plain(shortName(label, 40), label, nodeSample("observed", colour)));
  return headed(groups, [...nodes, view.scene.axis && plain("Introduction", OUTSIDE_WORDS, INTRODUCTION_SAMPLE)], edges);
}

function headed(groups, nodes, edges) {
  return [[lens.colour, groups], ["Nodes", nodes], ["Edges", edges]].map(([heading, entries]) => ({ heading, entries: entries.filter(Boolean) })).filter((group) => group.entries.length);
}

const standingSample = (standing) => ({
  width: 26,
  draw(ctx, x, y) {
    strokeEdge(ctx, { x: x - 12, y }, { x: x + 12, y }, edgeStyle({ kind: "inferred", standing }), false);
    drawStanding(ctx, { x, y }, standing, 1);
  },
});

const nodeSample = (kind, tint) => ({ width: 17, draw: (ctx, x, y) => drawGlyph(ctx, { kind, x, y }, 6, tint) });

const edgeSample = (kind, sure) => ({
  width: 24,
  draw: (ctx, x, y) => strokeEdge(ctx, { x: x - 10, y }, { x: x + 10, y }, edgeStyle({ kind, sure }, 1.2), false),
});

const INTRODUCTION_SAMPLE = { width: 24, draw: drawIntroductionSample };

function drawIntroductionSample(ctx, x, y) {
  drawIntroduction(ctx, { x: x + 6, y }, 5);
  drawGlyph(ctx, { kind: "observed", x: x + 6, y }, 5, colours.soft);
}

function drawSizeSample(ctx, x, y) {
  for (const [across, radius] of [[-7, 3], [3.5, 7]]) drawGlyph(ctx, { kind: "observed", x: x + across, y }, radius, colours.soft);
}

function drawSurenessSample(ctx, x, y) {
  edgeSample("true", 1).draw(ctx, x - 4, y);
  drawGauge(ctx, x + 8, y, 6.5, 0.7, colours.soft);
}

function sampleImage({ width, draw }) {
  const ctx = new SvgContext(width, 20);
  draw(ctx, width / 2, 10);
  ctx.root.ariaHidden = true;
  return ctx.root;
}

const legendEntry = (shown) => element("span", { className: "entry", title: shown.help ?? "" }, sampleImage(shown), `${shown.label} `, element("b", {}, shown.count));

function showLegend() {
  const group = ({ heading, entries }) => element("div", {}, element("span", { className: "heading" }, shortName(heading, 30)), entries.map(legendEntry));
  $("#legend").replaceChildren(...legendGroups().map(group));
}
