// Colour, lanes, the filter and the floor of probability. Each control appears only if the data gives it a use.

const MOST_LANES = 16;
const MOST_LISTED = 80;
const BIG_TREE = 150;
const GROUP_COLOURS = ["#3080dc", "#ee8a1c", "#17a078", "#d9509a", "#8a63d2", "#b5a20c", "#2bb8d4", "#a5653a", "#e0483a"];
const RANGE_COLOURS = ["#7b4fc4", "#3f6fd8", "#1f9bb5", "#22a874", "#8db52a", "#e2a412", "#e8681f", "#d63a4a"];

const lens = {
  // colour and lanes name two of the user's columns. focus is null, { below: name }, { alone: true } or { column, value }.
  // The lens has the same four itself, as far as they suit the scene.
  wanted: { colour: "", lanes: "", focus: null, floor: 0 },

  read(scene) {
    Object.assign(this, this.wanted);
    this.groupings = new Map(scene.groupings.map((one) => [one.name, { ...one, of: new Map(one.of.map((group, row) => [scene.facts[row].name, group])) }]));
    for (const part of ["colour", "lanes"]) if (!this.groupings.has(this[part])) this[part] = "";
    if (!this.hasDoubts()) this.floor = 0;
    this.focused = this.focus && this.namesIn(this.focus);
    if (!this.focused?.size) this.focus = this.focused = null;
    const names = [...drawnNames()];
    this.colourGroups = this.colour ? this.parted(this.colour, names, GROUP_COLOURS.length) : [];
    this.colourGroupOf = new Map(this.colourGroups.flatMap((group) => [...group.names].map((name) => [name, group])));
  },

  hasDoubts: () => [view.scene.nodes, view.scene.edges].some((items) => items.some((item) => item.sure < 0.9)),

  namesIn(focus) {
    if ("below" in focus) return new Set(view.trees.flatMap((tree) => descendantsIn(tree, focus.below)));
    const grouping = this.groupings.get(focus.column);
    const inGroup = (name) => grouping !== undefined && grouping.groups[grouping.of.get(name)] === focus.value;
    return new Set([...drawnNames()].filter((name) => (focus.alone ? !isLinked(name) : inGroup(name))));
  },

  holds(name) {
    return this.focused?.has(name) ?? true;
  },

  // Part the names by a column, into its first groups, the rest, and those without a value.
  parted(column, names, most) {
    const { groups, of, ordered } = this.groupings.get(column);
    const used = [...new Set(names.map((name) => of.get(name)))].filter((group) => group !== null).sort((a, b) => a - b);
    const own = new Set(used.slice(0, most));
    const members = groupBy(names, (name) => (own.has(of.get(name)) || of.get(name) === null ? of.get(name) : "rest"));
    const shade = (group) => (ordered ? RANGE_COLOURS[Math.round((group * (RANGE_COLOURS.length - 1)) / (groups.length - 1))] : GROUP_COLOURS[used.indexOf(group)]);
    const parts = [...[...own].map((group) => [group, groups[group], shade(group)]), ["rest", counted(used.length - own.size, "other value"), "#8b95a5"], [null, "No value", "#bcc4d0"]];
    return parts.filter(([key]) => members.has(key)).map(([key, label, colour], order) => ({ label, colour, order, names: new Set(members.get(key)) }));
  },

  colourOf(name) {
    return this.colourGroupOf.get(name)?.colour;
  },

  inColourOrder(nodes) {
    const order = ({ name }) => this.colourGroupOf.get(name)?.order ?? 0;
    return nodes.toSorted((a, b) => order(a) - order(b));
  },

  // The part of a drawing that is in focus and sure enough.
  narrowed(drawing) {
    const sureEnough = (item) => !(item.sure < this.floor);
    const nodes = new Set(drawing.nodes.filter((node) => this.holds(node.name) && (sureEnough(node) || node.name === view.selected)));
    const edges = drawing.edges.filter((edge) => nodes.has(edge.from) && nodes.has(edge.to) && sureEnough(edge));
    const [lessNodes, lessEdges] = [drawing.nodes.length - nodes.size, drawing.edges.length - edges.length];
    const hidden = [lessNodes && counted(lessNodes, "node"), this.floor && lessEdges && counted(lessEdges, "edge")].filter(Boolean).join(" and ");
    return { ...drawing, nodes: [...nodes], edges, note: [drawing.note, hidden && `${hidden} not shown`].filter(Boolean).join(" · ") };
  },

  change(choices) {
    this.preview(choices);
    tellApp();
  },

  // Until the app is told, none of its scenes may undo this.
  preview(choices) {
    view.asked = Infinity;
    Object.assign(this.wanted, choices);
    if ("focus" in choices || "lanes" in choices) camera.reset();
    this.read(view.scene);
    showMode();
  },

  // The lens in words, for a downloaded picture.
  caption() {
    const floor = this.floor && `Only what is at least ${percent(this.floor)} sure`;
    return [this.focus && `Showing: ${focusLabel(this.focus)}`, this.lanes && `Lanes: ${this.lanes}`, floor].filter(Boolean).join(" · ");
  },
};

