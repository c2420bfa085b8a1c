// Fans of leaves that the layout squeezed are drawn as one counted pill, until zooming gives them room.

const PILL = { width: 32, height: 17 };
const ROOM_TO_UNFOLD = 7;

const isSqueezed = (node, frame) => node.fan !== null && node.room * frame.high < ROOM_TO_UNFOLD;

// One pill a fan, or one for several fans whose pills would overlap.
function pillsFor(leaves, frame) {
  const middle = (members) => (members[0].height + members.at(-1).height) / 2;
  const downwards = leaves.toSorted((a, b) => a.step - b.step || a.height - b.height);
  const pills = [];
  for (const fan of groupBy(downwards, (node) => node.fan).values()) {
    const last = pills.at(-1);
    const overlaps = last?.step === fan[0].step && (middle(fan) - last.height) * frame.high < PILL.height + 4;
    const members = overlaps ? [...pills.pop().members, ...fan] : fan;
    pills.push({ members, step: fan[0].step, room: fan[0].room, height: middle(members) });
  }
  return pills.filter((pill) => pill.members.length > 1);
}

function folded(drawing, frame) {
  const parents = new Set(drawing.edges.map((edge) => edge.from));
  for (const node of drawing.nodes) node.outOfFold = isSqueezed(node, frame) && (parents.has(node) || node.name === view.selected);
  const pills = pillsFor(drawing.nodes.filter((node) => isSqueezed(node, frame) && !node.outOfFold), frame);
  const pillOf = new Map(pills.flatMap((pill) => pill.members.map((member) => [member, pill])));
  const bundled = groupBy(drawing.edges.filter((edge) => pillOf.has(edge.to)), (edge) => pillOf.get(edge.to));
  const bundles = [...bundled].flatMap(([pill, edges]) =>
    [...groupBy(edges, (edge) => `${edge.kind} ${edge.from.name}`).values()].map(([edge]) => ({ ...edge, to: pill })));
  return {
    nodes: [...drawing.nodes.filter((node) => !pillOf.has(node)), ...pills],
    edges: [...drawing.edges.filter((edge) => !pillOf.has(edge.to)), ...bundles],
    foldedCount: pillOf.size,
  };
}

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
