// Under the trees: how many nodes were reached when, seen and inferred.

const CURVE = { left: 38, right: 10, top: 10, bottom: 24, narrowestBar: 4.5 };

// Returns { title, marks, series: [{ label, colour, counts }], truth: counts or null, barOf(node), undated }.
function curveFor(width) {
  const shown = (tree) => tree.nodes.filter((node) => lens.holds(node.name) && !(node.sure < lens.floor));
  const nodes = shown(view.trees[view.scene.told]);
  const { first, last } = view.span;
  // Few nodes get few bars, or each would have its own. A step always keeps its bar if there is room.
  const bars = Math.min(width / CURVE.narrowestBar, view.scene.axis ? Math.max(24, shown(view.trees[0]).length / 2) : Infinity);
  const { length, marks } = roundMarks(first, last, (last - first + 1) / bars);
  const barOf = ({ at }) => (at === null ? -1 : clamp(marks.findLastIndex((mark) => mark.at <= at + 1e-6), 0, marks.length - 2));
  const count = (some) => {
    const inBar = groupBy(some, barOf);
    return marks.slice(1).map((_, bar) => inBar.get(bar)?.length ?? 0);
  };
  const byKind = [
    { label: "Observed", colour: colours.seen, holds: ({ kind }) => kind.startsWith("observed") },
    { label: "Observed, date estimated", colour: colours.lost, holds: ({ kind }) => kind === "undated" },
    { label: "Inferred", colour: colours.accent, holds: (node) => !isSeen(node) },
  ];
  const byGroup = lens.colourGroups.flatMap(({ label, colour, names }) => [
    { label: shortName(label, 40), colour, holds: (node) => names.has(node.name) && isSeen(node) },
    { label: "", colour: `${colour}66`, holds: (node) => names.has(node.name) && !isSeen(node) },
  ]);
  const series = (lens.colour ? byGroup : byKind).map(({ label, colour, holds }) => ({ label, colour, counts: count(nodes.filter(holds)) }));
  return {
    title: `Nodes reached per ${length}`,
    marks,
    barOf,
    series: series.filter(({ counts }) => counts.some(Boolean)),
    truth: view.trees[0].isTruth ? count(shown(view.trees[0])) : null,
    undated: nodes.filter((node) => node.at === null).length,
  };
}

// On the page, the groups' colours are in the legend just above.
function curveLegend({ series, truth, undated }, withGroups) {
  const swatch = (label, colour, height = 11) => ({
    label,
    count: "",
    width: 13,
    draw(ctx, x, y) {
      ctx.fillStyle = colour;
      ctx.fillRect(x - 5.5, y - height / 2, 11, height);
    },
  });
  const remark = (label) => ({ label, count: "", width: 0, draw() {} });
  const named = series.filter(({ label }) => label);
  return [
    ...(lens.colour && !withGroups ? [remark(`Coloured by ${shortName(lens.colour)}, as above`)] : named.map(({ label, colour }) => swatch(label, colour))),
    named.length < series.length && swatch("Paler: inferred", `${colours.lost}66`),
    truth && swatch("Really reached", colours.missed, 2),
    undated > 0 && remark(`${undated.toLocaleString("en")} with no date left out`),
  ].filter(Boolean);
}

function drawCurve(ctx, { marks, series, truth, barOf }, width, height) {
  const totals = marks.slice(1).map((_, bar) => series.reduce((sum, { counts }) => sum + counts[bar], 0));
  const most = Math.max(1, ...totals, ...(truth ?? []));
  const [start, end, ground] = [marks[0].at, marks.at(-1).at, height - CURVE.bottom];
  const xOf = (at) => CURVE.left + ((at - start) / (end - start)) * (width - CURVE.left - CURVE.right);
  const yOf = (count) => ground - (count / most) * (ground - CURVE.top);
  const every = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(Math.max(1, most / 5)))).find((count) => count * 5 >= most);
  Object.assign(ctx, { font: font(12.5, 500), textAlign: "right", textBaseline: "middle" });
  for (let count = 0; count <= most; count += every) {
    ctx.fillStyle = colours.line;
    ctx.fillRect(CURVE.left, Math.round(yOf(count)), width - CURVE.left - CURVE.right, 1);
    ctx.fillStyle = colours.soft;
    ctx.fillText(count.toLocaleString("en"), CURVE.left - 5, yOf(count));
  }
  const selected = view.trees[view.scene.told].byName.get(view.selected);
  totals.forEach((_, bar) => {
    const [left, right] = [xOf(marks[bar].at), xOf(marks[bar + 1].at)];
    const gap = Math.min(5, 0.07 * (right - left));
    ctx.fillStyle = `${colours.accent}30`;
    if (selected && barOf(selected) === bar) ctx.fillRect(left - 1, 0, right - left + 2, ground);
    ctx.globalAlpha = marks[bar].at > view.time ? 0.2 : 1;
    let below = 0;
    for (const { colour, counts } of series.filter((one) => one.counts[bar])) {
      ctx.fillStyle = colour;
      ctx.fillRect(left + gap, yOf(below + counts[bar]), right - left - 2 * gap, ground - yOf(counts[bar]));
      below += counts[bar];
    }
    ctx.globalAlpha = 1;
  });
  if (truth) {
    ctx.beginPath();
    truth.forEach((count, bar) => [bar, bar + 1].forEach((side) => ctx.lineTo(xOf(marks[side].at), yOf(count))));
    Object.assign(ctx, { strokeStyle: colours.missed, lineWidth: 1.8, lineJoin: "round" });
    ctx.stroke();
  }
  // A bar of one day or step has its name under its middle.
  const centred = timeAxis().discrete ? 0.5 : 0;
  const named = roundMarks(start, end, ((end - start) * (timeAxis().dated ? 50 : 30)) / width).marks.filter(({ at }) => at >= start && at + centred <= end);
  ctx.fillStyle = colours.soft;
  for (const { at } of named) ctx.fillRect(xOf(at + centred) - 0.5, ground, 1, 4);
  drawMarkLabels(ctx, named.map((mark) => (view.scene.axis ? mark : { ...mark, fullLabel: `step ${mark.label}` })), (at) => xOf(at + centred), ground + 13, width);
}

function showCurve() {
  const plot = $("#curve .plot");
  if (!view.scene || !plot.clientWidth) return;
  const curve = curveFor(plot.clientWidth);
  $("#curve .title").textContent = curve.title;
  $("#curve .key").replaceChildren(...curveLegend(curve).map(legendEntry));
  const ctx = new SvgContext(plot.clientWidth, plot.clientHeight);
  drawCurve(ctx, curve, plot.clientWidth, plot.clientHeight);
  const sum = (counts) => counts.reduce((total, count) => total + count, 0);
  plot.ariaLabel = `${curve.title}. ${curve.series.map(({ label, counts }) => `${label || "and inferred"} ${sum(counts)}`).join(", ")}`;
  plot.replaceChildren(ctx.root);
}

function downloadCurve() {
  const [width, height] = [760, 300];
  const curve = curveFor(width);
  const block = { title: curve.title, note: "", width, height, draw: (ctx) => drawCurve(ctx, curve, width, height) };
  downloadFigure("curve.svg", [lens.caption()], [block], [{ heading: lens.colour, entries: curveLegend(curve, true) }]);
}
