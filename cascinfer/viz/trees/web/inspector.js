// The card that tells the selected node's story, and lets the user hide or reveal it. A link's is in link_card.js.

const ACTIONS = {
  hide: ["Hide it", "Keep this node from the solver"],
  reveal: ["Reveal it", "Tell the solver the truth about this node"],
  unreached: ["Mark not reached", "Tell the solver that the cascade never reached this node"],
  undo: ["Undo my change", "Take back what you did to this node"],
};

const nodeLink = (name) => element("button", { className: "link", onclick: () => bringIntoSight(name) }, name);
const soft = (text) => element("p", { className: "soft" }, text);

const focusTrees = () => view.panels.findLast((panel) => panel.drawing).area.firstElementChild.focus({ preventScroll: true });

function showInspector() {
  const { selected: name, parent: from } = view;
  const card = $("#inspector");
  if (name === null && card.contains(document.activeElement)) focusTrees();
  card.hidden = name === null;
  const title = from === null ? name : linkName(from, name);
  const whens = from === null ? view.trees.map((tree) => whenText(tree.byName.get(name))) : [];
  $("#announcement").textContent = [title, ...whens].filter(Boolean).join(", ");
  if (name === null) return;
  const close = element("button", { className: "close", ariaLabel: "Close", onclick: () => select(null) }, "×");
  const facts = view.facts.get(name);
  const { look, notFound } = view.scene;
  const missing = (look.selected === name && look.parent === from) || !view.live ? notFound || "No node of this name is shown." : "Looking it up…";
  const found = facts && (!from || view.facts.has(from));
  const body = !found ? soft(missing) : from === null ? nodeCard(facts) : linkCard(from, facts);
  // A name that is being typed must outlast the app's answer to the last click.
  if (card.dataset.title !== title || !document.activeElement.matches("#inspector input")) {
    replaceIfChanged(card, [element("div", {}, element("h3", {}, element("span", {}, title), close), body)]);
  }
  card.dataset.title = title;
}

function nodeCard(facts) {
  const stories = view.trees.map((tree) => story(tree, facts.name));
  const parents = [parentTable(facts), view.live && parentFinder(facts)];
  return [kindLine(facts), facts.end && soft(facts.end), actionButtons(facts), otherTrees.remarkOnNode(facts.name), stories, reachedChance(facts), parents, valueTable(facts)];
}

function kindLine({ name, seen }) {
  const kind = kindOf(name);
  return element("p", { className: "kind" }, sampleImage(nodeSample(kind, lens.colourOf(name))), seen ?? kindHelp(kind));
}

function actionButtons({ name, actions }) {
  const button = (action) => element("button", { title: ACTIONS[action][1], onclick: () => tellApp({ action, node: name }) }, ACTIONS[action][0]);
  const focusButton = (label, below) => element("button", { onclick: () => lens.change({ focus: below === null ? null : { below } }) }, label);
  const tree = referenceTree();
  const [root] = pathIn(tree, name);
  const narrows = (below) => lens.focus?.below !== below && lens.namesIn({ below }).size < drawnNames().size;
  const focusing = [
    view.trees.some((one) => one.children.has(name)) && narrows(name) && focusButton(root === name ? "Only its cluster" : "Only its descendants", name),
    root !== undefined && root !== name && tree.nodes.filter((node) => !tree.parents.has(node.name)).length > 1 && narrows(root) && focusButton("Only its cluster", root),
    lens.focus && focusButton("Show everything", null),
  ];
  return element("div", { className: "actions" }, view.live && actions.map(button), focusing);
}

function whenText(node) {
  if (!node) return "";
  if (node.when) return timeAxis().dated ? node.when : `Time ${node.when}`;
  return node.step === null || node.at === null || node.kind === "undated" ? "No date" : `Step ${node.step}`;
}

function originOf(tree, node) {
  const standing = !tree.isTruth && standingOf(tree.parents.get(node.name) ?? OUTSIDE, node.name);
  const certain = standing && ` (${STANDINGS[standing].label.toLowerCase()})`;
  if (tree.parents.has(node.name)) return [", from ", nodeLink(tree.parents.get(node.name)), certain];
  if (standing) return [", from outside", certain];
  if (node.introduction) return ", an introduction";
  return node.source ? ", the source" : tree.edges.length > 0 && ", with no link";
}

