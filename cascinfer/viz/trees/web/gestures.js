// Pointing, clicking, dragging and the wheel. They act on the shared view, so every panel follows.

// While the page is being scrolled, the wheel belongs to the page.
let whollyVisibleSince = 0;
new IntersectionObserver(
  (entries) => (whollyVisibleSince = entries.at(-1).intersectionRatio > 0.9 ? performance.now() : Infinity),
  { threshold: 0.9 },
).observe($("main"));

function listenTo(panel) {
  // vis reports a drag only if it may move the view itself, so we listen to its gestures directly.
  const { hammer } = panel.network.canvas;
  let last = null;
  hammer.on("panstart panmove", ({ type, center }) => {
    if (type === "panmove") camera.pan(panel, center.x - last.x, center.y - last.y);
    last = center;
    arrangeSoon();
  });
  panel.network.on("click", ({ pointer }) => {
    const { node, edge } = thingAt(panel, pointer.DOM);
    // The card moves the trees from under the pointer.
    hover({}, {});
    if (node?.members) zoomSmoothly((2 * ROOM_TO_UNFOLD) / (node.room * panel.frame.high), node);
    else if (edge) select(edge.to.name, panel, edge.from.name);
    else select(node?.name ?? null, panel);
    if ((edge || node?.name !== undefined) && isNarrow()) $("#inspector h3").scrollIntoView({ block: "nearest", behavior: "smooth" });
  });
  let pinched = 1;
  hammer.on("pinchstart pinchmove", ({ type, scale, center }) => {
    const { left, top } = panel.area.getBoundingClientRect();
    if (type === "pinchmove") camera.zoomBy(panel, scale / pinched, { x: center.x - left, y: center.y - top });
    pinched = scale;
    arrangeSoon();
  });
  const surface = $(".vis", panel.area);
  surface.addEventListener("pointermove", (event) => {
    const thing = event.buttons || event.pointerType === "touch" ? {} : thingAt(panel, { x: event.offsetX, y: event.offsetY });
    surface.style.cursor = thing.node || thing.edge ? "pointer" : camera.zoom > 1 ? "grab" : "";
    hover(thing, event);
  });
  surface.addEventListener("pointerleave", (event) => hover({}, event));
  surface.addEventListener("wheel", (event) => {
    const pageWantsIt = performance.now() - whollyVisibleSince < 500 || (event.deltaY > 0 && camera.zoom === 1);
    if (pageWantsIt && !event.ctrlKey) return;
    event.preventDefault();
    camera.zoomBy(panel, Math.exp(-clamp(event.deltaY, -100, 100) / (event.ctrlKey ? 100 : 300)), { x: event.offsetX, y: event.offsetY });
    arrangeSoon();
  }, { passive: false });
}

function zoomSmoothly(factor, { x, y } = { x: view.panels[0].width / 2, y: view.panels[0].height / 2 }) {
  let done = 0;
  animate(220, (share) => {
    camera.zoomBy(view.panels[0], factor ** (share - done), { x, y });
    done = share;
    arrange();
  });
}
