// The legend, with a count for every kind in the drawings.

// Returns [{ heading, entries: [{ label, count, help, width, draw(ctx, x, y) }] }].
function legendGroups() {
  const compared = view.trees.length === 2 && !view.trees[0].isTruth;
  const drawings = compared ? view.trees : [view.mode === "network" && view.scene.network ? networkDrawing() : joined(view.trees, () => "")];
  const entries = (part, kinds, sample) =>
    Object.entries(kinds).flatMap(([kind, { label, help }]) => {
      const counts = drawings.map((drawing) => drawing[part].filter((item) => item.kind === kind).length);
      if (kind === "unreached") counts.fill(view.scene.unreached.length);
      return counts.some(Boolean) ? [{ label, help, count: counts.map((count) => count.toLocaleString("en")).join(" | "), ...sample(kind) }] : [];
    });
  const groups = [
    { heading: "Nodes", entries: entries("nodes", NODE_KINDS, nodeSample) },
    { heading: "Edges", entries: entries("edges", EDGE_KINDS, edgeSample) },
  ];
  if (view.scene.edges.some((edge) => "sure" in edge)) {
    const draw = (ctx, x, y) => {
      edgeSample("true", 1).draw(ctx, x - 4, y);
      drawGauge(ctx, x + 8, y, 6.5, 0.7, colours.soft);
    };
    const help = "The fuller a node's ring and the thicker an edge, the surer the solver is of it";
    groups[1].entries.push({ label: "Fuller, thicker: surer", help, count: "", width: 34, draw });
  }
  if (isTiny() && view.scene.edges.length) {
    const draw = (ctx, x, y) => drawEdgeProbability(ctx, { from: { x, y }, to: { x, y }, probability: 0.5 }, false);
    groups[1].entries.push({ label: "Chance of passing it on", help: "The edge's probability in the graph", count: "", width: 30, draw });
  }
  return groups.filter((group) => group.entries.length);
}

const nodeSample = (kind) => ({ width: 17, draw: (ctx, x, y) => drawGlyph(ctx, kind, x, y, 6) });

const edgeSample = (kind, sure) => ({
  width: 24,
  draw: (ctx, x, y) => strokeEdge(ctx, { x: x - 10, y }, { x: x + 10, y }, edgeStyle({ kind, sure }, 1.2), false),
});

function sampleCanvas({ width, draw }) {
  const scale = Math.max(2, devicePixelRatio);
  const canvas = element("canvas", { width: width * scale, height: 20 * scale, style: `width: ${width}px; height: 20px` });
  const ctx = canvas.getContext("2d");
  ctx.scale(scale, scale);
  draw(ctx, width / 2, 10);
  return canvas;
}

function showLegend() {
  const entry = (shown) => element("span", { className: "entry", title: shown.help }, sampleCanvas(shown), `${shown.label} `, element("b", {}, shown.count));
  const group = ({ heading, entries }) => element("div", {}, element("span", { className: "heading" }, heading), entries.map(entry));
  $("#legend").replaceChildren(...legendGroups().map(group));
}