function story(tree, name) {
  const heading = element("h4", {}, tree.title);
  const node = tree.byName.get(name);
  if (tree.message) return [heading, soft("No tree")];
  if (!node) return [heading, soft(tree.isTruth ? "Never reached" : "Not in this tree")];
  if (!tree.isTruth && node.step === null) return [heading, soft("Left out by this solver")];
  const path = pathIn(tree, name);
  const descendants = descendantsIn(tree, name).length - 1;
  return [
    heading,
    element("p", {}, element("b", {}, whenText(node)), originOf(tree, node)),
    node.between && soft(`90% sure: ${node.between.join(" to ")}`),
    view.scene.axis && !node.when && node.at !== null && soft("Its place in time is guessed from its relatives."),
    path.length > 2 && soft(path.join(" → ")),
    node.children > 0 && soft(counted(node.children, "child", "children") + (descendants > node.children ? `, ${counted(descendants, "descendant")}` : "")),
  ];
}

function reachedChance({ reached, steps }) {
  if (reached === undefined) return null;
  const likely = steps.filter(([, chance]) => chance >= 0.01).map(([step, chance]) => `step ${step}: ${percent(chance)}`);
  return [element("h4", {}, "How sure"), element("p", {}, element("b", {}, percent(reached)), " that it was reached"), soft(likely.join(" · "))];
}

// On a link's card it lists the rivals of that link's parent.
function parentTable({ name: child, parents: all, senders, outside }, rivalOf = null) {
  const timed = outside !== undefined;
  const heading = element("h4", {}, rivalOf !== null ? "Rivals" : timed ? "Likely parents" : "Possible parents");
  const parents = all.filter(([name]) => name !== rivalOf);
  const withOutside = timed && rivalOf !== OUTSIDE && (all.length > 0 || senders > 0);
  if (!parents.length && !withOutside) return [heading, soft(rivalOf === null ? "No edge leads to this node, so the network does not tell where it came from." : "None.")];
  const sampled = timed || parents[0][2] !== null;
  const told = view.trees[view.scene.told].byName;
  const head = (text, title) => element("th", { title }, text);
  const when = (node) => `${(timed ? node?.when : node?.step) ?? "–"}`;
  const row = (...cells) => element("tr", {}, cells.filter(Boolean).map((cell) => element("td", {}, cell)));
  const rows = parents.map(([name, probability, chance]) => {
    const made = row(linkButton(name, child, name), when(told.get(name)), !timed && `${Number(probability.toPrecision(2))}`, sampled && percent(chance));
    return standingOf(name, child) === "ruledOut" ? Object.assign(made, { className: "ruled-out", title: "Ruled out" }) : made;
  });
  const heads = element("tr", {}, head("Node", "Click one for its link"), head(!timed ? "Step" : timeAxis().dated ? "Date" : "Time", "When it was reached in the inferred tree"),
    !timed && head("Edge prob.", "The probability that it passes the cascade along this edge"),
    sampled && head("Parent", "The probability that it was the parent, if this node was reached"));
  const outsideRow = withOutside && element("tr", {}, element("td", { colSpan: 2 }, linkButton(OUTSIDE, child, OUTSIDE_WORDS)), element("td", {}, percent(outside)));
  const unlisted = senders - all.filter(([, probability]) => probability > 0).length;
  const more = unlisted > 0 && soft(`and ${unlisted.toLocaleString("en")} ${timed ? "less likely" : "more"}`);
  return [heading, element("table", { className: "parents" }, heads, rows, outsideRow), more];
}

function valueTable({ values }) {
  const rows = view.scene.attributes.map((column, place) => values[place] !== null && element("tr", {}, element("th", { scope: "row" }, column), element("td", {}, values[place])));
  return rows.some(Boolean) && [element("h4", {}, "From the files"), element("table", { className: "values" }, rows)];
}
