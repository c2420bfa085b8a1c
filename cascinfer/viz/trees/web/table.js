// Under the trees: the nodes as a table that sorts, follows the selection and the filter, and downloads.

const ROWS_PER_PAGE = 50;
const collator = new Intl.Collator("en", { numeric: true });

function compareCells(one, other) {
  return Number.isNaN(one - other) ? collator.compare(one, other) : one - other;
}

const nodeTable = {
  // The sorting column's name, or null for the order in which the nodes were reached.
  sortedBy: null,
  direction: 1,
  page: 0,
  rows: [],

  nameIn: (row) => view.scene.table[0].cells[row],

  // The rows in focus, in order. Empty cells come last either way.
  sortedRows() {
    const { table, told } = view.scene;
    const nodes = table[0].cells.map((name) => view.trees[told].byName.get(name));
    const cells = table.find(({ name }) => name === this.sortedBy)?.cells ?? nodes.map((node) => node.at);
    const rows = [...nodes.keys()].filter((row) => lens.holds(nodes[row].name) && !(nodes[row].sure < lens.floor));
    return rows.sort((a, b) => (cells[a] === null) - (cells[b] === null) || this.direction * compareCells(cells[a], cells[b]));
  },

  show() {
    const { table, told } = view.scene;
    $("#table .message").textContent = table.length ? "" : "There is no tree to list.";
    $("#table .title").textContent = view.trees[0].isTruth || view.trees.length === 1 ? "Nodes" : view.trees[told].title;
    $("#csv").disabled = !table.length;
    this.rows = table.length ? this.sortedRows() : [];
    replaceIfChanged($("#table thead tr"), table.map((column, place) => this.heading(column, place)));
    this.turnTo(this.page);
  },

  heading({ name, title }, place) {
    const sorting = name === this.sortedBy ? { ariaSort: this.direction > 0 ? "ascending" : "descending" } : {};
    return element("th", { scope: "col", ...sorting }, element("button", { value: place }, title));
  },

  sortBy({ name, cells }) {
    // Counts and probabilities are wanted from the top; dates and names from the start.
    const fromTop = name === "children" || (name.endsWith("_probability") && cells.some((cell) => typeof cell === "number"));
    Object.assign(this, { direction: name === this.sortedBy ? -this.direction : fromTop ? -1 : 1, sortedBy: name, page: 0 });
    this.show();
  },

  turnTo(page) {
    const last = Math.max(0, Math.ceil(this.rows.length / ROWS_PER_PAGE) - 1);
    this.page = clamp(page, 0, last);
    const start = this.page * ROWS_PER_PAGE;
    const rows = this.rows.slice(start, start + ROWS_PER_PAGE);
    const current = rows.find((row) => this.nameIn(row) === view.selected) ?? rows[0];
    replaceIfChanged($("#table tbody"), rows.map((row) => this.row(row, row === current)));
    const total = this.rows.length.toLocaleString("en");
    $("#table .note").textContent = last ? `${(start + 1).toLocaleString("en")}–${(start + rows.length).toLocaleString("en")} of ${total}` : total;
    $("#pages").hidden = !last;
    $("#page-back").ariaDisabled = this.page === 0;
    $("#page-on").ariaDisabled = this.page === last;
  },

  // One row takes the Tab key, and the arrows lead to the others.
  row(row, tabbable) {
    const name = this.nameIn(row);
    const text = ({ cells, share }) => (cells[row] === null ? "" : share ? percent(cells[row]) : `${cells[row]}`);
    const head = element("th", { scope: "row" }, element("button", { value: name, tabIndex: tabbable ? 0 : -1 }, shortName(name, 40)));
    const cells = view.scene.table.slice(1).map((column) => element("td", {}, text(column)));
    return element("tr", name === view.selected ? { ariaCurrent: "true" } : {}, head, cells);
  },

  followSelection() {
    const place = this.rows.findIndex((row) => this.nameIn(row) === view.selected);
    this.turnTo(place < 0 ? this.page : Math.floor(place / ROWS_PER_PAGE));
    const [sheet, row] = [$("#table .sheet"), $("#table tr[aria-current]")];
    if (row) sheet.scrollTop = clamp(sheet.scrollTop, row.offsetTop + row.offsetHeight - sheet.clientHeight, row.offsetTop - row.offsetHeight - 4);
  },

  download() {
    const { table } = view.scene;
    const safe = table.map((column) => new Map(column.guarded));
    const quoted = (cell) => (/[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
    const rows = this.rows.map((row) => table.map(({ cells }, place) => safe[place].get(cells[row]) ?? `${cells[row] ?? ""}`));
    const text = [table.map(({ name }) => name), ...rows].map((cells) => `${cells.map(quoted).join(",")}\n`).join("");
    // Without a byte-order mark Excel takes UTF-8 for the local code page.
    saveFile("nodes.csv", new Blob([/[^ -~\n]/.test(text) ? "\ufeff" : "", text], { type: "text/csv" }));
  },

  listen() {
    $("#table thead").addEventListener("click", ({ target }) => target.matches("button") && this.sortBy(view.scene.table[target.value]));
    $("#table tbody").addEventListener("click", ({ target }) => target.closest("tr") && bringIntoSight($("button", target.closest("tr")).value));
    $("#table tbody").addEventListener("keydown", (event) => {
      const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!move) return;
      event.preventDefault();
      const row = this.rows[this.rows.findIndex((one) => this.nameIn(one) === event.target.value) + move];
      if (row === undefined) return;
      bringIntoSight(this.nameIn(row));
      $("#table tr[aria-current] button").focus({ preventScroll: true });
    });
    for (const [id, move] of [["#page-back", -1], ["#page-on", 1]]) {
      $(id).addEventListener("click", () => {
        this.turnTo(this.page + move);
        $("#table .sheet").scrollTop = 0;
      });
    }
    $("#csv").addEventListener("click", () => this.download());
  },
};
