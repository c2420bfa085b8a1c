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
}

function shortName(name) {
  const letters = [...name];
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : name;
}

// A leaf's name goes to its right. A parent's edges leave that way, so its name prefers to stand above.
function boxesAround(node, width, height, radius) {
  const gap = radius * (node.sure === undefined ? 1.15 : 1.45) + 2.5;
  const right = [node.x + gap, node.y - height / 2];
  const left = [node.x - gap - width, node.y - height / 2];
  const above = [node.x - width / 2, node.y - gap - height + 1];
  const below = [node.x - width / 2, node.y + gap - 1];
  const corners = node.childCount ? [above, below, left, right] : [right, left, above, below];
  return corners.map(([x, y]) => ({ left: x, top: y, width, height }));
}

// Returns the labels that fit, and how many nodes on screen went without.
function placeLabels(ctx, panel, nodes) {
  const { width, height, radius, frame } = panel;
  const size = clamp(radius * 0.7 + 7.7, 11.5, 17);
  const ceiling = frame.layered ? MARGIN.top - 8 : 0;
  const onScreen = nodes.filter((node) => node.x > 0 && node.x < width && node.y > ceiling && node.y < height);
  const occupancy = new Occupancy(width, height);
  for (const { x, y, members, kind } of onScreen) {
    const [wide, high] = members ? [PILL.width, PILL.height] : [1.7 * radius, 1.7 * radius];
    if (kind !== "bystander") occupancy.take({ left: x - wide / 2, top: y - high / 2, width: wide, height: high });
  }
  const inside = (box) => box.left > 1 && box.left + box.width < width - 1 && box.top >= ceiling && box.top + box.height < height;
  const named = onScreen.filter((node) => !node.members).sort((a, b) => importance(b) - importance(a));
  // In a crowd, names that merely fit would still bury the edges.
  const crowded = named.length > (width * height) / 2400;
  const labels = [];
  for (const node of named.slice(0, 400)) {
    const label = { node, text: shortName(node.name), font: font(size, node.step === 0 ? 700 : node.childCount ? 550 : 400) };
    ctx.font = label.font;
    const boxes = boxesAround(node, ctx.measureText(label.text).width, size, radius);
    const tries = !crowded || node.childCount > 2 || node.step === 0 ? 4 : node.childCount || node.kind === "bystander" ? 0 : 1;
    label.box = boxes.slice(0, tries).find((box) => inside(box) && occupancy.isFree(box));
    if (!label.box) continue;
    occupancy.take({ ...label.box, left: label.box.left - 2, width: label.box.width + 5 });
    labels.push(label);
  }
  return { labels, unnamed: named.length - labels.length };
}

function importance(node) {
  if (node.name === view.selected) return Infinity;
  if (node.kind === "bystander") return -1;
  return (node.step === 0) * 1e6 + node.childCount * 2 + (node.kind !== "observed" && node.kind !== "missed");
}

function drawLabel(ctx, { node, text, font: labelFont, box }) {
  const quiet = ["missed", "hidden", "bystander"].includes(node.kind) && node.name !== view.selected;
  Object.assign(ctx, { font: labelFont, textAlign: "left", textBaseline: "middle", lineJoin: "round", lineWidth: 3.5 });
  ctx.strokeStyle = colours.paper;
  ctx.fillStyle = quiet ? colours.soft : colours.ink;
  ctx.strokeText(text, box.left, box.top + box.height / 2 + 0.5);
  ctx.fillText(text, box.left, box.top + box.height / 2 + 0.5);
}
