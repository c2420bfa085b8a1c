// The layout in time, in lanes or under a filter. Python lays out the plain trees by step (viz/trees/layout.py).
// The picture is cut into sections from top to bottom. In each, the trees come first, then the unlinked nodes as dots.

const PLAN = { roomiestRow: 0.07, heading: 0.042, dotRows: 0.6, usualHeight: 480, roomyRows: 22, dotColumns: 3, mostSpread: 150 };
// The roomiest spacing is used that needs no more than its rows. Names are measured in columns, and edges in rows.
const SPACINGS = [
  { nameWidth: 9, edgeHeight: 0.7, mostRows: 36 },
  { nameWidth: 0, edgeHeight: 0.6, mostRows: 55 },
  { nameWidth: 0, edgeHeight: 0.14, mostRows: Infinity },
];

function needsPlan() {
  const { axis, nodes } = view.scene;
  const lone = view.trees.some((tree) => !tree.isTruth && tree.edges.length && tree.nodes.filter((node) => node.alone).length > 4);
  return Boolean(axis || lens.lanes || lens.focus || lone || nodes.some((node) => node.at === null));
}

// It leaves the card out, so that opening one moves no node up or down.
const planWidth = () => Math.max(200, document.body.clientWidth / (view.mode === "trees" && !isNarrow() ? view.trees.length : 1) - 100);

// Returns { places: name -> place, sections, clusters, row, rows, width }, with heights from 0 to 1.
function planLayout() {
  const width = planWidth();
  const reference = referenceTree();
  const columns = clamp(Math.round(width / 7), 36, 170);
  const nodes = new Map();
  for (const tree of [reference, ...view.trees]) {
    for (const node of tree.nodes) if (!nodes.has(node.name) && lens.holds(node.name)) nodes.set(node.name, { name: node.name, at: node.at, children: node.children, tree });
  }
  const { first, last } = spanOf([...nodes.values()].filter((node) => node.tree === reference));
  const perColumn = (last - first + 1) / columns;
  const columnOf = ({ at }) => clamp(Math.floor(((at ?? last) - first + 0.5) / perColumn), 0, columns - 1);
  // The trees may each give a node another time.
  for (const node of nodes.values()) Object.assign(node, { column: columnOf(node), columns: view.trees.flatMap((tree) => tree.byName.get(node.name) ?? []).map(columnOf) });

  const sections = sectionsOf([...nodes.values()], reference);
  let treeRows = 0;
  for (const spacing of SPACINGS.filter(({ mostRows }) => mostRows * 10 > nodes.size)) {
    treeRows = sections.reduce((rows, section) => rows + packSection(section, reference, columns + spacing.nameWidth, spacing), 0);
    if (treeRows <= spacing.mostRows) break;
  }
  const dotRows = spreadDots(sections, PLAN.roomyRows - treeRows) ?? stackDots(sections, treeRows, perColumn);

  const headed = sections.filter((section) => section.title !== null).length;
  const heading = Math.min(PLAN.heading, 0.4 / Math.max(1, headed));
  const rows = treeRows + dotRows + 0.6 * sections.length;
  const row = Math.min(PLAN.roomiestRow, (1 - heading * headed) / rows);
  const slack = (1 - heading * headed - row * rows) / sections.length;
  const plan = { places: new Map(), sections, clusters: [], row, rows: rows + 5 * headed, width };
  let top = 0;
  for (const section of sections) {
    section.top = top;
    const start = top + (section.title === null ? 0 : heading) + slack / 2 + 0.3 * row;
    const floor = start + (section.treeRows + section.dotRows) * row;
    for (const node of section.linked) plan.places.set(node.name, { height: start + node.row * row, room: row, section });
    for (const { name, rise, room, nudge, inGutter } of section.dots) {
      plan.places.set(name, { height: floor - rise * row, room: room * row, nudge, inGutter, section, dot: true });
    }
    for (const { members, top: row0, rows: high } of lens.lanes ? [] : section.boxes.filter((box) => box.members.length > 1)) {
      plan.clusters.push({ ...spanOf(members), top: start + row0 * row, bottom: start + (row0 + high) * row });
    }
    top = section.bottom = floor + slack / 2 + 0.3 * row;
  }
  return plan;
}

