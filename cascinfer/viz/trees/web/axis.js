// The step axis: a band for every other step, and the steps' names along the top.

function visibleSteps({ frame, width }) {
  const every = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000].find((count) => count * frame.column >= 22) ?? 2000;
  const steps = [];
  for (let step = 0; step <= view.scene.lastStep; step += every) {
    if (Math.abs(stepX(frame, step) - width / 2) < width / 2 + frame.column) steps.push(step);
  }
  return steps;
}

function drawBands(ctx, panel) {
  const { frame, height } = panel;
  ctx.fillStyle = colours.band;
  for (const step of visibleSteps(panel).filter((step) => step % 2)) {
    ctx.beginPath();
    ctx.roundRect(stepX(frame, step - 0.5), 2, frame.column, height - 8, 7);
    ctx.fill();
  }
}

function drawStepNames(ctx, panel) {
  const { frame, width } = panel;
  if (camera.zoom > 1) {
    ctx.fillStyle = `${colours.paper}e6`;
    ctx.fillRect(0, 0, width, MARGIN.top - 8);
  }
  for (const step of visibleSteps(panel)) {
    const current = step === Math.ceil(view.time);
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle", font: font(12.5, current ? 700 : 500) });
    ctx.fillStyle = current ? colours.accent : colours.soft;
    ctx.fillText(frame.column >= 46 || step === 0 ? `step ${step}` : step, Math.max(stepX(frame, step), step || camera.left ? -Infinity : 20), 13);
  }
}
