// Walking through a panel's nodes by keyboard.

const ZOOM_KEYS = { "+": 1.7, "=": 1.7, "-": 1 / 1.7, 0: 0 };

// Left leads to the parent and right to the first child. Up and down pass through every node, folded or not.
function neighbourIn({ nodes, edges }, key) {
  const here = nodes.find((node) => node.name === view.selected);
  const column = (node) => (view.plan || view.mode === "network" ? 0 : node.at);
  const inOrder = (some) => some.toSorted((a, b) => column(a) - column(b) || a.height - b.height || a.at - b.at);
  const links = edges.filter((edge) => edge.kind !== "link");
  if (!here) return nodes.filter((node) => node.source).sort((a, b) => a.at - b.at)[0] ?? nodes[0];
  if (key === "ArrowLeft") return links.findLast((edge) => edge.to.name === here.name)?.from;
  if (key === "ArrowRight") return inOrder(links.filter((edge) => edge.from.name === here.name).map((edge) => edge.to))[0];
  const names = [...new Set(inOrder(nodes).map((node) => node.name))];
  const name = names[names.indexOf(here.name) + (key === "ArrowDown" ? 1 : -1)];
  return nodes.find((node) => node.name === name);
}

function listenToKeys(panel) {
  // vis makes its own frame a stop for the Tab key.
  $(".vis-network", panel.area).removeAttribute("tabindex");
  $(".vis", panel.area).addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ZOOM_KEYS) {
      const [centre] = panel.nodesNamed(view.selected);
      zoomSmoothly(ZOOM_KEYS[event.key] || 0.99 / camera.zoom, centre);
    } else if (event.key.startsWith("Arrow")) {
      const next = neighbourIn(panel.drawing, event.key);
      if (next) bringIntoSight(next.name, panel);
    } else {
      return;
    }
    event.preventDefault();
  });
}
