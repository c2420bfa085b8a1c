// Names, most important first, wherever they cover no node and no other name.

const CELL = 3;
const LONGEST_NAME = 20;

class Occupancy {
  constructor(width, height) {
    this.columns = Math.ceil(width / CELL) + 1;
    this.cells = new Uint8Array(this.columns * (Math.ceil(height / CELL) + 1));
  }

  *rows({ left, top, width, height }) {
    const [first, last] = [left, left + width].map((x) => clamp(Math.round(x / CELL), 0, this.columns));
    for (let row = Math.max(0, Math.round(top / CELL)); row < Math.round((top + height) / CELL); row++) {
      yield this.cells.subarray(row * this.columns + first, row * this.columns + last);
    }
  }

  isFree(box) {
    for (const row of this.rows(box)) if (row.includes(1)) return false;
    return true;
  }

  take(box) {
    for (const row of this.rows(box)) row.fill(1);
  }

  takeEdge({ from, to }, curved) {
    const pieces = Math.min(150, Math.hypot(to.x - from.x, to.y - from.y) / (2 * CELL));
    for (let piece = 0; piece < pieces; piece++) {
      const { x, y } = pointOnEdge(from, to, curved, piece / pieces);
      if (x > 0 && x < (this.columns - 1) * CELL) this.cells[Math.floor(y / CELL) * this.columns + Math.floor(x / CELL)] = 1;
    }
  }
}

function shortName(name, longest = LONGEST_NAME) {
  const letters = [...name];
  return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : name;
}

// A leaf's name goes to its right. A parent's edges leave that way, so its name prefers to stand above.
function boxesAround(node, width, height) {
  const gap = node.radius * (node.sure === undefined ? 1.15 : 1.4) + (node.name === view.selected ? 9 : 2.5);
  const box = (x, y, clearance = {}) => ({ left: x, top: y, width, height, ...clearance });
  const right = box(node.x + gap, node.y - height / 2, { after: 5, beside: true });
  const left = box(node.x - gap - width - (node.introduction ? 11 : 0), node.y - height / 2, { before: 7 });
  const above = box(Math.max(4, node.x - width / 2), node.y - gap - height + 1, { over: 5, before: 3, after: 3 });
  const below = box(Math.max(4, node.x - width / 2), node.y + gap - 1, { under: 11, before: 3, after: 3 });
  const aslant = [above, below].map((one) => ({ ...one, left: node.x - width }));
  return node.childCount ? [above, below, left, ...aslant, ...(isSpreader(node) && view.plan ? [] : [right])] : [right, left, above, below];
}

// A name must stand clear of whatever is on its far side, or it would seem to belong there.
function withClearance({ left, top, width, height, before = 0, after = 0, over = 0, under = 0 }) {
  return { left: left - before, top: top + 1 - over, width: width + before + after, height: height - 2 + over + under };
}

const overlap = (a, b) => a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;

