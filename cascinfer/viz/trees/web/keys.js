// Walking through a panel's nodes and links by keyboard.

const DRAW_KEYS = { n: 1, p: -1 };
const ZOOM_KEYS = { "+": 1.7, "=": 1.7, "-": 1 / 1.7, 0: 0 };

function byPlace(one, other) {
  const column = (node) => (view.plan || view.mode === "network" ? 0 : node.at);
  return column(one) - column(other) || one.height - other.height || one.at - other.at;
}

const linksIn = ({ draw, edges, drawing }) => (draw ? edges : drawing.edges).filter(({ kind, from, to }) => kind !== "link" && !from.members && !to.members);

// Left leads to the parent and right to the first child. Up and down pass through every node, folded or not.
function neighbourIn(panel, key) {
  const nodes = panel.drawing.nodes.filter((node) => !node.away);
  const here = nodes.find((node) => node.name === view.selected);
  const inOrder = (some) => some.toSorted(byPlace);
  const links = linksIn(panel);
  if (!here) return nodes.filter((node) => node.source).sort((a, b) => a.at - b.at)[0] ?? nodes[0];
  if (key === "ArrowLeft") return links.findLast((edge) => edge.to.name === here.name)?.from;
  if (key === "ArrowRight") return inOrder(links.filter((edge) => edge.from.name === here.name).map((edge) => edge.to))[0];
  const names = [...new Set(inOrder(nodes).map((node) => node.name))];
  const name = names[names.indexOf(here.name) + (key === "ArrowDown" ? 1 : -1)];
  return nodes.find((node) => node.name === name);
}

// Left and right lead to a link's two ends. Up and down pass through every link, in the order of their children.
function moveFromLink(panel, key) {
  if (key === "ArrowRight" || (key === "ArrowLeft" && view.parent === OUTSIDE)) return bringIntoSight(view.selected, panel);
  if (key === "ArrowLeft") return bringIntoSight(view.parent, panel);
  const links = linksIn(panel).sort((a, b) => byPlace(a.to, b.to));
  const here = links.findIndex(({ from, to }) => to.name === view.selected && from.name === view.parent);
  const next = links[here < 0 ? 0 : here + (key === "ArrowDown" ? 1 : -1)];
  if (next) bringIntoSight(next.to.name, panel, next.from.name);
}

// Enter leads from a node to the link into it, and from a link to the buttons on its card.
function enter(panel) {
  const link = view.parent === null && linksIn(panel).findLast(({ to }) => to.name === view.selected);
  if (link) select(view.selected, panel, link.from.name);
  else if (view.selected !== null) ($("#inspector .actions button") ?? $("#inspector")).focus();
}

function listenToKeys(panel) {
  // vis makes its own frame a stop for the Tab key.
  $(".vis-network", panel.area).removeAttribute("tabindex");
  $(".vis", panel.area).addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ZOOM_KEYS) {
      const [centre] = panel.nodesNamed(view.selected);
      zoomSmoothly(ZOOM_KEYS[event.key] || 0.99 / camera.zoom, centre);
    } else if (event.key in DRAW_KEYS) {
      otherTrees.move(DRAW_KEYS[event.key]);
    } else if (event.key === "Enter") {
      enter(panel);
    } else if (event.key.startsWith("Arrow") && view.parent !== null) {
      moveFromLink(panel, event.key);
    } else if (event.key.startsWith("Arrow")) {
      const next = neighbourIn(panel, event.key);
      if (next) bringIntoSight(next.name, panel);
    } else {
      return;
    }
    event.preventDefault();
  });
}
