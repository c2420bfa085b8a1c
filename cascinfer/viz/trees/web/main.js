// Showing a scene, the toolbar, and the messages to and from the app (ui/shared/assets/bridge.js).

function showScene(scene) {
  const fresh = scene.key !== view.scene?.key;
  view.scene = scene;
  view.facts = new Map(scene.facts.map((facts) => [facts.name, facts]));
  if (fresh) {
    camera.reset();
    camera.columns = scene.lastStep + 1;
    playback.setPlaying(false);
    view.time = Infinity;
  }
  // The app answers a click a moment later; only a choice that it made itself overrides ours.
  if (fresh || scene.order !== view.order) Object.assign(view, { selected: scene.selected, mode: scene.mode, order: scene.order });
  const content = JSON.stringify([view.mode, scene.key, scene.panels, scene.nodes, scene.edges, scene.unreached, scene.network]);
  $("#summary").textContent = scene.summary;
  if (content !== view.content) {
    view.content = content;
    view.trees = readTrees(scene);
    showMode();
  } else {
    showInspector();
    arrange();
  }
  if (camera.columns !== scene.lastStep + 1) glideToLastStep();
  document.body.dataset.drawn = scene.summary;
}

// An inferred tree may be deeper than the last one, and the columns must make room without a jump.
function glideToLastStep() {
  const from = camera.columns;
  animate(350, (share) => {
    camera.columns = from * (1 - share) + (view.scene.lastStep + 1) * share;
    arrange();
  });
}

function showMode() {
  $("#modes").hidden = view.scene.modes.length < 2;
  for (const button of $("#modes").children) {
    button.hidden = !view.scene.modes.includes(button.dataset.mode);
    button.ariaPressed = button.dataset.mode === view.mode;
  }
  $("[data-mode=trees]").textContent = view.trees.length > 1 ? "Side by side" : "Tree";
  const drawings = drawingsFor(view.mode);
  view.panels.forEach((panel, side) => panel.show(drawings[side]));
  showLegend();
  showInspector();
  arrange();
  playback.goTo(view.time);
}

function arrange() {
  if (view.scene) for (const panel of view.panels) panel.arrange();
}

let arrangement = 0;
function arrangeSoon() {
  cancelAnimationFrame(arrangement);
  arrangement = requestAnimationFrame(arrange);
}

function redraw() {
  for (const panel of view.panels) if (panel.drawing) panel.network.redraw();
}

function select(name) {
  if (name === view.selected) return;
  view.selected = name;
  showInspector();
  arrange();
  tellApp();
}

// Select a node by its name, in any letter case, and bring it into sight.
function find(typed) {
  const names = [...view.facts.keys()];
  const wanted = typed.trim().toLowerCase();
  select(view.facts.has(typed) ? typed : (names.find((name) => name.toLowerCase() === wanted) ?? typed));
  const panel = view.panels.find((shown) => shown.drawing && shown.nodesNamed(view.selected).length);
  const [node] = panel?.nodesNamed(view.selected) ?? [];
  if (node) camera.pan(panel, panel.width / 2 - node.x, panel.height / 2 - node.y);
  arrange();
}

function suggestNames() {
  const typed = $("#search").value.trim().toLowerCase();
  const names = [...view.facts.keys()].filter((name) => name.toLowerCase().includes(typed));
  $("#names").replaceChildren(...names.sort().slice(0, 50).map((value) => element("option", { value })));
}

function tellApp(request = {}) {
  if (view.live) parent.postMessage({ cascinfer: "request", selected: view.selected, mode: view.mode, ...request }, "*");
}

async function start() {
  await document.fonts.load(font(14));
  view.panels = [new Panel($("#left")), new Panel($("#right"))];
  const resizing = new ResizeObserver(() => view.panels.some((panel) => panel.drawing && !panel.fitsItsArea()) && arrange());
  for (const panel of view.panels) {
    listenTo(panel);
    resizing.observe(panel.area);
  }
  for (const button of $("#modes").children) {
    button.onclick = () => {
      if ([view.mode, button.dataset.mode].includes("network")) camera.reset();
      view.mode = button.dataset.mode;
      showMode();
      tellApp();
    };
  }
  $("#play").onclick = () => playback.toggle();
  $("#step").oninput = ({ target }) => {
    playback.setPlaying(false);
    playback.goTo(Number(target.value));
  };
  $("#search").onfocus = $("#search").oninput = suggestNames;
  $("#search").onchange = ({ target }) => target.value.trim() && find(target.value);
  $("#search").onkeydown = (event) => event.key === "Enter" && event.target.onchange(event);
  $("#zoom-in").onclick = () => zoomSmoothly(1.7);
  $("#zoom-out").onclick = () => zoomSmoothly(1 / 1.7);
  $("#fit").onclick = () => zoomSmoothly(0.99 / camera.zoom);
  $("#png").onclick = downloadPicture;
  $("#full-screen").onclick = () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
  document.onkeydown = ({ key }) => key === "Escape" && select(null);
}

async function showOffline(scene) {
  document.body.classList.add("offline");
  setTheme(matchMedia("(prefers-color-scheme: dark)").matches);
  await start();
  showScene(scene);
}

async function listenToApp() {
  view.live = true;
  await start();
  addEventListener("message", ({ source, data }) => {
    if (source !== parent || data.cascinfer !== "scene") return;
    if (data.dark !== view.dark) {
      setTheme((view.dark = data.dark));
      view.content = null;
    }
    const first = !view.scene;
    showScene(JSON.parse(data.scene));
    if (first) parent.postMessage({ cascinfer: "drawn" }, "*");
  });
  parent.postMessage({ cascinfer: "ready" }, "*");
}
