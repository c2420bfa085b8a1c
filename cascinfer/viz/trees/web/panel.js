// One drawing in one vis-network. vis draws the nodes and edges, over our axis and under our names and highlights.

class Panel {
  constructor(section) {
    this.section = section;
    this.area = $(".area", section);
    this.drawing = null;
    this.labels = [];
    this.visNodes = new vis.DataSet();
    this.visEdges = new vis.DataSet();
    this.arrived = new vis.DataView(this.visEdges, { filter: (edge) => edge.arrives <= view.time && !this.drawing?.set });
    this.network = new vis.Network($(".vis", section), { nodes: this.visNodes, edges: this.arrived }, VIS_OPTIONS);
    this.network.setOptions({ nodes: { shape: "custom", ctxRenderer: (drawn) => this.renderer(drawn) } });
    this.network.on("beforeDrawing", (ctx) => {
      if (!this.nodes) return;
      this.drawBackdrop(ctx);
      // Handing vis each draw's edges would be too slow to play them.
      if (this.draw) for (const edge of this.edges) this.stroke(ctx, edge);
    });
    this.network.on("afterDrawing", (ctx) => this.nodes && this.drawForeground(ctx));
  }

  show(drawing) {
    this.drawing = drawing;
    this.foldKey = null;
    this.section.hidden = !drawing;
    this.nodes = this.draw = null;
    if (!drawing) return;
    for (const part of ["title", "note", "message"]) $(`.${part}`, this.section).textContent = drawing[part];
    $(".vis", this.section).ariaLabel = `${drawing.title}: ${drawing.note}. The arrow keys move from node to node, and Enter to the link into one.`;
  }

  // Show one of the other possible trees. No node moves.
  showDraw(draw, note) {
    this.draw = draw;
    $(".note", this.section).textContent = this.drawing.note = note;
    this.chooseEdges();
    // The guests' names are placed last, so they move no other.
    this.placeLabels();
    this.network.redraw();
  }

  chooseEdges() {
    const { draw } = this;
    this.edges = draw ? edgesOfDraw(draw, this.drawing.set, this.nodes) : this.ownEdges;
    this.edgesInto = groupBy(this.edges.filter((edge) => edge.kind !== "link"), (edge) => edge.to);
    for (const node of this.nodes) node.away = Boolean(draw) && !node.members && !draw.byName.has(node.name);
  }

  // Follow the panel's size, the camera and the selection.
  arrange() {
    if (!this.drawing) return;
    this.resize();
    camera.pan(this, 0, 0);
    this.frame = camera.frame(this);
    this.radius = nodeRadius(this.frame);
    this.weight = clamp((0.15 + this.radius / 8) * (view.plan ? 0.8 : 1), view.plan ? 0.35 : 0.45, 1.4);
    const squeezed = this.drawing.nodes.filter((node) => isSqueezed(node, this.frame));
    const selected = squeezed.find((node) => node.name === view.selected)?.name;
    // Handing vis new edges is slow, so it is done only when the folds or the edges' widths change.
    const foldKey = [squeezed.length, pillsFor(squeezed, this.frame).length, selected, Math.round(this.weight * 4)].join();
    if (foldKey !== this.foldKey) this.rebuild();
    this.foldKey = foldKey;
    for (const node of this.nodes) placeNode(node, this.frame, this.radius);
    if (view.plan && !this.drawing.isReference && this.radius > 3) separate(this.nodes, this.radius);
    // network.moveNode would schedule a redraw for each node.
    for (const { id, x, y } of this.nodes) Object.assign(this.network.body.nodes[id], { x, y });
    this.placeLabels();
    this.network.redraw();
  }

  fitsItsArea() {
    return this.area.clientWidth === this.width && this.area.clientHeight === this.height;
  }

  resize() {
    if (this.fitsItsArea()) return;
    const { clientWidth: width, clientHeight: height } = this.area;
    Object.assign(this, { width, height });
    this.network.setSize(`${width}px`, `${height}px`);
    this.network.moveTo({ position: { x: width / 2, y: height / 2 }, scale: 1 });
  }

  rebuild() {
    const { nodes, edges, foldedCount } = folded(this.drawing, this.frame);
    // Spreaders are drawn over the rest, and pills over them.
    const layer = (node) => (node.members ? 2 : isSpreader(node));
    nodes.sort((a, b) => layer(a) - layer(b));
    nodes.forEach((node, id) => Object.assign(node, { id, childCount: 0 }));
    const treeEdges = edges.filter((edge) => edge.kind !== "link");
    for (const edge of treeEdges) edge.from.childCount += edge.to.members?.length ?? 1;
    const layers = Object.keys(EDGE_KINDS);
    edges.sort((a, b) => layers.indexOf(b.kind) - layers.indexOf(a.kind));
    Object.assign(this, { nodes, ownEdges: edges, foldedCount });
    this.chooseEdges();
    this.visEdges.clear();
    // A vis node is only a number; what it stands for is looked up when it is drawn.
    const have = this.visNodes.length;
    this.visNodes.remove(this.visNodes.getIds().filter((id) => id >= nodes.length));
    this.visNodes.add(nodes.slice(have).map(({ id }) => ({ id, x: 0, y: 0 })));
    this.visEdges.add(edges.map((edge, id) => this.visEdge(edge, id)));
  }

