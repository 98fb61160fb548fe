// Ties the summary, the model, the table and the sheets together.

const data = await unpack($("#data").textContent);
for (const tab of ["members", "joints"]) {
  data[tab].forEach((item, index) => {
    const check = item.checks.length ? data.templates[data.checks[item.checks[0]][0]].title : "";
    Object.assign(item, { tab, index, check });
  });
}

$("#workspace").hidden = data.members.length === 0;
const viewer = new Viewer(data, select);
const table = new Table(data, select, (items) => viewer.emphasise(items));

function select(item) {
  table.select(item);
  viewer.select(item);
  showDetail(data, item);
}

for (const button of $$("[data-group]")) {
  const group = data.groups[button.dataset.group];
  const tab = group.joints.length ? "joints" : "members";
  button.hidden = group[tab].length === 0;
  button.textContent = `Show ${group[tab].length}`;
  button.addEventListener("click", () => {
    table.show(tab, group[tab]);
    select(table.items[0]);
    $("#workspace").scrollIntoView({ block: "nearest" });
  });
}
for (const event of ["toggle", "change"]) $("#reactions").addEventListener(event, () => showReactions(data));
if (table.items.length) select(table.items[0]);
