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

function shortName(name) {
  const letters = [...name];
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : name;
}

// A leaf's name goes to its right. A parent's edges leave that way, so its name prefers to stand above.
function boxesAround(node, width, height, radius) {
  const gap = radius * (node.sure === undefined && node.step ? 1.15 : 1.4) + (node.name === view.selected ? 9 : 2.5);
  const box = (x, y, clearance = {}) => ({ left: x, top: y, width, height, ...clearance });
  const right = box(node.x + gap, node.y - height / 2, { after: 5, beside: true });
  const left = box(node.x - gap - width, node.y - height / 2, { before: 7 });
  const above = box(Math.max(4, node.x - width / 2), node.y - gap - height + 1, { over: 5, before: 3, after: 3 });
  const below = box(Math.max(4, node.x - width / 2), node.y + gap - 1, { under: 11, before: 3, after: 3 });
  return node.childCount ? [above, below, left, right] : [right, left, above, below];
}

// A name must stand clear of whatever is on its far side, or it would seem to belong there.
function withClearance({ left, top, width, height, before = 0, after = 0, over = 0, under = 0 }) {
  return { left: left - before, top: top + 1 - over, width: width + before + after, height: height - 2 + over + under };
}

// Returns the labels that fit, and how many nodes on screen went without. Path nodes come first.
function placeLabels(ctx, panel, path) {
  const { width, height, radius, frame } = panel;
  const size = clamp(radius * 0.7 + 7.7, 11.5, 17);
  const ceiling = frame.layered ? MARGIN.top - 8 : 0;
  const onScreen = panel.nodes.filter((node) => node.x > 0 && node.x < width && node.y > ceiling && node.y < height);
  const [taken, crossed] = [new Occupancy(width, height), new Occupancy(width, height)];
  for (const { x, y, members, kind } of onScreen) {
    const [wide, high] = members ? [PILL.width, PILL.height] : [1.7 * radius, 1.7 * radius];
    if (kind !== "bystander") taken.take({ left: x - wide / 2, top: y - high / 2, width: wide, height: high });
  }
  for (const edge of panel.edges) if (edge.kind !== "link") crossed.takeEdge(edge, frame.layered);
  const fits = (box) =>
    box.left > 1 && box.left + box.width < width - 1 && box.top >= ceiling && box.top + box.height < height && taken.isFree(withClearance(box));
  const rank = (node) => importance(node) + (path.has(node.name) ? 1e9 : 0);
  const named = onScreen.filter((node) => !node.members).sort((a, b) => rank(b) - rank(a));
  const crowded = named.length > (width * height) / (frame.layered && frame.column < 60 ? 5000 : 3200);
  const labels = [];
  for (const node of named.slice(0, 500)) {
    const minor = node.kind === "bystander" && !path.has(node.name);
    const label = { node, text: shortName(node.name), font: font(minor ? 11.5 : size, node.step === 0 ? 700 : node.childCount ? 550 : 400) };
    ctx.font = label.font;
    const boxes = boxesAround(node, ctx.measureText(label.text).width, size, radius);
    const cramped = frame.layered && node.room * frame.high < 2.1 * radius;
    const hub = node.childCount > 3 && (!frame.layered || node.room * frame.high > 0.9 * size);
    const key = node.step === 0 || path.has(node.name) || hub;
    // In a crowd, names that merely fit would bury the edges, or stand beside the wrong node.
    const strict = minor || (!key && (crowded || cramped));
    const options = (strict && frame.layered && node.room * frame.high < 26 ? boxes.filter((box) => box.beside) : boxes).filter(fits);
    label.box = options.find((box) => crossed.isFree(box)) ?? (strict ? null : options[0]);
    if (!label.box || (minor && named.length > (width * height) / 9000)) continue;
    taken.take(withClearance(cramped ? { ...label.box, over: 5, under: 5 } : label.box));
    labels.push(label);
  }
  return { labels, unnamed: named.length - labels.length };
}

function importance(node) {
  if (node.name === view.selected) return 1e8;
  if (node.kind === "bystander") return -1;
  return (node.step === 0) * 1e6 + node.childCount * 2 + (node.kind !== "observed" && node.kind !== "missed");
}

// All halos come first, so that none cuts into a neighbouring name.
function drawLabels(ctx, labels) {
  Object.assign(ctx, { textAlign: "left", textBaseline: "middle", lineJoin: "round", lineWidth: 3.5, strokeStyle: colours.paper });
  for (const paint of ["strokeText", "fillText"]) {
    for (const { node, text, font: labelFont, box } of labels.filter((label) => label.node.step <= view.time)) {
      const quiet = ["missed", "hidden", "bystander"].includes(node.kind) && node.name !== view.selected;
      Object.assign(ctx, { font: labelFont, fillStyle: quiet ? colours.soft : colours.ink });
      ctx[paint](text, box.left, box.top + box.height / 2 + 0.5);
    }
  }
}

// A small tree has room to show the probability on each edge.
function drawEdgeProbability(ctx, edge, curved) {
  const { x, y } = pointOnEdge(edge.from, edge.to, curved, 0.5);
  const text = `${Number(edge.probability.toPrecision(2))}`;
  Object.assign(ctx, { font: font(13), textAlign: "center", textBaseline: "middle", strokeStyle: colours.line, lineWidth: 1 });
  const width = ctx.measureText(text).width + 10;
  ctx.beginPath();
  ctx.roundRect(x - width / 2, y - 9, width, 18, 9);
  ctx.fillStyle = colours.paper;
  ctx.fill();
  ctx.stroke();
  ctx.fillStyle = colours.soft;
  ctx.fillText(text, x, y + 0.5);
}
