// Diagrams along a member, and the N-M diagram of a concrete section, as SVG.

const CHART = { width: 200, height: 92, side: 4, top: 14 };
const NEGLIGIBLE = 0.01;
const FORCES = [
  ["N", "", "kN"],
  ["V", "y", "kN"],
  ["V", "z", "kN"],
  ["T", "", "kNm"],
  ["M", "y", "kNm"],
  ["M", "z", "kNm"],
];

const forceCaption = ([letter, axis, unit]) => [letter, html("sub", {}, axis), ` (${unit})`];

/** Maps the range of `values` onto the pixels from `from` to `to`. */
function scaleOf(values, from, to) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return (value) => from + ((to - from) * (value - low)) / (high - low || 1);
}

/** The stations of a member's bars one after another: each one's bar, number and distance. */
function stationsOf(diagrams, bars) {
  const stations = [];
  for (const bar of bars) {
    const offset = stations.at(-1)?.x ?? 0;
    for (let n = diagrams.first[bar]; n < diagrams.first[bar + 1]; n++)
      stations.push({ bar, n, x: offset + diagrams.x[n] });
  }
  return stations;
}

function chart(caption, size, parts, attributes = {}) {
  const picture = svg("svg", { viewBox: `0 0 ${size.width} ${size.height}`, role: "img" }, parts);
  return html("figure", attributes, html("figcaption", {}, caption), picture);
}

function lineChart(caption, xs, values, { envelope = [], limit = null }) {
  const across = scaleOf(xs, CHART.side, CHART.width - CHART.side);
  const up = scaleOf([0, limit ?? 0, ...values, ...envelope.flat()], CHART.height - CHART.top, CHART.top);
  const trace = (series) => series.map((value, n) => `${across(xs[n])},${up(value)}`);
  const level = (value, type) => svg("path", { class: type, d: `M${across(0)},${up(value)}H${across(xs.at(-1))}` });
  const label = (value, above) => {
    const x = across(xs[values.indexOf(value)]);
    const anchor = x < 25 ? "start" : x > CHART.width - 25 ? "end" : "middle";
    return svg("text", { x, y: up(value) + (above ? -3 : 10), "text-anchor": anchor }, figure(value));
  };
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const range =
    envelope.length > 0 &&
    html("small", {}, `${figure(Math.min(...envelope[0]))} … ${figure(Math.max(...envelope[1]))}`);
  return chart([caption, range], CHART, [
    envelope.length > 0 &&
      svg("polygon", { class: "envelope", points: [...trace(envelope[0]), ...trace(envelope[1]).reverse()].join(" ") }),
    svg("polygon", {
      class: "curve",
      points: [`${across(0)},${up(0)}`, ...trace(values), `${across(xs.at(-1))},${up(0)}`].join(" "),
    }),
    level(0, "axis"),
    limit && level(limit, "limit"),
    high > 0 && label(high, true),
    low < 0 && label(low, false),
  ]);
}

/** The utilisation, and each force that is not negligible beside the others of its unit. */
function memberCharts(diagrams, bars) {
  const stations = stationsOf(diagrams, bars);
  const xs = stations.map(({ x }) => x);
  const utilisation = stations.map(({ n }) => diagrams.utilisation[n]);
  const series = FORCES.map((force, component) => {
    const read = ({ peaks, steps }) =>
      stations.map(({ bar, n }) => (peaks[6 * bar + component] * steps[6 * n + component]) / STEPS);
    const [values, envelope] = [read(diagrams.forces), diagrams.envelope.map(read)];
    return {
      force,
      unit: force[2],
      values,
      envelope,
      peak: Math.max(...[...values, ...envelope.flat()].map(Math.abs)),
    };
  });
  const matters = ({ unit, peak }) => series.every((other) => other.unit !== unit || peak > NEGLIGIBLE * other.peak);
  return [
    utilisation.every(Number.isFinite) && lineChart("Section utilisation", xs, utilisation, { limit: 1 }),
    series
      .filter(matters)
      .map(({ force, values, envelope }) => lineChart(forceCaption(force), xs, values, { envelope })),
  ];
}

/** The resistance curve with compression upwards, and the design point. */
function interactionChart({ curve, point }) {
  const size = { width: 400, height: 220 };
  const pairs = Array.from({ length: curve.length / 2 }, (_, n) => [curve[2 * n], curve[2 * n + 1]]);
  const [forces, moments] = [0, 1].map((part) => pairs.map((pair) => pair[part]));
  const across = scaleOf([0, ...moments, point?.[1] ?? 0], 50, size.width - 110);
  const up = scaleOf([0, ...forces, point?.[0] ?? 0], size.height - 10, 10);
  const [most, least, widest] = [Math.max(...forces), Math.min(...forces), Math.max(...moments)];
  const text = (x, y, anchor, words) => svg("text", { x, y: y + 3, "text-anchor": anchor }, words);
  return chart(
    "N-M resistance (kN, kNm), compression upwards",
    size,
    [
      svg("polygon", { class: "curve", points: pairs.map(([n, m]) => `${across(m)},${up(n)}`).join(" ") }),
      svg("path", { class: "axis", d: `M${across(0)},2V${size.height - 2}M44,${up(0)}H${size.width - 100}` }),
      [most, least].map((force) => text(across(0) - 6, up(force), "end", figure(force))),
      text(across(widest) + 5, up(forces[moments.indexOf(widest)]), "start", figure(widest)),
      point && svg("circle", { cx: across(point[1]), cy: up(point[0]), r: 3.5 }),
      point && text(across(point[1]) + 7, up(point[0]), "start", `N ${figure(point[0])}, M ${figure(point[1])}`),
    ],
    { class: "large" },
  );
}
