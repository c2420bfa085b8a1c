// The picture on screen as a PNG, with its titles and legend, sharp enough for a slide.

const PICTURE = { scale: 2.5, margin: 16, line: 23, titleHeight: 28 };

function downloadPicture() {
  const { scale, margin, line, titleHeight } = PICTURE;
  const panels = view.panels.filter((panel) => panel.drawing);
  const summary = view.scene.summary.split("\n").filter(Boolean);
  const groups = legendGroups();
  const width = panels.reduce((sum, panel) => sum + panel.width + margin, margin);
  const top = margin + summary.length * line + titleHeight;
  const bottom = top + panels[0].height;
  const canvas = element("canvas", { width: width * scale, height: (bottom + groups.length * line + margin) * scale });
  const ctx = canvas.getContext("2d");
  ctx.fillStyle = colours.paper;
  ctx.fillRect(0, 0, canvas.width, canvas.height);
  ctx.scale(scale, scale);

  // Returns where the text ends.
  const write = (text, x, y, size, weight, colour = colours.ink) => {
    Object.assign(ctx, { font: font(size, weight), fillStyle: colour, textAlign: "left", textBaseline: "middle" });
    ctx.fillText(text, x, y, width - margin - x);
    return x + ctx.measureText(text).width;
  };
  summary.forEach((text, row) => write(text, margin, margin + (row + 0.3) * line, 15, 400));
  panels.forEach((panel, side) => {
    const left = margin + side * (panel.width + margin);
    const end = write(panel.drawing.title, left, top - titleHeight / 2, 16, 650);
    write([panel.drawing.note, panel.leftOut].filter(Boolean).join(" · "), end + 8, top - titleHeight / 2, 13, 400, colours.soft);
    paintPanel(ctx, panel, left, top);
  });
  groups.forEach(({ heading, entries }, row) => {
    const y = bottom + (row + 0.7) * line;
    write(heading, margin, y, 13, 600, colours.soft);
    let x = margin + 48;
    for (const entry of entries) {
      entry.draw(ctx, x + entry.width / 2, y);
      x = write(`${entry.label} ${entry.count}`, x + entry.width + 4, y, 14, 400) + 16;
    }
  });
  canvas.toBlob((blob) => element("a", { href: URL.createObjectURL(blob), download: "cascade.png" }).click());
}

function paintPanel(ctx, panel, left, top) {
  ctx.save();
  ctx.translate(left, top);
  ctx.beginPath();
  ctx.rect(0, 0, panel.width, panel.height);
  ctx.clip();
  panel.drawBackdrop(ctx);
  for (const edge of panel.edges) if (edge.step <= view.time) panel.stroke(ctx, edge);
  for (const node of panel.nodes) panel.drawNode(ctx, node);
  panel.drawForeground(ctx);
  ctx.restore();
}
