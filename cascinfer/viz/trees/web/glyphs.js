// How each kind of node and edge looks. Every kind differs in shape or stroke as well as in colour.

const NODE_KINDS = {
  observed: { label: "Observed", shape: "circle", colour: "seen", help: "Seen, so the solver was told of it" },
  undated: { label: "Observed, no date", shape: "square", colour: "seen", help: "Seen, but nobody recorded when" },
  recovered: { label: "Recovered", shape: "diamond", colour: "good", help: "Hidden, and found at its true step" },
  moved: { label: "Wrong step", shape: "triangle", colour: "moved", help: "Hidden, and found at another step" },
  observedMoved: { label: "Observed, wrong step", shape: "wedge", colour: "seen", help: "Seen, but placed at another step than its true one" },
  missed: { label: "Missed", shape: "ring", colour: "missed", help: "Hidden, and not found" },
  wrong: { label: "Wrongly added", shape: "cross", colour: "bad", help: "Added by the solver, but never reached" },
  hidden: { label: "Hidden", shape: "ring", colour: "lost", help: "Reached, but not seen" },
  inferred: { label: "Inferred", shape: "diamond", colour: "accent", help: "Not seen, and added by the solver" },
  unreached: { label: "Not reached", shape: "barred", colour: "soft", help: "The solver is told that it was not reached" },
  bystander: { label: "Outside", shape: "speck", colour: "lost", help: "In the network, but in no tree shown" },
};

const EDGE_KINDS = {
  right: { label: "Right", colour: "good", width: 2.1, dashes: [], help: "In both the true and the inferred tree" },
  wrong: { label: "Wrong", colour: "bad", width: 1.6, dashes: [6, 5], help: "Inferred, but not true" },
  missed: { label: "Missed", colour: "lost", width: 1.5, dashes: [1, 3.2], help: "True, but not inferred" },
  true: { label: "True", colour: "lost", width: 1.4, dashes: [], help: "Who really passed it to whom" },
  inferred: { label: "Inferred", colour: "accent", width: 1.8, dashes: [], help: "The solver's choice of parent" },
  link: { label: "Other link", colour: "faint", width: 0.7, dashes: [], help: "In the network, but in no tree shown" },
};

// What is known of a link for certain. It is drawn dark, with a mark at its middle.
const STANDINGS = {
  recorded: { label: "Recorded", help: "Recorded in the data, and taken as certain" },
  confirmed: { label: "Confirmed", help: "Confirmed by hand, and taken as certain" },
  ruledOut: { label: "Ruled out", help: "Ruled out, so no tree may hold it" },
};

const kindHelp = (kind) => (kind === "recovered" && view.scene.axis ? "Hidden, and found" : NODE_KINDS[kind].help);

const colours = {};

function setTheme(dark) {
  document.documentElement.classList.toggle("dark", dark);
  const style = getComputedStyle(document.documentElement);
  for (const name of "page paper band line ink soft faint accent seen good bad moved missed lost".split(" ")) {
    colours[name] = style.getPropertyValue(`--${name}`).trim();
  }
}

const OUTLINES = {
  square: [[-0.85, -0.85], [0.85, -0.85], [0.85, 0.85], [-0.85, 0.85]],
  diamond: [[0, -1.35], [1.35, 0], [0, 1.35], [-1.35, 0]],
  triangle: [[0, -1.3], [1.25, 0.95], [-1.25, 0.95]],
  wedge: [[0, 1.25], [1.15, -0.85], [-1.15, -0.85]],
  cross: [[0, -0.48], [0.66, -1.14], [1.14, -0.66], [0.48, 0], [1.14, 0.66], [0.66, 1.14],
    [0, 0.48], [-0.66, 1.14], [-1.14, 0.66], [-0.48, 0], [-1.14, -0.66], [-0.66, -1.14]],
};
const CIRCLE_RADII = { circle: 0.95, ring: 0.82, barred: 0.9, speck: 0.5 };

// A tint takes the place of the kind's colour. The shape still tells the kind.
function drawGlyph(ctx, { kind, x, y, sure }, radius, tint) {
  const { shape } = NODE_KINDS[kind];
  const colour = tint || colours[NODE_KINDS[kind].colour];
  const gauged = sure !== undefined && radius >= 4;
  const hollow = shape === "ring" || shape === "barred";
  if (gauged) {
    drawGauge(ctx, x, y, radius * 1.3, sure, colour);
    radius *= 0.68;
  }
  ctx.beginPath();
  if (shape in OUTLINES) for (const [dx, dy] of OUTLINES[shape]) ctx.lineTo(x + dx * radius, y + dy * radius);
  else ctx.arc(x, y, radius * CIRCLE_RADII[shape], 0, 2 * Math.PI);
  ctx.closePath();
  if (shape === "barred") {
    ctx.moveTo(x - 0.6 * radius, y + 0.6 * radius);
    ctx.lineTo(x + 0.6 * radius, y - 0.6 * radius);
  }
  ctx.lineJoin = "round";
  ctx.fillStyle = hollow ? colours.paper : colour;
  ctx.strokeStyle = hollow ? colour : colours.paper;
  ctx.lineWidth = clamp(radius * 0.32, 1, 2.4);
  if (!hollow && !gauged && radius > 2) ctx.stroke();
  ctx.fill();
  if (hollow) ctx.stroke();
}

