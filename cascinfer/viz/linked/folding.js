// Fans of leaves that the layout squeezed are drawn as one counted pill, until zooming gives them room.

const ROOM_TO_UNFOLD = 7;

const isSqueezed = (node, frame) => node.fan !== null && node.room * frame.high < ROOM_TO_UNFOLD;

function folded(drawing, frame) {
  const parents = new Set(drawing.edges.map((edge) => edge.from));
  const squeezed = drawing.nodes.filter((node) => isSqueezed(node, frame));
  const pillOf = new Map();
  for (const node of drawing.nodes) node.outOfFold = false;
  for (const fan of groupBy(squeezed, (node) => `${node.step} ${node.fan}`).values()) {
    for (const node of fan) node.outOfFold = parents.has(node) || node.name === view.selected;
    const members = fan.filter((node) => !node.outOfFold);
    if (members.length < 2) continue;
    const heights = members.map((node) => node.height);
    const pill = { members, step: fan[0].step, room: fan[0].room, height: (Math.min(...heights) + Math.max(...heights)) / 2 };
    for (const member of members) pillOf.set(member, pill);
  }
  const bundled = groupBy(drawing.edges.filter((edge) => pillOf.has(edge.to)), (edge) => pillOf.get(edge.to));
  const bundles = [...bundled].flatMap(([pill, edges]) =>
    [...groupBy(edges, (edge) => `${edge.kind} ${edge.from.name}`).values()].map(([edge]) => ({ ...edge, to: pill })));
  return {
    nodes: [...drawing.nodes.filter((node) => !pillOf.has(node)), ...bundled.keys(), ...new Set([...pillOf.values()].filter((pill) => !bundled.has(pill)))],
    edges: [...drawing.edges.filter((edge) => !pillOf.has(edge.to)), ...bundles],
    foldedCount: pillOf.size,
  };
}

const PILL = { width: 32, height: 17 };

function kindCounts(items, kinds) {
  const groups = groupBy(items, (item) => item.kind);
  return Object.keys(kinds).filter((kind) => groups.has(kind)).map((kind) => [kind, groups.get(kind).length]);
}

// The count, above a bar that shows the mix of kinds.
function drawPill(ctx, { x, y, members }) {
  const [left, top] = [x - PILL.width / 2, y - PILL.height / 2];
  ctx.save();
  ctx.beginPath();
  ctx.roundRect(left, top, PILL.width, PILL.height, 4);
  Object.assign(ctx, { fillStyle: colours.paper, strokeStyle: colours.soft, lineWidth: 1 });
  ctx.fill();
  ctx.stroke();
  ctx.clip();
  let start = left;
  for (const [kind, count] of kindCounts(members, NODE_KINDS)) {
    const width = (PILL.width * count) / members.length;
    ctx.fillStyle = colours[NODE_KINDS[kind].colour];
    ctx.fillRect(start, top + PILL.height - 4, width, 4);
    start += width;
  }
  Object.assign(ctx, { fillStyle: colours.ink, font: font(11.5, 650), textAlign: "center", textBaseline: "middle" });
  ctx.fillText(`+${members.length}`, x, y - 1);
  ctx.restore();
}
