// In playback, the dated contacts that are open at the moment, each as a dot on its way from sender to receiver.

// A single message stays in sight for this share of the whole span, or nobody could see it.
const BRIEFEST_MESSAGE = 1 / 40;

// Returns [{ from, to, share: how far it has come }], with the ends as names.
function messagesUnderWay() {
  const { messages, facts } = view.scene;
  if (!messages || view.time === Infinity) return [];
  const briefest = Math.max(1, BRIEFEST_MESSAGE * (view.span.last - view.span.first));
  // A day's messages have all gone before those of the next are shown.
  const lasting = (opened, closed) => (closed - opened >= 0.99 ? closed - opened : briefest);
  return messages.rows.flatMap(([sender, receiver, opened, closed]) => {
    const share = (view.time - opened) / lasting(opened, closed);
    return share >= 0 && share < 1 ? [{ from: facts[sender].name, to: facts[receiver].name, share }] : [];
  });
}

// Those whose sender has been reached may carry the cascade, and are coloured.
function drawMessages(ctx, panel) {
  const underWay = messagesUnderWay();
  if (!underWay.length) return;
  const standIn = standInsAmong(panel.nodes);
  for (const message of underWay) {
    const [from, to] = [standIn.get(message.from), standIn.get(message.to)];
    if (from && to) drawMessage(ctx, from, to, message.share, from.at !== null && from.at <= view.time);
  }
}

function drawMessage(ctx, from, to, share, mayCarry) {
  const colour = mayCarry ? colours.missed : colours.lost;
  strokeEdge(ctx, from, to, { colour, width: 1, dashes: [], opacity: mayCarry ? 0.55 : 0.2 }, false);
  const { x, y } = pointOnEdge(from, to, false, share);
  ctx.beginPath();
  ctx.arc(x, y, mayCarry ? 3.5 : 2.2, 0, 2 * Math.PI);
  ctx.fillStyle = mayCarry ? colour : `${colour}88`;
  ctx.fill();
}

function messageKey() {
  const { messages } = view.scene;
  if (!messages || otherTrees.shown) return false;
  const sample = messages.rows.length < messages.total ? ` (${messages.rows.length.toLocaleString("en")} of ${messages.total.toLocaleString("en")})` : "";
  const help = "Press Play to see the contacts between these nodes as they happen. They are grey until the sender is reached";
  return { label: `Contact, in playback${sample}`, help, count: "", width: 24, draw: (ctx, x, y) => drawMessage(ctx, { x: x - 10, y }, { x: x + 10, y }, 0.6, true) };
}