// A few introductions that led to nobody stand among the clusters. Many would drown them.
function sectionsOf(nodes, reference) {
  const linked = nodes.filter(({ name }) => isLinked(name));
  const lone = nodes.filter(({ name }) => !isLinked(name) && reference.byName.get(name)?.introduction);
  const inTrees = new Set(linked.length && lone.length <= Math.max(5, linked.length / 5) ? [...linked, ...lone] : linked);
  const section = (title, members) => ({ title, linked: members.filter((node) => inTrees.has(node)), dots: members.filter((node) => !inTrees.has(node)) });
  if (lens.lanes) {
    return lens.parted(lens.lanes, nodes.map((node) => node.name), MOST_LANES).map(({ label, names }) =>
      section(`${/\p{L}{3}/u.test(label) ? "" : `${lens.lanes} `}${shortName(label, 48)}`, nodes.filter((node) => names.has(node.name))));
  }
  const titled = (dots, noun, rest) => {
    const undated = dots.filter((node) => node.at === null).length;
    return section(`${counted(dots.length, noun)} ${rest}${undated ? `, ${undated.toLocaleString("en")} of them undated` : ""}`, dots);
  };
  const others = nodes.filter((node) => !inTrees.has(node) && !reference.byName.get(node.name)?.introduction);
  // Until there is a tree, nothing can be said of links.
  if (view.trees.at(-1).message && !linked.length) return [section(null, nodes)];
  const leftOut = others.some(({ name }) => (reference.byName.get(name)?.step ?? null) === null) && !reference.isTruth;
  const sections = [section(null, [...inTrees]), titled(lone.filter((node) => !inTrees.has(node)), "introduction", "that led to nobody"), titled(others, "node", leftOut ? "outside the inferred tree" : "with no link")];
  return sections.filter((one) => one.linked.length + one.dots.length > 0);
}

// The reference tree's nodes are packed. Those that only another tree links are fitted in, so that they move nothing.
function packSection(section, reference, columns, spacing) {
  const byName = new Map(section.linked.map((node) => [node.name, Object.assign(node, { below: [], row: undefined })]));
  const own = section.linked.filter((node) => reference.byName.get(node.name)?.alone === false || !isLinked(node.name));
  const parentOf = (node) => byName.get(reference.parents.get(node.name));
  for (const node of own) parentOf(node)?.below.push(node);
  section.boxes = packForest(own.filter((node) => !parentOf(node)), columns, spacing, lens.lanes ? 0 : clusterGap(own));
  const guests = section.linked.filter((node) => node.row === undefined).sort((a, b) => a.at - b.at);
  const least = guests.length ? Math.max(own.length ? 3 : 1, ...[...groupBy(guests, (node) => node.column).values()].map((pile) => pile.length)) : 0;
  section.treeRows = section.boxes.reduce((most, box) => Math.max(most, box.top + box.rows), least);
  for (const guest of guests) {
    const relatives = view.trees.flatMap((tree) => [tree.parents.get(guest.name), ...(tree.children.get(guest.name) ?? [])]);
    const rows = relatives.map((name) => byName.get(name)?.row).filter((row) => row !== undefined);
    squeezeIn(guest, rows.length ? rows.reduce((sum, row) => sum + row) / rows.length : section.treeRows / 2, own, section.treeRows, spacing);
    own.push(guest);
  }
  return section.treeRows;
}

// Clusters stand well apart if there are few.
const clusterGap = (nodes) => clamp(6 / nodes.filter((node) => node.tree.byName.get(node.name).source).length, 0.55, Math.max(0.8, nodes.length / 60));

// Give each unlinked node the lowest row in which it touches no other. Returns the rows, or null if too few are free.
function spreadDots(sections, freeRows) {
  const dots = sections.flatMap((section) => section.dots);
  if (timeAxis().discrete || dots.length > PLAN.mostSpread || dots.some((dot) => dot.at === null)) return null;
  const touch = (one, other) => one.columns.some((column) => other.columns.some((its) => Math.abs(column - its) < PLAN.dotColumns));
  for (const section of sections) {
    const rows = [];
    for (const dot of section.dots.toSorted((a, b) => a.column - b.column)) {
      const free = rows.findIndex((row) => !row.some((other) => touch(dot, other)));
      const row = free < 0 ? rows.push([]) - 1 : free;
      rows[row].push(dot);
      Object.assign(dot, { room: 1, rise: row + 0.5 });
    }
    section.dotRows = rows.length;
  }
  const needed = sections.reduce((total, section) => total + section.dotRows, 0);
  return needed <= freeRows ? needed : null;
}

