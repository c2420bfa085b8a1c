// What lies under the pointer, and the tooltip that tells of it.

// How far the pointer may miss, in pixels.
const REACH = { node: 14, edge: 6 };

// Returns { node }, { edge } or {}. A node that is hit beats an edge, which beats a node that is only near.
function thingAt(panel, { x, y }) {
  const present = (panel.nodes ?? []).filter((node) => !node.away);
  const [node, distance] = nearest(present, (one) => Math.hypot(one.x - x, Math.max(0, Math.abs(one.y - y) - (one.tall ?? 0) / 2)));
  if (node && distance <= (node.members ? PILL.width / 2 : node.radius + 2)) return { node };
  const covers = ({ box }) => x >= box.left && x <= box.left + box.width && y >= box.top && y <= box.top + box.height;
  const named = panel.labels.find((label) => label.node && !label.node.away && covers(label));
  if (named) return { node: named.node };
  const links = (panel.edges ?? []).filter(({ from, to, kind, arrives }) => kind !== "link" && !from.members && !to.members && arrives <= view.time);
  const [edge, gap] = nearest(links, (one) => distanceToEdge(one, x, y, panel.frame.layered));
  if (gap <= REACH.edge) return { edge };
  return distance < Math.max(REACH.node, panel.radius + 6) ? { node } : {};
}

function nearest(items, distanceTo) {
  let best = [null, Infinity];
  for (const item of items) {
    const distance = distanceTo(item);
    if (distance < best[1]) best = [item, distance];
  }
  return best;
}

function distanceToEdge({ from, to }, x, y, curved) {
  const beyond = (value, one, other) => value < Math.min(one, other) - REACH.edge || value > Math.max(one, other) + REACH.edge;
  if (beyond(x, from.x, to.x) || beyond(y, from.y, to.y)) return Infinity;
  const pieces = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 2);
  const points = Array.from({ length: pieces + 1 }, (_, piece) => pointOnEdge(from, to, curved, piece / pieces));
  return nearest(points, (point) => Math.hypot(point.x - x, point.y - y))[1];
}

function hover({ node, edge }, { clientX, clientY }) {
  const tooltip = $("#tooltip");
  tooltip.hidden = !node && !edge;
  if (!tooltip.hidden) {
    tooltip.replaceChildren(...(node ? nodeTooltip(node) : edgeTooltip(edge)).filter(Boolean).map((line) => element("div", {}, line)));
    tooltip.style.left = `${clamp(clientX + 14, 0, innerWidth - tooltip.offsetWidth - 4)}px`;
    tooltip.style.top = `${clamp(clientY + 16, 0, innerHeight - tooltip.offsetHeight - 4)}px`;
  }
  const name = (edge?.to ?? node)?.name;
  const hovered = name === undefined ? null : { name, parent: edge?.from.name ?? null };
  if (JSON.stringify(hovered) === JSON.stringify(view.hovered)) return;
  view.hovered = hovered;
  redraw();
}

function nodeTooltip(node) {
  if (node.members) {
    const mix = kindCounts(node.members, NODE_KINDS).map(([kind, count]) => `${count} ${NODE_KINDS[kind].label.toLowerCase()}`);
    return [`${node.members.length} leaves`, mix.join(", "), "Click to unfold"];
  }
  const sure = node.sure === undefined ? "" : ` · ${percent(node.sure)} sure`;
  return [node.name, view.scene.axis && !node.guest && whenText(node), kindHelp(node.kind) + sure, lens.colourGroupOf.get(node.name)?.label];
}

function edgeTooltip({ from, to, kind, sure, standing }) {
  const chance = !standing && sure !== undefined && `${percent(sure)} that it happened`;
  return [linkName(from.name, to.name), (STANDINGS[standing] ?? EDGE_KINDS[kind]).help, chance, view.live && "Click to confirm it or rule it out"];
}