function focusLabel(focus) {
  if (!("below" in focus)) return focus.alone ? "Nodes in no cluster" : `${focus.column}: ${focus.value}`;
  const whole = referenceTree().byName.get(focus.below)?.source;
  return whole ? `The cluster of ${shortName(focus.below)}` : `${shortName(focus.below)} and its descendants`;
}

function focusOptions() {
  const option = (focus, label, size) => element("option", { value: JSON.stringify(focus) }, `${label} (${size.toLocaleString("en")})`);
  const names = [...drawnNames()];
  const lone = names.filter((name) => !isLinked(name)).length;
  const tree = referenceTree();
  const clusters = tree.nodes.filter((node) => node.source && node.children).map(({ name }) => [name, descendantsIn(tree, name).length]);
  const several = clusters.length + Math.sign(lone) > 1;
  const biggest = several ? clusters.sort((a, b) => b[1] - a[1]).slice(0, MOST_LISTED) : [];
  const spreaders = tree.nodes.length > BIG_TREE ? tree.nodes.filter((node) => isSpreader(node) && !node.source).sort((a, b) => b.children - a.children) : [];
  const branches = spreaders.slice(0, 15).map(({ name }) => [name, descendantsIn(tree, name).length]);
  const listed = (label, roots) => roots.length > 0 && element("optgroup", { label }, roots.map(([below, size]) => option({ below }, focusLabel({ below }), size)));
  const byValue = [...lens.groupings.values()].map(({ name: column, groups, of }) => {
    const members = groupBy(names, (name) => of.get(name));
    const values = groups.flatMap((value, group) => (members.has(group) ? [option({ column, value }, shortName(value, 48), members.get(group).length)] : []));
    return element("optgroup", { label: column }, values);
  });
  return [
    several && lone > 0 && option({ alone: true }, focusLabel({ alone: true }), lone),
    listed("Clusters", biggest),
    listed("Biggest spreaders", branches),
    ...byValue,
  ].filter(Boolean);
}

function showLens() {
  const fill = (id, options, value) => {
    replaceIfChanged($(id), options);
    $(id).value = value;
    $(id).parentElement.hidden = options.length < 2;
  };
  const columns = (none) => [element("option", { value: "" }, none), ...[...lens.groupings.keys()].map((value) => element("option", { value }, value))];
  fill("#colour", columns("Seen or not"), lens.colour);
  fill("#lanes", view.mode === "network" ? [] : columns("None"), lens.lanes);
  const [chosen, options] = [JSON.stringify(lens.focus), [element("option", { value: "null" }, "Everything"), ...focusOptions()]];
  const listed = options.some((option) => [option, ...option.children].some(({ value }) => value === chosen));
  fill("#focus", listed ? options : [...options, element("option", { value: chosen }, focusLabel(lens.focus))], chosen);
  $("#floor").parentElement.hidden = !lens.hasDoubts();
  Object.assign($("#floor"), { value: 100 * lens.floor, ariaValueText: percent(lens.floor) });
  $("#floor-label").textContent = percent(lens.floor);
  $("#lens").hidden = [...$("#lens").children].every((control) => control.hidden);
}

function listenToLens() {
  $("#colour").addEventListener("change", ({ target }) => lens.change({ colour: target.value }));
  $("#lanes").addEventListener("change", ({ target }) => lens.change({ lanes: target.value }));
  $("#focus").addEventListener("change", ({ target }) => lens.change({ focus: JSON.parse(target.value) }));
  $("#floor").addEventListener("input", ({ target }) => lens.preview({ floor: target.value / 100 }));
  for (const ending of ["change", "pointerup"]) $("#floor").addEventListener(ending, () => tellApp());
}
