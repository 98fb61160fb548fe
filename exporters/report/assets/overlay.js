// What is drawn flat over the solids: the analytical frame, loads, displaced shapes and the selection.

const INK = "#1b2430";
const ARROW_PIXELS = 42;
const ARROW_SPACING_PIXELS = 16;
const SHAPE_SHARE = 0.1; // the largest displacement, as a share of the model's radius
const LINE_LOAD_SIZE = 9;

const SIGNS = {
  pinned: [
    [0, 0],
    [6, 10],
    [-6, 10],
  ],
  fixed: [
    [-6, 0],
    [6, 0],
    [6, 8],
    [-6, 8],
  ],
  hinges: Array.from({ length: 10 }, (_, n) => [3 * Math.cos((n * Math.PI) / 5), 3 * Math.sin((n * Math.PI) / 5)]),
  springs: [
    [0, -5],
    [5, 0],
    [0, 5],
    [-5, 0],
  ],
};
const FRAME_KEY = "▲ pinned support   ■ fixed support   ○ hinge   ◇ spring   thick line: rigid link";

function lineLoads({ lines }) {
  return Array.from({ length: lines.length / LINE_LOAD_SIZE }, (_, n) => {
    const [bar, start, end, ...q] = lines.subarray(n * LINE_LOAD_SIZE, (n + 1) * LINE_LOAD_SIZE);
    return { bar, start, end, first: q.slice(0, 3), last: q.slice(3) };
  });
}

/** A load case ready to draw, with its largest line load and force. */
function preparedLoads(stored) {
  const largest = (vectors) => vectors.reduce((most, vector) => Math.max(most, Math.hypot(...vector)), 0);
  const lines = lineLoads(stored);
  const forces = Array.from({ length: stored.forces.length / 3 }, (_, n) => vectorAt(stored.forces, n));
  const line = largest(lines.flatMap((load) => [load.first, load.last]));
  return { lines, forces, points: stored.points, line, force: largest(forces) };
}

class Overlay {
  constructor(canvas, camera, data) {
    this.pen = canvas.getContext("2d");
    this.camera = camera;
    this.frame = data.scene.frame;
    this.stations = data.diagrams;
    this.radius = Math.hypot(...data.scene.extent);
  }

  clear() {
    this.pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.pen.clearRect(0, 0, this.camera.width, this.camera.height);
    Object.assign(this.pen, { lineJoin: "round", lineCap: "round", font: "600 12px system-ui, sans-serif" });
  }

  /** Strokes lines that are given as lists of pixels. */
  stroke(lines, colour, width) {
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: width });
    for (const line of lines) {
      this.pen.beginPath();
      for (const [x, y] of line) this.pen.lineTo(x, y);
      this.pen.stroke();
    }
  }

  segment(ends, index) {
    return [2 * index, 2 * index + 1].map((n) => this.camera.pixel(vectorAt(ends, n)));
  }

  segments(ends) {
    return Array.from({ length: ends.length / 6 }, (_, n) => this.segment(ends, n));
  }

  sign(point, outline, fill) {
    const [x, y] = this.camera.pixel(point);
    this.stroke([[...outline, outline[0]].map(([dx, dy]) => [x + dx, y + dy])], INK, 1.5);
    this.pen.fillStyle = fill;
    this.pen.fill();
  }

  drawFrame() {
    this.stroke(this.segments(this.frame.bars), INK, 1);
    this.stroke(this.segments(this.frame.links), "#c2571a", 3.5);
    for (const [kind, outline] of Object.entries(SIGNS)) {
      const fill = kind === "pinned" || kind === "fixed" ? INK : "#fff";
      for (let n = 0; n < this.frame[kind].length / 3; n++) this.sign(vectorAt(this.frame[kind], n), outline, fill);
    }
  }

  /** The arrow of a load that ends at `point`: its tail, its tip and its barbs. */
  arrow(point, load, largest) {
    const tip = this.camera.pixel(point);
    const tail = this.camera.pixel(plus(point, load, -ARROW_PIXELS / largest / this.camera.pixelsPerMetre));
    const [dx, dy] = [tail[0] - tip[0], tail[1] - tip[1]];
    const head = Math.min(0.5, 5 / Math.hypot(dx, dy));
    const barb = (side) => [tip[0] + head * (dx + side * dy), tip[1] + head * (dy - side * dx)];
    return [tail, tip, barb(0.45), tip, barb(-0.45)];
  }

  drawLoads(loads) {
    const colour = "#7a2f9e";
    for (const { bar, start, end, first, last } of loads.lines) {
      const gaps = Math.min(40, Math.ceil(((end - start) * this.camera.pixelsPerMetre) / ARROW_SPACING_PIXELS)) || 1;
      const arrows = Array.from({ length: gaps + 1 }, (_, n) => {
        const point = alongBar(this.frame.bars, bar, start + ((end - start) * n) / gaps);
        return this.arrow(point, plus(first, plus(last, first, -1), n / gaps), loads.line);
      });
      this.stroke([...arrows, [arrows[0][0], arrows[gaps][0]]], colour, 0.7);
    }
    this.stroke(
      loads.forces.map((force, n) => this.arrow(vectorAt(loads.points, n), force, loads.force)),
      colour,
      2,
    );
  }

  drawShape({ steps }) {
    const { first, x } = this.stations;
    const scale = (SHAPE_SHARE * this.radius) / STEPS;
    const displaced = (bar, n) => plus(alongBar(this.frame.bars, bar, x[n]), vectorAt(steps, n), scale);
    const lines = Array.from({ length: first.length - 1 }, (_, bar) =>
      Array.from({ length: first[bar + 1] - first[bar] }, (_, n) => this.camera.pixel(displaced(bar, first[bar] + n))),
    );
    this.stroke(lines, "#1c5a9c", 1.5);
  }

  /** Traces the bars, rings the point and writes the name beside it. */
  drawSelection(name, point, bars) {
    const lines = bars.map((bar) => this.segment(this.frame.bars, bar));
    this.stroke(lines, "#fff", 4.5);
    this.stroke(lines, INK, 2);
    const [x, y] = this.camera.pixel(point);
    const text = name.length > 40 ? `${name.slice(0, 39)}…` : name;
    const width = this.pen.measureText(text).width + 12;
    const side = x + 16 + width > this.camera.width ? -1 : 1;
    const left = side > 0 ? x + 16 : x - 16 - width;
    this.stroke(
      [
        [
          [x, y],
          [x + 16 * side, y - 22],
        ],
      ],
      INK,
      1.2,
    );
    this.sign(point, SIGNS.hinges, "#fff");
    this.pen.fillStyle = INK;
    this.pen.fillRect(left, y - 40, width, 19);
    this.pen.fillStyle = "#fff";
    this.pen.fillText(text, left + 6, y - 26);
  }

  drawAxes() {
    const [x, y] = [34, this.camera.height - 28];
    this.pen.fillStyle = "#5a6675";
    [..."xyz"].forEach((name, axis) => {
      const [dx, dy] = [this.camera.right[axis], -this.camera.up[axis]];
      this.stroke(
        [
          [
            [x, y],
            [x + 18 * dx, y + 18 * dy],
          ],
        ],
        "#5a6675",
        1,
      );
      if (Math.hypot(dx, dy) > 0.2) this.pen.fillText(name, x + 25 * dx - 3, y + 25 * dy + 4);
    });
  }
}