  visEdge(edge, id) {
    const { colour, width, dashes, opacity } = edgeStyle(edge, this.weight);
    const made = { id, from: edge.from.id, to: edge.to.id, arrives: edge.arrives, width, color: { color: colour, opacity } };
    made.dashes = dashes.length > 0 && dashes;
    made.smooth = this.frame.layered && { enabled: true, type: "cubicBezier", forceDirection: "horizontal", roundness: 0.5 };
    if (!this.frame.layered && edge.kind !== "link") made.arrows = { to: { enabled: true, scaleFactor: 0.35 } };
    return made;
  }

  placeLabels() {
    const path = new Set([view.selected, view.parent, ...spotlit().slice(0, 40), ...view.trees.flatMap((tree) => pathIn(tree, view.selected))]);
    const { labels, unnamed } = placeLabels($("canvas", this.area).getContext("2d"), this, path);
    this.labels = labels;
    const parts = [this.foldedCount && `${counted(this.foldedCount, "leaf", "leaves")} folded`, unnamed && `${counted(unnamed, "name")} hidden`];
    this.leftOut = parts.filter(Boolean).join(" · ");
    Object.assign($(".left-out", this.section), { textContent: this.leftOut, title: `${this.leftOut}. Zoom in to see them.` });
  }

  renderer({ ctx, id }) {
    const node = this.nodes?.[id];
    const size = 2 * (this.radius ?? 1);
    return { drawNode: () => node && this.drawNode(ctx, node), nodeDimensions: { width: size, height: size } };
  }

  drawNode(ctx, node) {
    if (node.away) return;
    ctx.globalAlpha = isToCome(node) ? 0.13 : node.dot && !lens.colour && node.radius < 4 ? 0.6 : 1;
    const introduced = this.draw ? view.scene.axis && !node.members && !this.draw.parents.has(node.name) : node.introduction;
    if (introduced && !node.dot) drawIntroduction(ctx, node, node.radius * (node.sure === undefined ? 1 : 1.3));
    if (node.members) drawPill(ctx, node);
    else drawGlyph(ctx, node, node.radius, lens.colourOf(node.name));
    ctx.globalAlpha = 1;
  }

  drawBackdrop(ctx) {
    if (this.frame.layered) drawBands(ctx, this);
    if (view.plan) drawPlan(ctx, this);
    if (!otherTrees.shown && !this.drawing.isTruth) this.drawChanges(ctx);
    for (const edge of new Map(this.edges.filter(({ to }) => to.members && !isToCome(to)).map((edge) => [`${edge.from.id} ${edge.to.id}`, edge])).values()) drawFan(ctx, edge);
    for (const edge of this.edges.filter(({ from, to, arrives }) => view.time < arrives && from.at < view.time && from.at <= to.at)) {
      this.stroke(ctx, edge, 1, Math.min(1, (view.time - edge.from.at) / (edge.to.at - edge.from.at)));
    }
  }

  drawChanges(ctx) {
    for (const node of corrections.changed.size ? this.nodesAmong(corrections.changed) : []) {
      if (isToCome(node)) continue;
      const [edge] = (this.edgesInto.get(node) ?? []).filter(({ from }) => node.members || view.trees[view.scene.told].parents.get(node.name) === from.name);
      if (edge) drawChange(ctx, edge.from, node, this.frame.layered);
      drawGlow(ctx, node, 4);
    }
  }

  markKnown(ctx, edge) {
    const { from, to, standing, arrives } = edge;
    if (standing && !to.members && arrives <= view.time) drawStanding(ctx, pointOnEdge(from, to, this.frame.layered, isTiny() ? 0.75 : 0.5), standing, this.weight);
  }

