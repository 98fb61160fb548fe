// All that is known of the selected member or joint.

function showDetail(data, item) {
  const facts = item.facts.map(([name, value]) =>
    html("div", { class: value.includes(", by rule ") ? "wide" : "" }, html("dt", {}, name), html("dd", {}, value)),
  );
  $("#detail").replaceChildren();
  filled($("#detail"), {}, [
    html("h2", {}, html("span", {}, item.name), html("span", {}, item.ratio, " ", statusBadge(item.status))),
    item.reason && html("p", { class: `reason ${item.status ?? "unjudged"}` }, item.reason),
    html("dl", { class: "facts" }, facts),
    forceTable(data, item),
    diagramSection(data, item),
    item.checks.length > 0 && [html("h3", {}, "Checks"), item.checks.map((check, n) => sheet(data, check, n === 0))],
    assumptionList(data, item),
  ]);
  $("#detail").scrollTop = 0;
}

function forceTable({ forces: { first, sets, names } }, item) {
  if (item.tab !== "joints" || first[item.index] === first[item.index + 1]) return null;
  const width = 1 + FORCES.length;
  const rows = [];
  for (let n = first[item.index]; n < first[item.index + 1]; n++) {
    const [name, ...values] = sets.subarray(n * width, (n + 1) * width);
    const [letter, ...subscripts] = names[name][0].split("_");
    rows.push([[letter, html("sub", {}, subscripts.join(","))], names[name][1], ...values.map(figure)]);
  }
  const headings = ["", "Combination", ...FORCES.map(forceCaption)];
  return [html("h3", {}, "Design forces"), html("table", {}, tableRows(headings, rows, 2))];
}

function diagramSection({ diagrams }, item) {
  const interaction = item.tab === "members" && diagrams?.interaction[item.index];
  if (!diagrams || !item.bars.length) return null;
  const combination = diagrams.combinations[diagrams.governing[item.bars[0]]];
  const key = `${combination}${diagrams.envelope.length ? "; the ULS envelope in grey" : ""}`;
  return [
    html("h3", {}, item.tab === "members" ? "Along the member " : "Along the attached member ", html("small", {}, key)),
    html("div", { class: "charts" }, memberCharts(diagrams, item.bars), interaction && interactionChart(interaction)),
  ];
}

function assumptionList({ groups, assumptions }, item) {
  const first = groups.length - assumptions.length;
  const applying = assumptions.filter((_, n) => groups[first + n][item.tab].includes(item.index));
  return (
    applying.length > 0 && [
      html("h3", {}, "Assumed for it"),
      html(
        "ul",
        {},
        applying.map((text) => html("li", {}, text)),
      ),
    ]
  );
}

function showReactions({ reactions }) {
  const loadCase = $("#reactions select").selectedIndex;
  const headings = ["Member", "At (m)", "Support", "Fx kN", "Fy kN", "Fz kN", "Mx kNm", "My kNm", "Mz kNm"];
  const rows = reactions.map(({ name, at, source, cases }) => [
    name,
    at,
    source,
    ...(cases[loadCase] ?? []).map((value) => value.toFixed(2)),
  ]);
  $("#reactions table").replaceChildren(...tableRows(headings, rows, 3));
}
