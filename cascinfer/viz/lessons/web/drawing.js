// Draws nodes and edges in an SVG, and finds room for their labels. Users' text goes in only as textContent.

const WIDTH = 500;
// A narrow panel shrinks its drawing no further than this, so that the labels stay readable.
const LEAST_SCALE = 0.92;
// Beyond this many, plain edges lose their numbers and arrows, and everything is drawn smaller.
const FEW_EDGES = 30;
const QUIET = ["plain", "faint", "pruned"];

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// Empties the picture and returns its size, so that the drawing fills the panel whatever its shape.
function clear(svg, widest = WIDTH) {
  const panel = svg.parentElement.getBoundingClientRect();
  const width = Math.min(widest, panel.width / LEAST_SCALE);
  const height = Math.max(120, (width * panel.height) / Math.max(1, panel.width));
  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return { width, height };
}

function drawGlyph(parent, kind, x, y, r) {
  const glyph = add(parent, "g", { class: `node ${kind}`, transform: `translate(${x} ${y})` });
  if (kind === "fresh") add(glyph, "circle", { r: r * 1.55, class: "halo" });
  if (kind === "inferred") add(glyph, "path", { d: `M0 ${-1.35 * r}L${1.35 * r} 0 0 ${1.35 * r} ${-1.35 * r} 0Z` });
  else if (kind === "pruned") add(glyph, "path", { d: `M${-0.7 * r} ${-0.7 * r}l${1.4 * r} ${1.4 * r}m0 ${-1.4 * r}l${-1.4 * r} ${1.4 * r}` });
  else if (kind === "candidate") add(glyph, "rect", { x: -0.85 * r, y: -0.85 * r, width: 1.7 * r, height: 1.7 * r, rx: 2 });
  else add(glyph, "circle", { r: kind === "plain" ? 0.8 * r : r });
  return glyph;
}

// Points along the edge, which stops short of both its nodes.
function curve(from, to, bend, gap) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const inset = Math.min(0.4, gap / Math.hypot(dx, dy));
  return Array.from({ length: 21 }, (_, piece) => {
    const t = inset + ((1 - 2 * inset) * piece) / 20;
    const out = 4 * bend * t * (1 - t);
    return { x: from.x + t * dx + out * dy, y: from.y + t * dy - out * dx };
  });
}

// The straightest curve that keeps clear of other nodes, and of the edge in the opposite direction.
function routeAround(from, to, nodes, twoWay, radius) {
  const isClear = (points) => nodes.every((node) => (node.x === from.x && node.y === from.y) || (node.x === to.x && node.y === to.y)
    || points.every((point) => Math.hypot(point.x - node.x, point.y - node.y) > radius + 7));
  const options = (twoWay ? [0.07, 0.16] : [0, 0.1, -0.1, 0.2, -0.2]).map((bend) => curve(from, to, bend, radius + 5));
  return options.find(isClear) ?? options[0];
}

function drawEdge(parent, kind, points, arrow) {
  const edge = add(parent, "g", { class: `edge ${kind}` });
  const [before, tip] = points.slice(-2);
  add(edge, "polyline", { points: points.slice(0, arrow ? -1 : undefined).map(({ x, y }) => `${x},${y}`).join(" ") });
  const degrees = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  if (arrow) add(edge, "path", { d: "M1 0L-10 4.5V-4.5Z", transform: `translate(${tip.x} ${tip.y}) rotate(${degrees}) scale(${arrow})` });
}

// Puts each label at the best of its options. One that would cover another is left out, and counted.
function labeller(svg, size, nodes, lines, radius) {
  const taken = nodes.map(({ x, y }) => ({ x, y, w: 2 * radius, h: 2 * radius }));
  const overlaps = (a, b) => 2 * Math.abs(a.x - b.x) < a.w + (b.w ?? 0) && 2 * Math.abs(a.y - b.y) < a.h + (b.h ?? 0);
  return (text, className, optionsFor, ownLine, note) => {
    const label = add(svg, "text", { class: className });
    add(label, "tspan", { x: 0 }, text);
    if (note) add(label, "tspan", { x: 0, dy: "1.15em", class: "small" }, note);
    const { width, height: tall, y: top } = label.getBBox();
    const [w, h] = [width + 2, tall - 4];
    const inside = (box) => box.x > w / 2 && box.x < size.width - w / 2 && box.y > h / 2 && box.y < size.height - h / 2;
    const crossings = (box) => lines.filter((line) => line !== ownLine && line.some((point) => overlaps(box, point))).length;
    const [best] = optionsFor(w, h)
      .map((centre) => ({ ...centre, w, h }))
      .filter((box) => inside(box) && !taken.some((other) => overlaps(box, other)))
      .sort((a, b) => crossings(a) - crossings(b));
    if (!best) return label.remove();
    label.setAttribute("transform", `translate(${best.x} ${best.y - top - tall / 2})`);
    taken.push(best);
    return { label, ...best };
  };
}

// A node with no room for its name gives it in the corner when it is pointed at, tapped or reached with Tab.
function nameOnRequest(svg, size, unnamed) {
  const hint = `${unnamed.length} not named: point, tap or Tab`;
  const corner = add(svg, "text", { class: "left-out", x: size.width - 8, y: size.height - 5 }, hint);
  for (const { glyph, name, kind } of unnamed) {
    glyph.setAttribute("role", "img");
    glyph.setAttribute("tabindex", QUIET.includes(kind) ? -1 : 0);
    for (const type of ["focus", "pointerenter"]) glyph.addEventListener(type, () => corner.replaceChildren(name));
    for (const type of ["blur", "pointerleave"]) glyph.addEventListener(type, () => corner.replaceChildren(hint));
  }
}

