// The card of the selected link: how sure it is, its contacts and its rivals, and the buttons that correct it.

// In place of a parent's name.
const OUTSIDE = "";
const OUTSIDE_WORDS = "From outside, or by a link that the network lacks";
const LINK_ACTIONS = {
  confirm: ["Confirm", "Tell the solver that it passed this way"],
  rule_out: ["Rule out", "Tell the solver that it did not pass this way"],
  undo: ["Undo", "Take back what you said of this link"],
};

const linkName = (from, to) => `${from === OUTSIDE ? "outside" : from} → ${to}`;
const linkButton = (from, to, text = linkName(from, to)) => element("button", { className: "link", onclick: () => selectLink(from, to) }, text);
const correct = (action, from, to) => tellApp({ action, link: [from === OUTSIDE ? null : from, to] });

// A tree of the solver's has the last word on a link that the true one has too.
const edgeBetween = (from, to) => view.trees.flatMap((tree) => tree.edges).findLast((edge) => edge.from.name === from && edge.to.name === to);

// "confirmed", "recorded", "ruledOut" or undefined.
function standingOf(from, to) {
  const corrected = view.scene.corrections.find((one) => one.from === from && one.to === to);
  return corrected?.standing ?? (view.facts.get(to)?.knownParent === from ? "recorded" : undefined);
}

function linkCard(from, facts) {
  const to = facts.name;
  const [, probability, chance, notes] = from === OUTSIDE ? [from, undefined, facts.outside] : (facts.parents.find(([name]) => name === from) ?? []);
  const standing = standingOf(from, to);
  return [
    standingLine(standing, edgeBetween(from, to), from),
    view.live && linkActions(standing, from, to),
    linkChance(standing ? null : chance, probability, facts),
    otherTrees.remarkOnLink(from, to),
    element("h4", {}, "When"),
    element("table", { className: "values" }, [from, to].filter((name) => name !== OUTSIDE).map(whenRow)),
    notes && contactList(notes),
    parentTable(facts, from),
  ];
}

function standingLine(standing, edge, from) {
  if (standing) return element("p", { className: "kind" }, sampleImage(standingSample(standing)), STANDINGS[standing].help);
  if (edge) return element("p", { className: "kind" }, sampleImage(edgeSample(edge.kind)), EDGE_KINDS[edge.kind].help);
  return element("p", { className: "kind" }, from === OUTSIDE ? OUTSIDE_WORDS : "Not in the solver's tree");
}

function linkActions(standing, from, to) {
  const offered = { recorded: ["rule_out"], confirmed: ["undo", "rule_out"], ruledOut: ["undo", "confirm"] }[standing] ?? ["confirm", "rule_out"];
  const button = (action) => element("button", { title: LINK_ACTIONS[action][1], onclick: () => correct(action, from, to) }, LINK_ACTIONS[action][0]);
  return element("div", { className: "actions" }, offered.filter((action) => from !== OUTSIDE || action !== "rule_out").map(button));
}

function linkChance(chance, probability, { name, reached = 1 }) {
  const sampled = typeof chance === "number";
  const lines = [
    sampled && element("p", {}, element("b", {}, percent(chance * reached)), " that it happened"),
    sampled && percent(chance * reached) !== percent(chance) && soft(`${percent(chance)} if ${name} was reached`),
    probability === 0 && soft("The network lacks this link."),
    // The samplers fit their own probabilities in place of guessed ones.
    probability > 0 && !(view.scene.guessed && view.scene.hasDraws) && soft(`Edge probability: ${Number(probability.toPrecision(2))}${view.scene.guessed ? " (guessed)" : ""}`),
  ];
  return lines.some(Boolean) && [element("h4", {}, "Probability"), lines];
}

function whenRow(name) {
  const node = view.trees[view.scene.told].byName.get(name);
  return element("tr", {}, element("td", {}, nodeLink(name)), element("td", {}, node ? whenText(node) : "Not in the tree"));
}

function contactList({ ties = [], contacts, nearest = [] }) {
  const lines = [
    ties.length > 0 && element("p", {}, `Tie: ${ties.join(", ")}`),
    contacts === 0 && soft("It has no dates, so it is always open."),
    nearest.length > 0 && element("ul", {}, nearest.map((words) => element("li", {}, words))),
    contacts > nearest.length && soft(`and ${(contacts - nearest.length).toLocaleString("en")} farther from that time`),
  ];
  return lines.some(Boolean) && [element("h4", {}, contacts ? counted(contacts, "contact") : "Contacts"), lines];
}

// Leads to the card of a link that is not listed, or not even in the network.
function parentFinder({ name }) {
  const box = element("input", { type: "search", placeholder: "Know its parent? Type the name", ariaLabel: "Name its parent", autocomplete: "off" });
  box.setAttribute("list", "names");
  const open = () => box.value.trim() && spelledAsKnown(box.value) !== name && selectLink(spelledAsKnown(box.value), name);
  box.addEventListener("focus", suggestNames);
  box.addEventListener("input", suggestNames);
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    // Or the same key would go on to press the button that takes the focus.
    event.preventDefault();
    open();
  });
  return box;
}
