// Showing a scene, the toolbar, and the messages to and from the app (ui/shared/assets/bridge.js).

function showScene(scene) {
  const fresh = scene.key !== view.scene?.key;
  view.scene = scene;
  view.facts = new Map(scene.facts.map((facts) => [facts.name, facts]));
  if (fresh) {
    camera.reset();
    view.span = null;
    player().setPlaying(false);
    view.time = Infinity;
  }
  // The app answers a click a moment later. Until it has heard of our last one, its scenes are behind.
  if (view.heard >= view.asked) adoptLook(scene.look);
  const content = JSON.stringify([scene.key, scene.panels, scene.nodes, scene.edges, scene.unreached, scene.network, scene.axis, scene.groupings, scene.table, scene.corrections, scene.held, scene.draws]);
  $("#summary").textContent = scene.summary;
  if (content !== view.content || layoutChoices() !== view.laidOutFor) {
    view.content = content;
    view.trees = readTrees(scene);
    corrections.read(scene);
    lens.read(scene);
    showMode();
  } else {
    showSelection();
  }
  document.body.dataset.drawn = scene.summary;
}

// An inferred tree may be deeper than the last one, and the columns must make room without a jump.
function showSpan() {
  const known = view.span !== null;
  view.span = spanOf([...view.scene.nodes, ...otherTrees.guests().filter(widensSpan)].filter((node) => lens.holds(node.name)));
  const from = { first: camera.first, columns: camera.columns };
  const goal = () => ({ first: view.span.first, columns: view.span.last - view.span.first + 1 });
  if (!known || lens.focus) Object.assign(camera, goal());
  if (camera.first === goal().first && camera.columns === goal().columns) return;
  const { span } = view;
  requestAnimationFrame(() => animate(350, (share) => {
    if (view.span !== span) return;
    for (const part in from) camera[part] = from[part] * (1 - share) + goal()[part] * share;
    arrange();
  }));
}

const layoutChoices = () => JSON.stringify([view.mode, view.draws, lens.wanted]);

function showMode() {
  view.laidOutFor = layoutChoices();
  $("#modes").hidden = view.scene.modes.length < 2;
  for (const button of $("#modes").children) {
    button.hidden = !view.scene.modes.includes(button.dataset.mode);
    button.ariaPressed = button.dataset.mode === view.mode;
  }
  $("[data-mode=trees]").textContent = view.trees.length > 1 ? "Side by side" : "Tree";
  otherTrees.read(view.scene);
  showSpan();
  view.plan = view.mode !== "network" && needsPlan() ? planLayout() : null;
  const drawings = drawingsFor(view.mode);
  view.panels.forEach((panel, side) => panel.show(drawings[side]));
  $("main").classList.toggle("pair", drawings.length > 1);
  showLens();
  showLegend();
  corrections.show();
  room.share();
  nodeTable.show();
  showSelection();
  if (otherTrees.shown) otherTrees.goTo(otherTrees.number);
  else playback.goTo(view.time);
}

function showSelection() {
  showSpotlight();
  showInspector();
  arrange();
  showCurve();
  nodeTable.followSelection();
}

const isNarrow = () => matchMedia("(max-width: 600px)").matches;

function arrange() {
  if (view.scene) for (const panel of view.panels) panel.arrange();
  document.body.classList.toggle("zoomed", camera.zoom > 1);
}

let arrangement = 0;
function arrangeSoon() {
  cancelAnimationFrame(arrangement);
  arrangement = requestAnimationFrame(arrange);
}

function redraw() {
  for (const panel of view.panels) if (panel.drawing) panel.network.redraw();
}

// Where the card has no room of its own, it keeps out of the way of the panel in which the node was chosen.
function select(name, panel = view.panels[0], from = null) {
  if (name === view.selected && from === view.parent) return;
  Object.assign(view, { selected: name, parent: from });
  $("main").dataset.chosenIn = panel.section.id;
  showSelection();
  tellApp();
}

const selectLink = (from, to) => bringIntoSight(to, undefined, from);

