// Fans of leaves that the layout squeezed are drawn as one counted pill, until zooming gives them room.

const PILL = { width: 32, height: 17 };
const ROOM_TO_UNFOLD = 5;

const isSqueezed = (node, frame) => node.fan !== null && node.room * frame.high < ROOM_TO_UNFOLD;

// A pill is as high as its leaves' room, so that a big fan looks big.
const pillHeight = (members, frame) => Math.max(PILL.height, (members.at(-1).height - members[0].height) * frame.high - 3);

// One pill a fan, or one for several fans whose pills would overlap.
function pillsFor(leaves, frame) {
  const middle = (members) => (members[0].height + members.at(-1).height) / 2;
  const downwards = leaves.toSorted((a, b) => a.at - b.at || a.height - b.height);
  const pills = [];
  for (const fan of groupBy(downwards, (node) => node.fan).values()) {
    const last = pills.at(-1);
    const overlaps = last?.at === fan[0].at && (middle(fan) - last.height) * frame.high < (pillHeight(fan, frame) + pillHeight(last.members, frame)) / 2 + 1;
    const members = overlaps ? [...pills.pop().members, ...fan] : fan;
    pills.push({ members, at: fan[0].at, room: fan[0].room, height: middle(members) });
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

// The edges into a big fan, as one band that widens to its pill.
function drawFan(ctx, { from, to, kind }) {
  const [end, middle, half] = [to.x - PILL.width / 2 + 2, (from.x + to.x) / 2, to.tall / 2 - 1];
  ctx.beginPath();
  ctx.moveTo(from.x, from.y);
  ctx.bezierCurveTo(middle, from.y, middle, to.y - half, end, to.y - half);
  ctx.lineTo(end, to.y + half);
  ctx.bezierCurveTo(middle, to.y + half, middle, from.y, from.x, from.y);
  ctx.fillStyle = `${edgeStyle({ kind }).colour}2b`;
  ctx.fill();
}

// The count, above a bar that shows the mix of kinds, or of the groups that are coloured.
function drawPill(ctx, { x, y, members, tall }) {
  const [left, top] = [x - PILL.width / 2, y - tall / 2];
  ctx.save();
  ctx.beginPath();
  ctx.roundRect(left, top, PILL.width, tall, 4);
  Object.assign(ctx, { fillStyle: colours.paper, strokeStyle: colours.soft, lineWidth: 1 });
  ctx.fill();
  ctx.stroke();
  ctx.clip();
  let start = left;
  for (const [colour, { length }] of groupBy(lens.inColourOrder(members), ({ name, kind }) => lens.colourOf(name) ?? colours[NODE_KINDS[kind].colour])) {
    const width = (PILL.width * length) / members.length;
    ctx.fillStyle = `${colour}24`;
    ctx.fillRect(start, top, width, tall);
    ctx.fillStyle = colour;
    ctx.fillRect(start, top + tall - 4, width, 4);
    start += width;
  }
  Object.assign(ctx, { fillStyle: colours.ink, font: font(11.5, 650), textAlign: "center", textBaseline: "middle" });
  ctx.fillText(`+${members.length}`, x, y - 1);
  ctx.restore();
}
