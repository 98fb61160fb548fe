// A parallel projection that turns about a target, with z up.

const VIEWS = { "3D": [-0.6, 0.45], plan: [0, Math.PI / 2], front: [0, 0], side: [Math.PI / 2, 0] };
const FIT_MARGIN = 1.15;

class Camera {
  target = [0, 0, 0];
  pixelsPerMetre = 1;
  width = 1;
  height = 1;

  constructor(radius) {
    this.depth = 4 * radius + 1;
    this.face(...VIEWS["3D"]);
  }

  face(azimuth, elevation) {
    this.azimuth = azimuth;
    this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation));
    const [sa, ca, se, ce] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(this.elevation), Math.cos(this.elevation)];
    this.right = [ca, sa, 0];
    this.up = [-sa * se, ca * se, ce];
    this.forward = [-sa * ce, ca * ce, -se];
  }

  pan(dx, dy) {
    this.target = plus(plus(this.target, this.right, -dx / this.pixelsPerMetre), this.up, dy / this.pixelsPerMetre);
  }

  /** Keeps the point under the pixel (x, y) in its place. */
  zoom(factor, x, y) {
    const [dx, dy] = [x - this.width / 2, y - this.height / 2];
    this.pan(-dx, -dy);
    this.pixelsPerMetre *= factor;
    this.pan(dx, dy);
  }

  /** Fills the picture with these points, and with at least `least` metres. */
  fit(points, least) {
    const spans = [this.right, this.up, this.forward].map((axis) => {
      const along = points.map((point) => dot(point, axis));
      const [low, high] = [along.reduce((a, b) => Math.min(a, b)), along.reduce((a, b) => Math.max(a, b))];
      return { axis, middle: (low + high) / 2, size: Math.max(high - low, least) };
    });
    this.target = spans.reduce((sum, span) => plus(sum, span.axis, span.middle), [0, 0, 0]);
    this.pixelsPerMetre = Math.min(this.width / spans[0].size, this.height / spans[1].size) / FIT_MARGIN;
  }

  pixel(point) {
    const offset = plus(point, this.target, -1);
    const scale = this.pixelsPerMetre;
    return [this.width / 2 + scale * dot(offset, this.right), this.height / 2 - scale * dot(offset, this.up)];
  }
}