function bringIntoSight(name, preferred, from = null) {
  const wasHidden = !view.panels.some((panel) => panel.drawing?.nodes.some((node) => node.name === name)) && drawnNames().has(name);
  select(name, preferred, from);
  if (wasHidden) lens.change(lens.holds(name) ? {} : { focus: null });
  const panel = [preferred, ...view.panels].find((shown) => shown?.drawing && shown.nodesNamed(name).length);
  const [node] = panel?.nodesNamed(name) ?? [];
  if (node) camera.pan(panel, panel.width / 2 - node.x, panel.height / 2 - node.y);
  arrange();
}

// A name may be typed in any letter case.
function spelledAsKnown(typed) {
  const wanted = typed.trim().toLowerCase();
  return view.facts.has(typed) ? typed : ([...view.facts.keys()].find((name) => name.toLowerCase() === wanted) ?? typed);
}

function suggestNames({ target }) {
  const typed = target.value.trim().toLowerCase();
  const names = [...view.facts.keys()].filter((name) => name.toLowerCase().includes(typed));
  $("#names").replaceChildren(...names.sort().slice(0, 50).map((value) => element("option", { value })));
}

async function start() {
  await document.fonts.load(font(14));
  view.panels = [new Panel($("#left")), new Panel($("#right"))];
  const resizing = new ResizeObserver(() => view.panels.some((panel) => panel.drawing && !panel.fitsItsArea()) && arrange());
  for (const panel of view.panels) {
    listenTo(panel);
    listenToKeys(panel);
    resizing.observe(panel.area);
  }
  new ResizeObserver(showCurve).observe($("#curve .plot"));
  listenToLens();
  listenToSpotlights();
  otherTrees.listen();
  nodeTable.listen();
  for (const button of $("#modes").children) {
    button.onclick = () => {
      if ([view.mode, button.dataset.mode].includes("network")) camera.reset();
      Object.assign(view, { mode: button.dataset.mode, draws: false });
      showMode();
      tellApp();
    };
  }
  $("#play").onclick = () => player().toggle();
  $("#step").oninput = ({ target }) => {
    player().setPlaying(false);
    player().goTo(Number(target.value));
  };
  $("#search").onfocus = $("#search").oninput = suggestNames;
  $("#search").onchange = ({ target }) => target.value.trim() && bringIntoSight(spelledAsKnown(target.value));
  // A handler set as onkeydown would swallow every key for which it returns false.
  $("#search").addEventListener("keydown", (event) => event.key === "Enter" && event.target.onchange(event));
  $("#zoom-in").onclick = () => zoomSmoothly(1.7);
  $("#zoom-out").onclick = () => zoomSmoothly(1 / 1.7);
  $("#fit").onclick = () => zoomSmoothly(0.99 / camera.zoom);
  for (const format of ["png", "svg"]) $(`#${format}`).onclick = () => downloadPicture(format);
  $("#curve-svg").onclick = downloadCurve;
  $("#full-screen").onclick = () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
  document.addEventListener("keydown", ({ key }) => key === "Escape" && (view.selected === null && view.spotlight ? setSpotlight(null) : select(null)));
}

function followTheme(dark) {
  if (dark === view.dark) return;
  setTheme((view.dark = dark));
  if (view.scene) showMode();
}

async function showOffline(scene) {
  document.body.classList.add("offline");
  followTheme(matchMedia("(prefers-color-scheme: dark)").matches);
  room.listen();
  await start();
  showScene(scene);
}

async function listenToApp() {
  view.live = true;
  room.listen();
  await start();
  addEventListener("message", ({ source, data }) => {
    if (source !== parent || data.cascinfer !== "scene") return;
    followTheme(data.dark);
    // A server that was restarted has forgotten our requests.
    if (data.heard < view.heard) view.asked = 0;
    view.heard = data.heard;
    const first = !view.scene;
    showScene(corrections.holdingTree(JSON.parse(data.scene)));
    // The app holds its charts back until it has first heard from us.
    if (first && !view.heard) ask({});
  });
  parent.postMessage({ cascinfer: "ready" }, "*");
}