  drawForeground(ctx) {
    for (const edge of this.edges) this.markKnown(ctx, edge);
    drawMessages(ctx, this);
    drawLabels(ctx, this.labels);
    const lit = this.nodesAmong(new Set(spotlit()));
    if (lit.length || view.trees.some((tree) => tree.byName.has(view.selected))) {
      ctx.fillStyle = `${colours.paper}${lit.length ? "a8" : "78"}`;
      ctx.fillRect(0, 0, this.width, this.height);
    }
    this.bringOut(ctx, new Set(lit));
    for (const { name, parent } of [{ name: view.selected, parent: view.parent }, view.hovered].filter((one) => one && one.name !== null)) {
      if (parent === null || parent === OUTSIDE) this.highlight(ctx, name);
      else this.highlightLink(ctx, parent, name);
    }
    const numbered = isTiny() ? this.edges.filter((edge) => edge.probability && edge.arrives <= view.time) : [];
    for (const edge of numbered) drawEdgeProbability(ctx, edge, this.frame.layered);
    if (this.frame.layered) drawAxisNames(ctx, this);
  }

  stroke(ctx, edge, emphasis = 1, share = 1) {
    strokeEdge(ctx, edge.from, edge.to, edgeStyle(edge, this.weight * emphasis), this.frame.layered, share);
    if (emphasis > 1) this.markKnown(ctx, edge);
  }

  nodesAmong(names) {
    return (this.nodes ?? []).filter((node) => !node.away && (node.members ?? [node]).some((member) => names.has(member.name)));
  }

  nodesNamed(name) {
    return this.nodesAmong(new Set([name]));
  }

  // These nodes on a glow, with the edges between them.
  bringOut(ctx, nodes) {
    for (const node of nodes) drawGlow(ctx, node, nodes.size > 40 ? 1 : 5);
    for (const edge of this.edges) if (nodes.has(edge.from) && nodes.has(edge.to) && edge.arrives <= view.time) this.stroke(ctx, edge);
    for (const node of nodes) this.drawNode(ctx, node);
    drawLabels(ctx, this.labels.filter((label) => nodes.has(label.node)));
  }

  // Ring the node, and bring out its way from the source, its children and the range of its time.
  highlight(ctx, name) {
    const ends = this.nodesNamed(name);
    const onPath = new Set(ends);
    const paths = (this.draw ? [this.draw] : view.trees).map((tree) => ({ tree, path: new Set(pathIn(tree, name)) }));
    // A pill has no name: it stands for the node itself.
    const leadsThere = ({ from, to: { name: child = name } }) =>
      paths.some(({ tree, path }) => path.has(child) && tree.parents.get(child) === from.name);
    for (const node of onPath) {
      for (const edge of (this.edgesInto.get(node) ?? []).filter(leadsThere)) {
        if (edge.arrives <= view.time) this.stroke(ctx, edge, 1.7);
        onPath.add(edge.from);
      }
    }
    for (const edge of this.edges.filter(({ from, kind, arrives }) => from.name === name && kind !== "link" && arrives <= view.time)) {
      this.stroke(ctx, edge);
      onPath.add(edge.to);
    }
    for (const { range, y } of ends.filter((node) => node.range && this.frame.layered)) {
      const [left, right] = range.map((at) => stepX(this.frame, at));
      ctx.beginPath();
      ctx.roundRect(left - 5, y - 5, right - left + 10, 10, 5);
      ctx.fillStyle = `${colours.accent}40`;
      ctx.fill();
    }
    for (const node of onPath) this.drawNode(ctx, node);
    for (const node of ends) {
      ctx.beginPath();
      ctx.arc(node.x, node.y, node.members ? 19 : node.radius * 1.3 + 4, 0, 2 * Math.PI);
      Object.assign(ctx, { strokeStyle: colours.accent, lineWidth: 2 });
      ctx.stroke();
    }
    drawLabels(ctx, this.labels.filter((label) => onPath.has(label.node)));
  }

  // A link that this tree lacks is sketched in.
  highlightLink(ctx, parentName, name) {
    const [from, to] = [parentName, name].map((end) => this.nodesNamed(end).at(-1));
    const edge = this.edges.findLast((one) => one.kind !== "link" && one.from.name === parentName && this.nodesNamed(name).includes(one.to));
    const curved = this.frame.layered;
    if (edge) {
      strokeEdge(ctx, edge.from, edge.to, { colour: colours.accent, width: 11, dashes: [], opacity: 0.25 }, curved);
      this.stroke(ctx, edge, 1.5);
    } else if (from && to && !this.drawing.isTruth) {
      strokeEdge(ctx, from, to, { colour: colours.soft, width: 1.5, dashes: [2, 5], opacity: 0.9 }, curved);
      if (standingOf(parentName, name) === "ruledOut") drawStanding(ctx, pointOnEdge(from, to, curved, 0.5), "ruledOut", 1);
    }
    const ends = (edge ? [edge.from, edge.to] : [from, to]).filter(Boolean);
    for (const node of ends) this.drawNode(ctx, node);
    drawLabels(ctx, this.labels.filter((label) => ends.includes(label.node)));
  }
}
