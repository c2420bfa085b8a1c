// A set of nodes that stands out from the rest: those of a finding, or those that a correction changed.

const MOST_NAMED = 8;

const spotlit = () => view.spotlight?.names ?? [];

function setSpotlight(spotlight) {
  Object.assign(view, { spotlight, selected: null, parent: null });
  if (spotlight) lens.preview({ focus: null });
  else showSelection();
  tellApp();
}

function showSpotlight() {
  const strip = $("#spotlight");
  strip.hidden = !view.spotlight;
  if (!view.spotlight) return;
  const { title, names } = view.spotlight;
  const drawn = drawnNames();
  const absent = names.filter((name) => !drawn.has(name));
  const listed = (some) => someOf(some, nodeLink, MOST_NAMED);
  const present = names.filter((name) => drawn.has(name));
  const words = element("span", {}, element("b", {}, title), present.length > 0 && [": ", listed(present)], absent.length > 0 && [". Not in the tree: ", listed(absent)]);
  replaceIfChanged(strip, [words, element("button", { onclick: () => setSpotlight(null) }, "Clear")]);
}

// In the report, a click on an element with data-nodes='["a", "b"]' and data-label shows those nodes.
// One name with no label opens its card.
// In the app, the page posts { cascinfer: "highlight", nodes, label } to this frame.
function listenToSpotlights() {
  const show = (title, names) => {
    if (title) setSpotlight({ title, names: names.map(String) });
    else bringIntoSight(String(names[0]));
    scrollToTrees();
  };
  document.addEventListener("click", ({ target }) => {
    const asking = target.closest("[data-nodes]");
    if (asking) show(asking.dataset.label, JSON.parse(asking.dataset.nodes));
  });
  addEventListener("message", ({ source, data }) => source === parent && data.cascinfer === "highlight" && view.scene && show(data.label, data.nodes));
}

function scrollToTrees() {
  if (view.live) parent.postMessage({ cascinfer: "scroll" }, "*");
  else $("#stage").scrollIntoView({ block: "start", behavior: "smooth" });
}
