// The axis along the top: a band for every other step, or a line for each round date.

function visibleSteps({ frame, width }) {
  const every = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000].find((count) => count * frame.column >= 22) ?? 2000;
  const steps = [];
  for (let step = view.span.first; step <= view.span.last; step += every) {
    if (Math.abs(stepX(frame, step) - width / 2) < width / 2 + frame.column) steps.push(step);
  }
  return steps;
}

const axisEnd = ({ frame, width }) => Math.min(width, view.span.undated ? frame.gutter : Infinity);

function visibleMarks(panel) {
  const { frame } = panel;
  const [first, last] = [0, axisEnd(panel)].map((x) => (x - frame.x) / frame.column + camera.first - 0.5);
  const apart = (timeAxis().dated ? 56 : 30 + 7 * spellNumber(Math.round(timeAt(last))).length) / frame.column;
  return roundMarks(first, last, apart).marks.filter(({ at }) => at >= first && at <= last);
}

function drawBands(ctx, panel) {
  const { frame, height } = panel;
  ctx.fillStyle = view.scene.axis ? `${colours.line}99` : colours.band;
  if (view.scene.axis) for (const { at } of visibleMarks(panel)) ctx.fillRect(Math.round(stepX(frame, at) - 0.5), MARGIN.top - 8, 1, height - MARGIN.top + 4);
  for (const step of view.scene.axis ? [] : visibleSteps(panel).filter((step) => step % 2)) {
    ctx.beginPath();
    ctx.roundRect(stepX(frame, step - 0.5), 2, frame.column, height - 8, 7);
    ctx.fill();
  }
  if (!view.span.undated) return;
  ctx.fillStyle = colours.band;
  ctx.beginPath();
  ctx.roundRect(frame.gutter, 2, GUTTER.width + 2 * GUTTER.padding, height - 8, 7);
  ctx.fill();
}

function drawAxisNames(ctx, panel) {
  const { frame, width } = panel;
  if (camera.zoom > 1) {
    ctx.fillStyle = `${colours.paper}e6`;
    ctx.fillRect(0, 0, width, MARGIN.top - 8);
  }
  if (view.span.undated) {
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle", font: font(12.5, 500), fillStyle: colours.soft });
    ctx.fillText("no date", frame.gutter + GUTTER.padding + GUTTER.width / 2, 13);
  }
  if (!view.scene.axis) return drawStepNames(ctx, panel);
  const playhead = (mark) => Math.abs(mark.at - view.time) * frame.column < 12 + 5.5 * spellPosition(0).length;
  drawMarkLabels(ctx, visibleMarks(panel).filter((mark) => !playhead(mark)), (at) => stepX(frame, at), 13, axisEnd(panel));
  if (view.time !== Infinity) drawPlayhead(ctx, panel);
}

function drawPlayhead(ctx, { frame, width, height }) {
  const [x, text] = [stepX(frame, view.time), spellPosition(Math.floor(view.time))];
  Object.assign(ctx, { textAlign: "center", textBaseline: "middle", font: font(12.5, 700), fillStyle: colours.accent });
  const half = ctx.measureText(text).width / 2 + 7;
  const middle = clamp(x, half + 2, width - half - 2);
  ctx.fillRect(x - 0.75, MARGIN.top - 8, 1.5, height - MARGIN.top + 4);
  ctx.beginPath();
  ctx.roundRect(middle - half, 3, 2 * half, 19, 6);
  ctx.fill();
  ctx.fillStyle = colours.paper;
  ctx.fillText(text, middle, 13);
}

function drawStepNames(ctx, panel) {
  const { frame } = panel;
  for (const step of visibleSteps(panel)) {
    const [current, first] = [step === Math.ceil(view.time), step === view.span.first];
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle", font: font(12.5, current ? 700 : 500) });
    ctx.fillStyle = current ? colours.accent : colours.soft;
    ctx.fillText(frame.column >= 46 || first ? `step ${step}` : `${step}`, Math.max(stepX(frame, step), !first || camera.left ? -Infinity : 20), 13);
  }
}
