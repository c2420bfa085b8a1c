// The card that tells the selected node's story, and lets the user hide or reveal it.

const ACTIONS = {
  hide: ["Hide it", "Keep this node from the solver"],
  reveal: ["Reveal it", "Tell the solver the truth about this node"],
  unreached: ["Mark not reached", "Tell the solver that the cascade never reached this node"],
  undo: ["Undo my change", "Take back what you did to this node"],
};

const nodeLink = (name) => element("a", { role: "button", tabIndex: 0, onclick: () => find(name), onkeydown: ({ key }) => key === "Enter" && find(name) }, name);
const soft = (text) => element("p", { className: "soft" }, text);

function showInspector() {
  const name = view.selected;
  const card = $("#inspector");
  card.hidden = name === null;
  if (name === null) return;
  const close = element("button", { className: "close", ariaLabel: "Close", onclick: () => select(null) }, "×");
  const facts = view.facts.get(name);
  const missing = view.scene.selected === name || !view.live ? view.scene.notFound || "No node of this name is shown." : "Looking it up…";
  const body = facts ? [kindLine(facts), actionButtons(facts), view.trees.map((tree) => story(tree, name)), stepChances(facts), parentTable(facts)] : soft(missing);
  card.replaceChildren(element("div", {}, element("h3", {}, element("span", {}, name), close), body));
}

function kindLine({ name, seenAt }) {
  const kind = kindOf(name);
  const text = seenAt === null ? NODE_KINDS[kind].help : `Observed at step ${seenAt}`;
  return element("p", { className: "kind" }, sampleCanvas(nodeSample(kind)), text);
}

function actionButtons({ name, actions }) {
  const button = (action) => element("button", { title: ACTIONS[action][1], onclick: () => tellApp({ action, node: name }) }, ACTIONS[action][0]);
  return view.live && element("div", { className: "actions" }, actions.map(button));
}

function story(tree, name) {
  const heading = element("h4", {}, tree.title);
  const node = tree.byName.get(name);
  if (tree.message) return [heading, soft("No tree")];
  if (!node) return [heading, soft(tree.isTruth ? "Never reached" : "Not in this tree")];
  const path = pathIn(tree, name);
  const origin = path.length > 1 ? [", from ", nodeLink(path.at(-2))] : node.step === 0 && ", the source";
  const hops = path.length > 2 && element("p", { className: "soft" }, path.map((hop, position) => [position > 0 && " → ", hop]));
  return [heading, element("p", {}, element("b", {}, `Step ${node.step}`), origin), hops];
}

function stepChances({ steps }) {
  if (!steps) return null;
  const total = Math.min(1, steps.reduce((sum, [, chance]) => sum + chance, 0));
  const likely = steps.filter(([, chance]) => chance >= 0.01).map(([step, chance]) => `step ${step}: ${percent(chance)}`);
  return [element("h4", {}, "How sure"), element("p", {}, element("b", {}, percent(total)), " that it was reached"), soft(likely.join(" · "))];
}

function parentTable({ parents, senders }) {
  const heading = element("h4", {}, "Possible parents");
  if (!senders) return [heading, soft("No edge leads to this node.")];
  const sampled = parents[0][2] !== null;
  const inferred = view.trees.at(-1).byName;
  const head = (text, title) => element("th", { title }, text);
  const row = ([name, probability, chance]) =>
    element("tr", {}, [nodeLink(name), `${inferred.get(name)?.step ?? "–"}`, `${Number(probability.toPrecision(2))}`, sampled && percent(chance)]
      .filter(Boolean).map((cell) => element("td", {}, cell)));
  const heads = element("tr", {}, head("Node", ""), head("Step", "Its step in the inferred tree"),
    head("Edge prob.", "The probability that it passes the cascade along this edge"),
    sampled && head("Parent", "The posterior probability that it was the parent"));
  return [heading, element("table", {}, heads, parents.map(row)), senders > parents.length && soft(`and ${senders - parents.length} more`)];
}
