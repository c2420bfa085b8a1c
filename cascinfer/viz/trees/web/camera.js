// The one camera that all panels share. Zooming spreads nodes apart and leaves their size nearly alone.

const MARGIN = { top: 30, bottom: 10, side: 10 };
const ROOMY_COLUMN = 130;

const camera = {
  zoom: 1,
  // The point at the panel's top left, as shares of the whole picture.
  left: 0,
  top: 0,
  // The number of steps across; fractional while it glides to a new one.
  columns: 1,

  reset() {
    Object.assign(this, { zoom: 1, left: 0, top: 0 });
  },

  // The picture's size and origin in a panel's pixels.
  frame({ width, height }) {
    const layered = view.mode !== "network";
    const { columns } = this;
    const [side, top, bottom] = layered ? [MARGIN.side, MARGIN.top, MARGIN.bottom] : [60, 20, 22];
    const seenWidth = Math.max(1, width - 2 * side);
    const seenHeight = Math.max(1, height - top - bottom);
    // Steps stop spreading once names fit between them.
    const stretch = layered ? clamp((ROOMY_COLUMN * columns) / seenWidth, 1, 1 + (this.zoom - 1) * (columns > 12 ? 1 : 0.12)) : this.zoom;
    const [wide, high] = [seenWidth * stretch, seenHeight * this.zoom];
    // The last column is wider than the rest, for its names.
    const column = Math.min(wide / columns, (wide - 60) / Math.max(0.5, columns - 0.5));
    return { layered, wide, high, column, seenWidth, seenHeight, x: side - this.left * wide, y: top - this.top * high };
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

const stepX = (frame, step) => frame.x + (step + 0.5) * frame.column;

const isTiny = () => view.scene.referenceSize <= 10;

// It depends on the reference tree alone, so that σ and the solver do not change it.
function nodeRadius(frame) {
  if (!frame.layered) return clamp(0.12 * Math.sqrt((frame.wide * frame.high) / (view.scene.network?.points.length ?? 1)), 3, 9);
  const room = view.scene.tightest * frame.high;
  return Math.min(clamp(room * 0.36, room < 3 ? 2.6 : 4.2, isTiny() ? 12 : clamp(frame.seenHeight / 65, 8, 12)), Math.max(2.6, frame.column * 0.2));
}

// Nodes with too little room take turns in up to three lanes within their step's column.
function placeNode(node, frame, radius) {
  node.y = frame.y + node.height * frame.high;
  if (!frame.layered) {
    node.x = frame.x + node.across * frame.wide;
    return;
  }
  const lanesFor = (room) => clamp(Math.ceil((2.1 * radius) / (room * frame.high)), 1, 3);
  const lanes = lanesFor(node.room);
  const laneWidth = Math.min(2.1 * radius, frame.column / 6);
  let lane = (node.rank % lanes) - (lanes - 1) / 2;
  if (node.rank === null) lane = lanes > 1 ? -(lanesFor(view.scene.tightest) + 1.5) / 2 : 0;
  if (node.members) lane = 0;
  node.x = stepX(frame, node.step) + (node.outOfFold ? -PILL.width / 2 - radius - 2 : lane * laneWidth);
}
