// Calculation sheets: the templates of sheets.py, filled with one check's numbers.

const [PASSING_BAND, FAILING_BAND] = [1, 3];

function runs(text) {
  return text.map(([base, subscript]) => [base, subscript && html("sub", {}, subscript)]);
}

function sheet(data, checkIndex, open) {
  const [templateIndex, ratio, combination, position, ...numbers] = data.checks[checkIndex];
  const template = data.templates[templateIndex];
  const quantity = ([index, unit]) => `${numbers[index]}\u00a0${unit}`.trimEnd();
  const substituted = (piece) => {
    if (typeof piece === "string") return piece;
    return numbers[piece[0]].startsWith("−") ? `(${quantity(piece)})` : quantity(piece);
  };
  const inWords = (piece) => (typeof piece[0] === "number" ? quantity(piece) : runs(piece));
  const given = template.given.map((line) => html("span", {}, runs(line.symbol), " = ", quantity(line.result)));
  const lines = template.lines.map((line) =>
    html(
      "tr",
      {},
      html("td", {}, runs(line.symbol)),
      html(
        "td",
        {},
        line.method.length > 0 && html("div", {}, line.method.map(inWords)),
        line.formula.length > 0 && html("div", {}, "= ", runs(line.formula)),
        line.numbers.length > 0 && html("div", { class: "numbers" }, "= ", line.numbers.map(substituted)),
      ),
      html("td", { class: "n" }, quantity(line.result)),
      html("td", { class: "clause" }, line.clause),
    ),
  );
  const recipe = Object.hasOwn(data.recipes, combination) && data.recipes[combination];
  const fails = Number(ratio) > 1;
  return html(
    "details",
    open ? { class: "sheet", open: "" } : { class: "sheet" },
    html(
      "summary",
      {},
      html("span", {}, html("b", {}, template.title), " ", html("span", { class: "note" }, template.clause)),
      meter(ratio, fails ? FAILING_BAND : PASSING_BAND),
      html("span", { class: `status ${fails ? "fail" : "pass"}`, "aria-label": fails ? "fails" : "passes" }),
    ),
    html("p", { class: "note" }, `At ${position} m`, combination && `, under ${combination}`, recipe && `: ${recipe}`),
    given.length > 0 && html("div", { class: "given" }, given),
    html("table", {}, lines),
  );
}
