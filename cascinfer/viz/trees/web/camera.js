// The one camera that all panels share. Zooming spreads nodes apart and leaves their size nearly alone.

const MARGIN = { top: 30, bottom: 10, side: 10 };
const ROOMY_COLUMN = 130;
// Right of the axis, for nodes with no place on it.
const GUTTER = { width: 56, padding: 5 };

const camera = {
  zoom: 1,
  // The point at the panel's top left, as shares of the whole picture.
  left: 0,
  top: 0,
  // The first step or tick, and the number across; fractional while they glide to new ones.
  first: 0,
  columns: 1,

  reset() {
    Object.assign(this, { zoom: 1, left: 0, top: 0 });
  },

  // The picture's size and origin in a panel's pixels.
  frame({ width, height }) {
    const layered = view.mode !== "network";
    const { columns } = this;
    const [side, top, bottom] = layered ? [MARGIN.side, MARGIN.top, MARGIN.bottom] : [Math.min(60, width / 12), 20, 22];
    const seenWidth = Math.max(1, width - 2 * side);
    const seenHeight = Math.max(1, height - top - bottom);
    // Steps stop spreading once names fit between them.
    const byStep = clamp((ROOMY_COLUMN * columns) / seenWidth, 1, 1 + (this.zoom - 1) * (columns > 12 ? 1 : 0.12));
    const stretch = !layered ? this.zoom : view.scene.axis ? this.zoom ** 0.6 : byStep;
    const [wide, high] = [seenWidth * stretch, seenHeight * this.zoom];
    // There is room after the last column for its names, and before the first date for the introductions' marks.
    const gutter = view.span.undated ? GUTTER.width + 2 * GUTTER.padding - 4 : 0;
    const [before, after] = [layered && view.scene.axis ? 20 : 0, gutter ? gutter + 24 : Math.min(60, seenWidth / 8)];
    const column = Math.max(1e-3, Math.min((wide - before - gutter) / columns, (wide - before - after) / Math.max(0.5, columns - 0.5)));
    const left = side - this.left * wide;
    return { layered, wide, high, column, seenWidth, seenHeight, x: left + before, y: top - this.top * high, gutter: left + wide - gutter };
  },

  pan(panel, dx, dy) {
    const { wide, high, seenWidth, seenHeight } = this.frame(panel);
    this.left = clamp(this.left - dx / wide, 0, 1 - seenWidth / wide);
    this.top = clamp(this.top - dy / high, 0, 1 - seenHeight / high);
  },

  // Zoom so that what is under the point stays there.
  zoomBy(panel, factor, { x, y } = { x: panel.width / 2, y: panel.height / 2 }) {
    const before = this.frame(panel);
    this.zoom = clamp(this.zoom * factor, 1, 400);
    const after = this.frame(panel);
    const dx = x - after.x - ((x - before.x) / before.wide) * after.wide;
    this.pan(panel, dx, y - after.y - ((y - before.y) / before.high) * after.high);
  },
};

const stepX = (frame, step) => frame.x + (step - camera.first + 0.5) * frame.column;

const isTiny = () => !view.plan && view.scene.referenceSize <= 10;

// It depends on the reference tree alone, so that σ and the solver do not change it.
function nodeRadius(frame) {
  if (!frame.layered) return clamp(0.12 * Math.sqrt((frame.wide * frame.high) / (view.scene.network?.points.length ?? 1)), 3, 9);
  if (view.plan) return clamp(view.plan.row * frame.high * 0.46, view.plan.places.size > 1200 && camera.zoom < 2 ? 2 : 2.8, clamp(frame.wide / 80, 4.6, 7.5));
  const room = view.scene.tightest * frame.high;
  return Math.min(clamp(room * 0.36, room < 3 ? 2.6 : 4.2, isTiny() ? 12 : clamp(frame.seenHeight / 65, 8, 12)), Math.max(2.6, frame.column * 0.2));
}

// A node's area grows with its children. An unlinked one is no bigger than its room.
function sizeOf(node, frame, radius) {
  if (node.dot) return clamp(node.room * frame.high * 0.52, 1.5, radius);
  if (node.fan !== null && !node.outOfFold) return clamp(node.room * frame.high * 0.8, 2.6, radius);
  const growth = Math.min(1.5, 0.47 * radius) * Math.sqrt(Math.max(0, node.children - 1));
  return Math.max(radius * (node.source ? 1.2 : 1), Math.min(radius + 11, 0.72 * radius + growth));
}

// In a tree other than the reference, a node with another date may land on its neighbour. It then steps aside.
function separate(nodes, radius) {
  const reach = (node) => radius * (node.sure === undefined ? 0.9 : 1.35);
  const cells = new Map();
  const around = ({ x }) => [-1, 0, 1].flatMap((offset) => cells.get(Math.floor(x / (3 * radius)) + offset) ?? []);
  for (const node of nodes.filter(({ dot, guest }) => !dot && !guest).sort((a, b) => isSeen(b) - isSeen(a))) {
    const near = around(node);
    const free = (shift) => near.every((other) => Math.hypot(other.x - node.x, other.y - node.y - shift) > reach(node) + reach(other));
    node.y += [0, -1, 1, -2, 2, -2.8, 2.8].map((radii) => radii * radius).find(free) ?? 0;
    const cell = Math.floor(node.x / (3 * radius));
    if (!cells.has(cell)) cells.set(cell, []);
    cells.get(cell).push(node);
  }
}

// Nodes with too little room take turns in up to three lanes within their step's column.
function placeNode(node, frame, radius) {
  node.y = frame.y + node.height * frame.high;
  node.radius = node.members ? radius : sizeOf(node, frame, radius);
  if (!frame.layered) {
    node.x = frame.x + node.across * frame.wide;
    return;
  }
  if (view.plan) {
    node.x = node.at === null ? frame.gutter + GUTTER.padding + (node.inGutter ?? 0.5) * GUTTER.width : stepX(frame, node.at + (node.nudge ?? 0));
    return;
  }
  const lanesFor = (room) => clamp(Math.ceil((2.1 * radius) / (room * frame.high)), 1, 3);
  const lanes = lanesFor(node.room);
  const laneWidth = Math.min(2.1 * radius, frame.column / 6);
  let lane = (node.rank % lanes) - (lanes - 1) / 2;
  if (node.rank === null) lane = lanes > 1 ? -(lanesFor(view.scene.tightest) + 1.5) / 2 : 0;
  if (node.members) [lane, node.tall] = [0, pillHeight(node.members, frame)];
  node.x = stepX(frame, node.at) + (node.outOfFold ? -PILL.width / 2 - radius - 2 : lane * laneWidth);
}
