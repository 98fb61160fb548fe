// Building the page. Text only ever enters as text nodes, so no name in a model can become markup.

const $ = (selector) => document.querySelector(selector);
const $$ = (selector) => [...document.querySelectorAll(selector)];

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

// Asked of the parser, so that the page holds no address at all.
const SVG_NAMESPACE = document.createRange().createContextualFragment("<svg/>").firstChild.namespaceURI;

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

/** Three significant digits, which is what the diagrams are stored to. */
function figure(value) {
  const rounded = Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3));
  return String(rounded).replace("-", "−");
}

function statusBadge(status) {
  return html("span", { class: `status ${status ?? "unjudged"}` }, status ?? "not checked");
}

function meter(ratio, band) {
  if (!ratio) return null;
  const fill = html("i", { style: `width: ${Math.min(100, 100 * ratio)}%` });
  return html("span", {}, html("span", { class: `meter band-${band}` }, fill), ratio);
}

/** A table whose columns from `firstNumber` on hold numbers. */
function tableRows(headings, rows, firstNumber) {
  const line = (tag, cells) =>
    html(
      "tr",
      {},
      cells.map((cell, n) => html(tag, n < firstNumber ? {} : { class: "n" }, cell)),
    );
  return [line("th", headings), ...rows.map((cells) => line("td", cells))];
}