function drawGraph(svg, size, nodes, edges, crowded) {
  const radius = crowded ? 5 : 9;
  const loudFirst = (items) => items.toSorted((a, b) => QUIET.includes(a.kind) - QUIET.includes(b.kind));
  const pairs = new Set(edges.map((edge) => `${edge.from} ${edge.to}`));
  const routed = loudFirst(edges).map((edge) => {
    const muted = edges.length > FEW_EDGES && QUIET.includes(edge.kind);
    const twoWay = !muted && pairs.has(`${edge.to} ${edge.from}`);
    return { ...edge, muted, points: routeAround(nodes[edge.from], nodes[edge.to], crowded ? [] : nodes, twoWay, radius) };
  });
  svg.classList.toggle("crowded", crowded);
  for (const edge of routed.toReversed()) {
    drawEdge(svg, edge.muted ? `${edge.kind} muted` : edge.kind, edge.points, edge.muted ? 0 : crowded ? 0.65 : 1);
  }
  for (const node of nodes) {
    node.glyph = drawGlyph(svg, node.kind, node.x, node.y, radius);
    add(node.glyph, "title", {}, node.name);
  }

  const place = labeller(svg, size, nodes, routed.filter((edge) => !edge.muted && edge.kind !== "faint").map((edge) => edge.points), radius);
  // With many candidates, their costs are left to the figures below the pictures.
  const terse = crowded && edges.filter(({ kind }) => kind === "candidate").length > 8;
  const unnamed = [];
  for (const node of loudFirst(nodes).filter(({ nameless }) => !nameless)) {
    const around = (w, h) => [[0, -1], [0, 1], [1, 0], [-1, 0], [0.8, -0.9], [-0.8, -0.9], [0.8, 0.9], [-0.8, 0.9]]
      .map(([i, j]) => ({ x: node.x + i * (w / 2 + radius + 6), y: node.y + j * (h / 2 + radius + 5) }));
    const name = node.name.length > 18 ? `${node.name.slice(0, 17)}…` : node.name;
    const room = !((terse || nodes.length > 40) && QUIET.includes(node.kind));
    if (!room || !(place(name, `name ${node.kind}`, around, null, !terse && node.note) || place(name, `name ${node.kind}`, around))) unnamed.push(node);
  }
  for (const { label, kind, points, muted } of routed) {
    const along = () => [10, 8, 12, 6, 14, 4].map((piece) => points[piece]);
    if (!label || terse || muted || kind === "faint" || (crowded && kind === "tree")) continue;
    const box = place(label, `number ${kind}`, along, points);
    box?.label.before(add(svg, "rect", { class: "backing", x: box.x - box.w / 2, y: box.y - box.h / 2, width: box.w, height: box.h, rx: 5 }));
  }
  if (unnamed.length) nameOnRequest(svg, size, unnamed);
}

function drawNetwork(svg, deck, slide) {
  const size = clear(svg);
  const nodes = deck.nodes.map((node, index) => (
    { ...node, x: (0.1 + 0.764 * node.x) * size.width, y: 38 + node.y * (size.height - 80), kind: slide.nodeKinds[index] ?? "plain" }));
  const edges = deck.edges.map((edge, index) => ({ ...edge, kind: slide.edgeKinds[index] ?? "plain" }));
  drawGraph(svg, size, nodes, edges, nodes.length > 20);
}

function drawTimeline(svg, deck, { timeline }) {
  const { width, height } = clear(svg);
  const band = (width - 16) / deck.steps;
  for (let step = 0; step < deck.steps; step++) {
    if (step % 2) add(svg, "rect", { class: "band", x: 8 + step * band, y: 2, width: band, height: height - 8, rx: 6 });
    add(svg, "text", { class: "axis", x: 8 + (step + 0.5) * band, y: 18 }, band > 50 ? `step ${step}` : step);
  }
  const nodes = timeline.nodes.map((node) => ({ ...node, x: 8 + (node.step + 0.5) * band, y: 34 + node.y * (height - 50) }));
  drawGraph(svg, { width, height }, nodes, timeline.edges, nodes.length > 15 || deck.steps > 8);
}

// One picture across the slide, with dates along its foot and any steps along its head.
function drawCalendar(svg, timeline) {
  const { width, height } = clear(svg, 1.8 * WIDTH);
  const across = (share) => 8 + share * (width - 16);
  timeline.steps.forEach(([from, to], step) => {
    const [x, wide] = [across(from), across(to) - across(from)];
    if (step % 2) add(svg, "rect", { class: "band", x, y: 2, width: wide, height: height - 26, rx: 6 });
    if (step % Math.ceil((timeline.steps.length * 30) / width) === 0) add(svg, "text", { class: "axis", x: x + wide / 2, y: 16 }, step);
  });
  const every = Math.ceil((timeline.dates.length * 64) / width);
  for (const { x, label } of timeline.dates.filter((_, at) => at % every === 0)) {
    add(svg, "line", { class: "tick", x1: across(x), x2: across(x), y1: timeline.steps.length ? height - 26 : 6, y2: height - 21 });
    add(svg, "text", { class: "axis", x: Math.max(26, Math.min(width - 26, across(x))), y: height - 6 }, label);
  }
  const placed = (mark) => ({ ...mark, x: across(mark.x), y: 24 + mark.y * (height - 54) });
  // A person's line is drawn boldly from the day on which they know.
  for (const { x, y } of (timeline.lines ?? []).map(placed)) {
    add(svg, "line", { class: "person", x1: across(0), x2: x, y1: y, y2: y });
    add(svg, "line", { class: "person knowing", x1: x, x2: across(1), y1: y, y2: y });
  }
  drawGraph(svg, { width, height }, timeline.nodes.map(placed), timeline.edges, !timeline.lines);
}
