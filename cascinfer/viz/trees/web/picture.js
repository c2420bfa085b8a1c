// The picture on screen as a PNG or an SVG, with its titles and legend, sharp enough for a slide.

const PICTURE = { scale: 2.5, margin: 16, line: 22, titleHeight: 28, narrowest: 700 };

function downloadPicture(format) {
  const blocks = view.panels.filter((panel) => panel.drawing).map((panel) => ({
    title: panel.drawing.title,
    note: [panel.drawing.note, panel.leftOut].filter(Boolean).join(" · "),
    width: panel.width,
    height: panel.height,
    draw: (ctx) => paintPanel(ctx, panel),
  }));
  const moment = view.time === Infinity ? "" : `Up to ${spellPosition(Math.floor(view.time))}`;
  const caption = [lens.caption(), moment].filter(Boolean).join(" · ");
  downloadFigure(`cascade.${format}`, [...view.scene.summary.split("\n"), caption], blocks, legendGroups());
}

// Paragraphs, then blocks side by side, then the legend. It is drawn once to learn its height.
function downloadFigure(name, paragraphs, blocks, legend) {
  const { scale, margin, narrowest } = PICTURE;
  const width = Math.max(narrowest, blocks.reduce((sum, block) => sum + block.width + margin, margin));
  const height = drawFigure(new SvgContext(width, 0), width, paragraphs, blocks.map((block) => ({ ...block, draw() {} })), legend);
  const canvas = name.endsWith(".png") && element("canvas", { width: width * scale, height: height * scale });
  const ctx = canvas ? canvas.getContext("2d") : new SvgContext(width, height);
  if (canvas) ctx.scale(scale, scale);
  ctx.fillStyle = colours.paper;
  ctx.fillRect(0, 0, width, height);
  drawFigure(ctx, width, paragraphs, blocks, legend);
  if (canvas) canvas.toBlob((blob) => saveFile(name, blob));
  else saveFile(name, new Blob([new XMLSerializer().serializeToString(ctx.root)], { type: "image/svg+xml" }));
}

// Returns the height that it took.
function drawFigure(ctx, width, paragraphs, blocks, legend) {
  const { margin, line, titleHeight } = PICTURE;
  const widthOf = (text, size, weight = 400) => Object.assign(ctx, { font: font(size, weight) }).measureText(text).width;
  // Returns where the text ends.
  const write = (text, x, y, size, weight, colour = colours.ink, right = width - margin) => {
    Object.assign(ctx, { font: font(size, weight), fillStyle: colour, textAlign: "left", textBaseline: "middle" });
    if (text && right > x) ctx.fillText(text, x, y, right - x);
    return x + widthOf(text, size, weight);
  };
  let y = margin;
  paragraphs.filter(Boolean).forEach((paragraph, place) => {
    const size = place ? 13.5 : 16;
    for (const text of wrapped(paragraph, (some) => widthOf(some, size) <= width - 2 * margin)) {
      write(text, margin, y + 0.3 * line, size, 400, place ? colours.soft : colours.ink);
      y += line;
    }
  });
  let left = margin;
  for (const block of blocks) {
    const end = write(block.title, left, y + titleHeight / 2, 16, 650, colours.ink, left + block.width);
    write(block.note, end + 8, y + titleHeight / 2, 13, 400, colours.soft, left + block.width);
    ctx.save();
    ctx.translate(left, y + titleHeight);
    ctx.beginPath();
    ctx.roundRect(0, 0, block.width, block.height, 0);
    ctx.clip();
    block.draw(ctx);
    ctx.restore();
    left += block.width + margin;
  }
  y += titleHeight + blocks[0].height - 0.3 * line;
  for (const { heading, entries } of legend) {
    const start = Math.max(margin + 48, write(shortName(heading, 30), margin, (y += line), 13, 600, colours.soft) + 10);
    let x = start;
    for (const entry of entries) {
      const text = `${entry.label} ${entry.count}`.trim();
      if (x > start && x + entry.width + 4 + widthOf(text, 14) > width - margin) [x, y] = [start, y + line];
      entry.draw(ctx, x + entry.width / 2, y);
      x = write(text, x + entry.width + 4, y, 14, 400) + 16;
    }
  }
  return Math.ceil(y + 0.3 * line + margin);
}

function wrapped(paragraph, fits) {
  const lines = [];
  for (const word of paragraph.split(" ")) lines.push(lines.length && fits(`${lines.at(-1)} ${word}`) ? `${lines.pop()} ${word}` : word);
  return lines;
}

function drawArrowhead(ctx, edge) {
  const { from, to } = edge;
  const angle = Math.atan2(from.y - to.y, from.x - to.x);
  ctx.beginPath();
  for (const [back, aside] of [[0, 0], [8, 3.2], [8, -3.2]]) {
    ctx.lineTo(to.x + (to.radius + back) * Math.cos(angle) - aside * Math.sin(angle), to.y + (to.radius + back) * Math.sin(angle) + aside * Math.cos(angle));
  }
  ctx.fillStyle = edgeStyle(edge).colour;
  ctx.fill();
}

function paintPanel(ctx, panel) {
  panel.drawBackdrop(ctx);
  for (const edge of panel.edges.filter(({ arrives }) => arrives <= view.time)) {
    panel.stroke(ctx, edge);
    if (!panel.frame.layered && edge.kind !== "link") drawArrowhead(ctx, edge);
  }
  for (const node of panel.nodes) panel.drawNode(ctx, node);
  panel.drawForeground(ctx);
}
