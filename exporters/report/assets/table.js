// The table of members or joints. Rows are added as the reader scrolls, so its length costs nothing.

const PAGE_ROWS = 100;
const URGENCY = ["fail", "unverified", "pass", "ignored", null];
const byName = new Intl.Collator(undefined, { numeric: true }).compare;
const byUtilisation = (a, b) => (b.utilisation ?? -1) - (a.utilisation ?? -1);
const ORDERS = {
  name: (a, b) => byName(a.name, b.name),
  kind: (a, b) => byName(a.kind, b.kind) || byUtilisation(a, b),
  check: (a, b) => byName(a.check, b.check) || byUtilisation(a, b),
  utilisation: byUtilisation,
  status: (a, b) => URGENCY.indexOf(a.status) - URGENCY.indexOf(b.status) || byUtilisation(a, b),
};

class Table {
  tab = "members";
  order = "status";
  reversed = false;
  group = null;
  selected = null;

  constructor(data, onSelect, onFilter) {
    Object.assign(this, { data, onSelect, onFilter, body: $("#rows tbody") });
    for (const button of $$("[data-tab]")) button.addEventListener("click", () => this.show(button.dataset.tab));
    for (const button of $$("[data-sort]")) button.addEventListener("click", () => this.sort(button.dataset.sort));
    for (const input of $$("#search, #status")) input.addEventListener("input", () => this.refresh());
    $("#ungroup").addEventListener("click", () => this.show(this.tab));
    $("#scroller").addEventListener("scroll", ({ target }) => {
      if (target.scrollTop + 2 * target.clientHeight > target.scrollHeight) this.extend(PAGE_ROWS);
    });
    this.refresh();
  }

  /** All of a tab, or only the indices in `group`. */
  show(tab, group = null) {
    Object.assign(this, { tab, group });
    $("#search").value = $("#status").value = "";
    this.refresh();
  }

  sort(order) {
    this.reversed = order === this.order && !this.reversed;
    this.order = order;
    this.refresh();
  }

  refresh() {
    const all = this.data[this.tab].filter((item) => !item.part);
    const words = $("#search").value.toLowerCase().split(/\s+/).filter(Boolean);
    const status = $("#status").value;
    const matches = (item) =>
      (!status || item.status === status) && words.every((word) => searchText(item).includes(word));
    this.items = (this.group?.map((index) => this.data[this.tab][index]) ?? all)
      .filter(matches)
      .sort(ORDERS[this.order]);
    if (this.reversed) this.items.reverse();
    this.body.replaceChildren();
    $("#scroller").scrollTop = 0;
    this.extend(PAGE_ROWS);
    this.showState(all.length);
    this.onFilter(this.items.length < all.length ? this.items : null);
  }

  showState(total) {
    $("#matches").textContent = `${this.items.length} of ${total}`;
    $("#ungroup").hidden = !this.group;
    for (const button of $$("[data-tab]")) button.ariaPressed = button.dataset.tab === this.tab;
    const descending = this.reversed !== (this.order === "utilisation");
    for (const button of $$("[data-sort]")) {
      button.parentNode.ariaSort = button.dataset.sort !== this.order ? null : descending ? "descending" : "ascending";
    }
  }

  extend(count) {
    const shown = this.body.children.length;
    for (const item of this.items.slice(shown, shown + count)) this.body.append(this.row(item));
  }

  row(item) {
    const cells = [item.name, item.kind, item.check, meter(item.ratio, item.band), statusBadge(item.status)];
    const row = html(
      "tr",
      { tabindex: 0, title: item.name, "aria-selected": item === this.selected },
      cells.map((cell) => html("td", {}, cell)),
    );
    row.addEventListener("click", () => this.onSelect(item));
    row.addEventListener("keydown", (event) => {
      const next = { ArrowDown: row.nextSibling, ArrowUp: row.previousSibling, Enter: row }[event.key];
      if (!next) return;
      event.preventDefault();
      next.focus();
      next.click();
    });
    return row;
  }

  select(item) {
    this.selected = item;
    if (!this.items.includes(item)) this.show(item.tab);
    const place = this.items.indexOf(item);
    this.extend(Math.max(0, place + 1 - this.body.children.length));
    for (const row of $$("#rows [aria-selected=true]")) row.ariaSelected = false;
    const row = this.body.children[place];
    const scroller = $("#scroller");
    row.ariaSelected = true;
    const [above, below] = [row.offsetTop - row.offsetHeight, row.offsetTop + row.offsetHeight - scroller.clientHeight];
    scroller.scrollTop = Math.min(above, Math.max(below, scroller.scrollTop));
  }
}

function searchText(item) {
  return (item.text ??= [item.name, item.check, item.reason, ...item.facts.map(([, value]) => value)]
    .join(" ")
    .toLowerCase());
}