// Pile the unlinked nodes up by time, and the undated in the gutter. However many, they get a small share of the height.
function stackDots(sections, treeRows, perColumn) {
  const byTick = timeAxis().discrete;
  const gutterColumns = GUTTER.width / 7;
  const widthOf = (pile) => (pile[0].at === null ? gutterColumns : byTick ? 0.9 / perColumn : 1);
  const piles = sections.map(({ dots }) => [...groupBy(dots, (node) => (node.at === null ? null : byTick ? node.at : node.column)).values()]);
  const dotRows = treeRows ? PLAN.dotRows : 1;
  const wanted = piles.map((some) => Math.max(0, ...some.map((pile) => dotRows * (pile[0].at === null ? Math.ceil(pile.length / 8) : pile.length))));
  const sum = wanted.reduce((total, rows) => total + rows, 0);
  const given = treeRows ? Math.min(sum, Math.max(4, treeRows * (lens.lanes ? 0.45 : 0.2))) : sum;
  const rowPixels = Math.min(PLAN.roomiestRow, 1 / (treeRows + given)) * PLAN.usualHeight;
  sections.forEach((section, place) => {
    section.dotRows = wanted[place] && Math.max(1, (wanted[place] * given) / sum);
    // Dots stand abreast as far as that keeps them from overlapping.
    const abreastIn = (pile) => clamp(Math.round(Math.sqrt((pile.length * widthOf(pile) * 7) / (section.dotRows * rowPixels))), 1, pile.length);
    const dated = piles[place].filter((pile) => pile[0].at !== null);
    const tallest = dated.reduce((most, pile) => (pile.length > most.length ? pile : most), dated[0]);
    for (const pile of piles[place]) {
      const model = pile[0].at === null ? pile : tallest;
      const crowded = (section.dotRows * rowPixels) / model.length < 6;
      const abreast = crowded && (byTick || pile[0].at === null) ? abreastIn(model) : 1;
      const room = Math.min(1, section.dotRows / Math.ceil(model.length / abreast));
      lens.inColourOrder(pile).forEach((node, rank) => {
        const inRow = Math.min(abreast, pile.length - rank + (rank % abreast));
        const across = 0.5 + ((rank % abreast) - (inRow - 1) / 2) / abreast;
        Object.assign(node, { room, rise: (Math.floor(rank / abreast) + 0.5) * room, nudge: 0.9 * (across - 0.5), inGutter: across });
      });
    }
  });
  return sections.reduce((total, section) => total + section.dotRows, 0);
}

// Behind the trees: a patch for each cluster, and a line between sections.
function drawPlan(ctx, { frame, width, radius, drawing }) {
  const { sections, clusters } = view.plan;
  const y = (height) => frame.y + height * frame.high;
  ctx.fillStyle = `${colours.accent}12`;
  for (const { first, last, top, bottom } of clusters.length > 1 && drawing.isReference ? clusters : []) {
    const [left, right] = [stepX(frame, first) - 2 * radius - 7, stepX(frame, last) + radius + 4];
    ctx.beginPath();
    ctx.roundRect(left, y(top - 0.1 * view.plan.row), right - left, (bottom - top + 0.2 * view.plan.row) * frame.high, Math.min(8, radius + 2));
    ctx.fill();
  }
  ctx.fillStyle = colours.faint;
  for (const { top } of sections.slice(1)) ctx.fillRect(0, Math.round(y(top)), width, 1);
}

// The sections' titles with their boxes. A title stays in sight for as long as its section does.
function sectionTitles(ctx, { frame, width, height, drawing }) {
  ctx.font = font(12.5, 600);
  return (view.plan?.sections ?? []).filter((section) => section.title !== null).flatMap((section) => {
    const { top, bottom } = section;
    const title = section.title + (lens.lanes ? ` (${drawing.nodes.filter((node) => node.section === section).length.toLocaleString("en")})` : "");
    const y = Math.max(MARGIN.top - 5, frame.y + top * frame.high + 3);
    const box = { left: 10, top: y, width: Math.min(width - 20, ctx.measureText(title).width), height: 13 };
    return y + 13 < Math.min(height, frame.y + bottom * frame.high + 3) ? [{ text: title, font: ctx.font, box }] : [];
  });
}