function drawGlow(ctx, { x, y, radius, members }, reach) {
  ctx.beginPath();
  ctx.arc(x, y, members ? 19 : 1.4 * radius + reach, 0, 2 * Math.PI);
  ctx.fillStyle = `${colours.missed}55`;
  ctx.fill();
}

// An arrow from outside.
function drawIntroduction(ctx, { x, y }, radius) {
  const [tip, size] = [x - radius - 1, clamp(radius * 1.3, 2.6, 7)];
  ctx.beginPath();
  for (const [dx, dy] of [[0, 0], [-1.1, -0.75], [-1.1, -0.2], [-1.8, -0.2], [-1.8, 0.2], [-1.1, 0.2], [-1.1, 0.75]]) ctx.lineTo(tip + dx * size, y + dy * size);
  ctx.fillStyle = lens.colour ? colours.ink : colours.moved;
  ctx.fill();
}

// A ring that is as full as the solver is sure.
function drawGauge(ctx, x, y, radius, sure, colour) {
  ctx.lineWidth = clamp(radius * 0.24, 1.2, 2.6);
  ctx.fillStyle = colours.paper;
  for (const [share, stroke] of [[1, colours.line], [sure, colour]]) {
    ctx.beginPath();
    ctx.arc(x, y, radius, -Math.PI / 2, (2 * share - 0.5) * Math.PI);
    if (stroke === colours.line) ctx.fill();
    ctx.strokeStyle = stroke;
    ctx.stroke();
  }
}

// weight thins every edge of a crowded picture; a sure edge is thicker and stronger than a guess.
function edgeStyle({ kind, sure, standing, from, to }, weight = 1) {
  const { width, dashes } = EDGE_KINDS[kind];
  if (standing && kind !== "wrong") return { colour: colours.seen, width: Math.max(1, (sure === undefined ? 2 : 3) * weight), dashes: [], opacity: 0.9 };
  // Coloured nodes need quiet edges.
  const colour = lens.colour && (kind === "inferred" || kind === "right") ? "lost" : EDGE_KINDS[kind].colour;
  // Edges between lanes are long, and would bury the nodes that they pass.
  const strength = from?.section === to?.section ? 1 : 0.55;
  // Thin dots vanish.
  const thinnest = kind === "missed" && weight > 0.55 ? 1.5 : 0;
  if (sure === undefined) return { colour: colours[colour], width: Math.max(thinnest, width * weight), dashes, opacity: 0.9 * strength };
  return { colour: colours[colour], width: Math.max(0.65, (0.8 + 2.2 * sure) * weight), dashes, opacity: (0.5 + 0.45 * sure) * strength };
}

function drawStanding(ctx, { x, y }, standing, weight) {
  const size = clamp(6.5 * weight, standing === "recorded" ? 2.5 : 5.5, 7);
  const strokes = {
    recorded: [[[-0.3, -0.7], [-0.3, 0.7]], [[0.3, -0.7], [0.3, 0.7]]],
    confirmed: [[[-0.5, 0], [-0.12, 0.4], [0.5, -0.38]]],
    ruledOut: [[[-0.4, -0.4], [0.4, 0.4]], [[-0.4, 0.4], [0.4, -0.4]]],
  }[standing];
  if (standing !== "recorded") {
    ctx.beginPath();
    ctx.arc(x, y, size, 0, 2 * Math.PI);
    ctx.fillStyle = standing === "confirmed" ? colours.good : colours.bad;
    ctx.fill();
  }
  ctx.beginPath();
  for (const points of strokes) points.forEach(([dx, dy], place) => ctx[place ? "lineTo" : "moveTo"](x + dx * size, y + dy * size));
  Object.assign(ctx, { strokeStyle: standing === "recorded" ? colours.seen : colours.paper, lineWidth: clamp(size / 4, 1, 1.6) });
  ctx.stroke();
}

// The same curve that vis-network draws.
function pointOnEdge(from, to, curved, t) {
  const across = curved ? 1.5 * t * (1 - t) + t ** 3 : t;
  const down = curved ? 3 * t * t - 2 * t ** 3 : t;
  return { x: from.x + across * (to.x - from.x), y: from.y + down * (to.y - from.y) };
}

function strokeEdge(ctx, from, to, style, curved, share = 1) {
  ctx.save();
  ctx.beginPath();
  ctx.moveTo(from.x, from.y);
  if (curved && share === 1) ctx.bezierCurveTo((from.x + to.x) / 2, from.y, (from.x + to.x) / 2, to.y, to.x, to.y);
  else for (let piece = 1, pieces = curved ? 24 : 1; piece <= pieces; piece++) ctx.lineTo(...Object.values(pointOnEdge(from, to, curved, (share * piece) / pieces)));
  Object.assign(ctx, { strokeStyle: style.colour, lineWidth: style.width, globalAlpha: style.opacity, lineCap: "round" });
  ctx.setLineDash(style.dashes);
  ctx.stroke();
  ctx.restore();
}
