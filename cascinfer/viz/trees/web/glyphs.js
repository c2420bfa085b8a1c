// How each kind of node and edge looks. Every kind differs in shape or stroke as well as in colour.

const NODE_KINDS = {
  observed: { label: "Observed", shape: "circle", colour: "seen", help: "Seen, so the solver was told of it" },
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

const colours = {};

function setTheme(dark) {
  document.documentElement.classList.toggle("dark", dark);
  const style = getComputedStyle(document.documentElement);
  for (const name of "page paper band line ink soft faint accent seen good bad moved missed lost".split(" ")) {
    colours[name] = style.getPropertyValue(`--${name}`).trim();
  }
}

const OUTLINES = {
  diamond: [[0, -1.35], [1.35, 0], [0, 1.35], [-1.35, 0]],
  triangle: [[0, -1.3], [1.25, 0.95], [-1.25, 0.95]],
  wedge: [[0, 1.25], [1.15, -0.85], [-1.15, -0.85]],
  cross: [[0, -0.48], [0.66, -1.14], [1.14, -0.66], [0.48, 0], [1.14, 0.66], [0.66, 1.14],
    [0, 0.48], [-0.66, 1.14], [-1.14, 0.66], [-0.48, 0], [-1.14, -0.66], [-0.66, -1.14]],
};
const CIRCLE_RADII = { circle: 0.95, ring: 0.82, barred: 0.9, speck: 0.5 };

function drawGlyph(ctx, kind, x, y, radius, sure) {
  const { shape, colour } = NODE_KINDS[kind];
  const hollow = shape === "ring" || shape === "barred";
  if (sure !== undefined) {
    drawGauge(ctx, x, y, radius * 1.3, sure, colours[colour]);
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
  ctx.fillStyle = colours[hollow ? "paper" : colour];
  ctx.strokeStyle = colours[hollow ? colour : "paper"];
  ctx.lineWidth = clamp(radius * 0.32, 1, 2.4);
  if (!hollow && sure === undefined) ctx.stroke();
  ctx.fill();
  if (hollow) ctx.stroke();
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
function edgeStyle({ kind, sure }, weight = 1) {
  const { colour, width, dashes } = EDGE_KINDS[kind];
  if (sure === undefined) return { colour: colours[colour], width: width * weight, dashes, opacity: 0.9 };
  return { colour: colours[colour], width: (0.8 + 2.2 * sure) * weight, dashes, opacity: 0.4 + 0.6 * sure };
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
  for (let piece = 0; piece <= 24; piece++) {
    const { x, y } = pointOnEdge(from, to, curved, (share * piece) / 24);
    ctx.lineTo(x, y);
  }
  Object.assign(ctx, { strokeStyle: style.colour, lineWidth: style.width, globalAlpha: style.opacity, lineCap: "round" });
  ctx.setLineDash(style.dashes);
  ctx.stroke();
  ctx.restore();
}