// Returns the labels that fit, and how many nodes on screen went without. Path nodes come first.
function placeLabels(ctx, panel, path) {
  const { width, height, radius, frame } = panel;
  const size = clamp(radius * 0.7 + 7.7, 11.5, 17);
  const ceiling = frame.layered ? MARGIN.top - 8 : 0;
  const onScreen = panel.nodes.filter((node) => node.x > 0 && node.x < width && node.y > ceiling && node.y < height);
  const [taken, crossed] = [new Occupancy(width, height), new Occupancy(width, height)];
  for (const node of onScreen) {
    const [wide, high] = node.members ? [PILL.width, node.tall] : Array(2).fill(Math.max(CELL, 1.7 * node.radius));
    if (node.kind !== "bystander" && (!node.guest || node.sure >= FREQUENT_GUEST)) taken.take({ left: node.x - wide / 2, top: node.y - high / 2, width: wide, height: high });
  }
  const labels = sectionTitles(ctx, panel);
  const written = [...labels.map((label) => label.box), ...(isTiny() ? panel.ownEdges.filter((edge) => edge.probability).map((edge) => probabilityBox(ctx, edge, frame.layered)) : [])];
  for (const edge of panel.ownEdges) if (edge.kind !== "link") crossed.takeEdge(edge, frame.layered);
  const inSight = (box) => box.left > 1 && box.left + box.width < width - 1 && box.top >= ceiling && box.top + box.height < height;
  const legible = (box) => inSight(box) && !written.some((other) => overlap(box, other));
  const fits = (box) => taken.isFree(withClearance(box)) && legible(box);
  const rank = (node) => importance(node) + (path.has(node.name) ? 1e9 : 0);
  const named = onScreen.filter((node) => !node.members && !(node.guest && node.away)).sort((a, b) => rank(b) - rank(a));
  const crowded = named.filter((node) => !node.guest).length > Math.max(32, (width * height) / (frame.layered && !view.plan && frame.column < 60 ? 5000 : 3200));
  const titles = labels.length;
  for (const node of named.slice(0, 500)) {
    const minor = node.kind === "bystander" && !path.has(node.name);
    const text = shortName(node.name) + (isSpreader(node) ? ` (${node.children.toLocaleString("en")})` : "");
    const label = { node, text, font: font(minor ? 11.5 : size, (node.source && !view.plan) || isSpreader(node) ? 700 : node.childCount ? 550 : 400) };
    ctx.font = label.font;
    const boxes = boxesAround(node, ctx.measureText(label.text).width, size);
    const cramped = frame.layered && node.room * frame.high < (view.plan ? 10 : 2.1 * radius);
    const hub = node.childCount > 3 && (!frame.layered || node.room * frame.high > 0.9 * size);
    const key = (node.source && !(view.plan && crowded)) || path.has(node.name) || hub || isSpreader(node);
    // In a crowd, names that merely fit would bury the edges, or stand beside the wrong node.
    const strict = minor || (!key && (crowded || cramped));
    if (node.dot && !key && (node.room * frame.high < 8 || node.nudge)) continue;
    const options = (strict && frame.layered && node.room * frame.high < 26 ? boxes.filter((box) => box.beside) : boxes).filter(fits);
    label.box = options.find((box) => crossed.isFree(box)) ?? (strict ? null : options[0]);
    // The selected node and the biggest spreaders are named even if that covers another node.
    if (node.name === view.selected || (isSpreader(node) && labels.length < titles + 8)) label.box ??= boxes.find(legible);
    if (!label.box || (minor && named.length > (width * height) / 9000)) continue;
    taken.take(withClearance(cramped && !view.plan ? { ...label.box, over: 5, under: 5 } : label.box));
    labels.push(label);
    written.push(label.box);
  }
  const own = (node) => node && !node.guest;
  return { labels, unnamed: named.filter(own).length - labels.filter(({ node }) => own(node)).length };
}

function importance(node) {
  if (node.name === view.selected) return 1e8;
  if (node.kind === "bystander") return -1;
  if (node.guest) return (node.sure ?? 0) - 10;
  return (node.source && !view.plan) * 1e6 + node.childCount * 2 - 2 * Boolean(node.dot) + (node.kind !== "observed" && node.kind !== "missed");
}

// All halos come first, so that none cuts into a neighbouring name.
function drawLabels(ctx, labels) {
  Object.assign(ctx, { textAlign: "left", textBaseline: "middle", lineJoin: "round", lineWidth: 3.5, strokeStyle: colours.paper });
  for (const paint of ["strokeText", "fillText"]) {
    for (const { node, text, font: labelFont, box } of labels.filter((label) => !label.node || !(isToCome(label.node) || label.node.away))) {
      const quiet = !node || (["missed", "hidden", "bystander"].includes(node.kind) && node.name !== view.selected);
      Object.assign(ctx, { font: labelFont, fillStyle: quiet ? colours.soft : colours.ink });
      ctx[paint](text, box.left, box.top + box.height / 2 + 0.5, box.width + 0.1);
    }
  }
}

// A small tree has room to show the probability on each edge.
function probabilityBox(ctx, edge, curved) {
  const { x, y } = pointOnEdge(edge.from, edge.to, curved, 0.5);
  const text = `${Number(edge.probability.toPrecision(2))}`;
  ctx.font = font(13);
  const width = ctx.measureText(text).width + 10;
  return { text, x, y, left: x - width / 2, top: y - 9, width, height: 18 };
}

function drawEdgeProbability(ctx, edge, curved) {
  const { text, x, y, left, top, width, height } = probabilityBox(ctx, edge, curved);
  Object.assign(ctx, { textAlign: "center", textBaseline: "middle", strokeStyle: colours.line, lineWidth: 1 });
  ctx.beginPath();
  ctx.roundRect(left, top, width, height, 9);
  ctx.fillStyle = colours.paper;
  ctx.fill();
  ctx.stroke();
  ctx.fillStyle = colours.soft;
  ctx.fillText(text, x, y + 0.5);
}
