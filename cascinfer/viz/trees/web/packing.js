// Packing a forest into as few rows as it needs, given each node's column. A row is as high as a node.

// The heights that a subtree takes in each column, measured from its root.
class Outline {
  constructor(columns) {
    this.top = new Float32Array(columns).fill(Infinity);
    this.bottom = new Float32Array(columns).fill(-Infinity);
  }

  cover(first, last, top, bottom) {
    for (let column = Math.max(0, first); column <= Math.min(last, this.top.length - 1); column++) {
      this.top[column] = Math.min(this.top[column], top);
      this.bottom[column] = Math.max(this.bottom[column], bottom);
    }
  }

  add(other, shift) {
    other.top.forEach((top, column) => {
      this.top[column] = Math.min(this.top[column], top + shift);
      this.bottom[column] = Math.max(this.bottom[column], other.bottom[column] + shift);
    });
  }

  // How far the other must move down to lie wholly below this one; -Infinity if they share no column.
  clearance(other) {
    return this.bottom.reduce((most, bottom, column) => Math.max(most, bottom - other.top[column]), -Infinity);
  }

  extent() {
    return { top: Math.min(...this.top), bottom: Math.max(...this.bottom) };
  }
}

// Later children lie inside earlier ones, by turns above and below. That way no edge crosses another.
function arrangeChildren(node, columns, { nameWidth, edgeHeight }) {
  const own = new Outline(columns);
  const half = 0.5 + 0.12 * Math.sqrt(Math.max(0, node.children - 1));
  own.cover(node.column - 1, node.column + (node.below.length ? 0 : nameWidth), -half, half);
  const nameSide = node.below.length ? Math.floor(nameWidth / 2) : 0;
  if (nameSide) own.cover(node.column - nameSide, node.column + Math.min(1, nameSide), -half - 0.8, half);
  const children = node.below.toSorted((a, b) => b.at - a.at || b.size - a.size);
  const apart = children.every((child) => child.column > node.column + 2);
  const all = new Outline(columns);
  // A child on its parent's date must leave the edge between them in sight.
  if (!apart) for (const shift of [-edgeHeight, edgeHeight]) all.add(own, shift);
  for (const child of children) {
    const ends = [node.column + 2, child.column];
    child.outline.cover(Math.min(...ends), Math.max(...ends), -edgeHeight / 2, edgeHeight / 2);
    const [down, up] = [all.clearance(child.outline), child.outline.clearance(all)];
    child.shift = down === -Infinity ? 0 : up <= down ? -Math.max(0, up) : Math.max(0, down);
    all.add(child.outline, child.shift);
    child.outline = null;
  }
  const middle = apart && children.length && children.length % 2 === 0 ? children[1].shift / 2 : 0;
  for (const child of children) child.shift -= middle;
  own.add(all, -middle);
  node.outline = own;
  node.size = children.reduce((sum, child) => sum + child.size, 1);
}

// The place nearest to the middle where the box is clear of the others.
function freeTop({ rows }, others, gap) {
  const wanted = -rows / 2;
  let [best, from] = [Infinity, -Infinity];
  for (const other of [...others.sort((a, b) => a.top - b.top), { top: Infinity, rows: 0 }]) {
    const to = other.top - gap - rows;
    if (to >= from - 1e-6 && Math.abs(clamp(wanted, from, to) - wanted) <= Math.abs(best - wanted)) best = clamp(wanted, from, to);
    from = Math.max(from, other.top + other.rows + gap);
  }
  return best;
}

// Takes nodes as { column, at, children: their number, below: [children] }, and gives each a row. Returns a box for each tree.
function packForest(roots, columns, spacing, gap) {
  const boxes = roots.map((root) => {
    const members = [root];
    for (const node of members) for (const child of node.below) members.push(child);
    for (const node of members.toReversed()) arrangeChildren(node, columns, spacing);
    const { top, bottom } = root.outline.extent();
    const [first, last] = [root.outline.top.findIndex(Number.isFinite), root.outline.top.findLastIndex(Number.isFinite)];
    return { root, members, first: first - 2 * Math.sign(gap), last, rise: -top, rows: bottom - top };
  });
  const placed = [];
  for (const box of boxes.sort((a, b) => b.members.length - a.members.length || a.root.at - b.root.at)) {
    box.top = freeTop(box, placed.filter(({ first, last }) => first <= box.last && last >= box.first), gap);
    placed.push(box);
  }
  const highest = boxes.reduce((least, box) => Math.min(least, box.top), 0);
  for (const box of boxes) {
    box.top -= highest;
    box.root.row = box.top + box.rise;
    for (const node of box.members) for (const child of node.below) child.row = node.row + child.shift;
  }
  return boxes;
}

// Give a node the free row nearest to the wanted one, or else the least crowded.
function squeezeIn(node, wanted, others, rows, { nameWidth }) {
  const [reach, ample] = nameWidth ? [nameWidth / 2, 1.6] : [2, 1];
  const near = others.filter((other) => other.columns.some((column) => Math.abs(column - node.column) <= reach)).map((other) => other.row);
  let [best, widest] = [wanted, -1];
  for (let attempt = 0; attempt < 60 && widest < ample - 0.05; attempt++) {
    const row = clamp(wanted + (attempt % 2 ? -0.4 : 0.4) * Math.ceil(attempt / 2), 0.5, rows - 0.5);
    const room = near.reduce((least, other) => Math.min(least, Math.abs(other - row)), ample);
    if (room > widest + 0.05) [best, widest] = [row, room];
  }
  node.row = best;
}
