// The 3D view: its switches, the mouse, and which solids stand out.

const CLICK_PIXELS = 4;
const TURN_PER_PIXEL = 0.008;
const ZOOM_PER_PIXEL = 0.0015;
const LEAST_VIEW_METRES = 1.5;
const FIT_SAMPLE = 50000;
const STATUS_LOOKS = { fail: LOOK.striped, unverified: LOOK.dotted };

class Viewer {
  emphasised = null;
  selected = null;

  constructor(data, onPick) {
    this.data = data;
    this.camera = new Camera(Math.hypot(...data.scene.extent));
    this.solids = new Solids($("#solids"), data.scene.solids);
    this.overlay = new Overlay($("#overlay"), this.camera, data);
    this.shapes = [data.scene.mode, ...data.scene.deflections].filter(Boolean);
    this.listenToSwitches();
    this.listenToPointer(onPick);
    this.resize();
    this.showAll("3D");
    this.switched();
    new ResizeObserver(() => this.resize()).observe($("#stage"));
  }

  /** The member or joint that a solid stands for. A plate that was exported as a member stands for its joint. */
  owner(solid) {
    const { scene, members, joints } = this.data;
    const member = members[scene.member[solid]];
    return member && member.status !== "ignored" ? member : (joints[scene.joint[solid]] ?? member);
  }

  listenToSwitches() {
    const option = (shape, n) =>
      html("option", { value: n }, `${shape.factor === undefined ? "Deflected" : "Buckling"}: ${shape.name}`);
    $("#show-shape").append(...this.shapes.map(option));
    $("#show-panels").parentNode.hidden = !this.data.scene.panel.includes(1);
    $("#show-frame").checked = !this.solids.gl;
    $("#viewer .toolbar").addEventListener("change", () => this.switched());
    for (const button of $$("[data-view]")) button.addEventListener("click", () => this.showAll(button.dataset.view));
    $("#zoom").addEventListener("click", () => this.zoomToSelected());
  }

  listenToPointer(onPick) {
    const stage = $("#stage");
    let travelled = null;
    stage.addEventListener("contextmenu", (event) => event.preventDefault());
    stage.addEventListener("pointerdown", (event) => {
      travelled = 0;
      stage.setPointerCapture(event.pointerId);
    });
    stage.addEventListener("pointermove", ({ movementX: dx, movementY: dy, shiftKey, buttons }) => {
      if (travelled === null) return;
      travelled += Math.hypot(dx, dy);
      if (shiftKey || buttons > 1) this.camera.pan(dx, dy);
      else this.camera.face(this.camera.azimuth - dx * TURN_PER_PIXEL, this.camera.elevation + dy * TURN_PER_PIXEL);
      this.redraw();
    });
    stage.addEventListener("pointerup", ({ offsetX, offsetY }) => {
      const picked = travelled < CLICK_PIXELS && this.owner(this.solids.pick(this.camera, offsetX, offsetY));
      travelled = null;
      if (picked) onPick(picked);
    });
    stage.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        this.camera.zoom(Math.exp(-event.deltaY * ZOOM_PER_PIXEL), event.offsetX, event.offsetY);
        this.redraw();
      },
      { passive: false },
    );
  }

  switched() {
    const stored = this.data.scene.loads[$("#show-loads").value];
    this.loads = stored && preparedLoads(stored);
    this.shape = this.shapes[$("#show-shape").value];
    this.showsFrame = $("#show-frame").checked;
    $("#caption").textContent = this.caption().filter(Boolean).join("\n");
    this.repaint();
  }

  caption() {
    const { loads, shape } = this;
    const sizes = loads && [loads.line && `${figure(loads.line)} kN/m`, loads.force && `${figure(loads.force)} kN`];
    const isMode = shape?.factor !== undefined;
    return [
      !this.solids.gl && "This browser has no WebGL 2, so the solids are not drawn.",
      this.showsFrame && FRAME_KEY,
      loads && `Longest arrow: ${sizes.filter(Boolean).join(" and ") || "no forces in this case"}`,
      isMode && `${shape.sway ? "Sway" : "Member"} mode, critical factor ${figure(shape.factor)}`,
      shape && !isMode && `Largest displacement ${figure(1000 * shape.largest)} mm, exaggerated`,
    ];
  }

  /** Fades all but these members or joints; null fades nothing. */
  emphasise(items) {
    this.emphasised = items && new Set(items);
    this.repaint();
  }

  select(item) {
    this.selected = item;
    this.drawOverlay();
  }

  repaint() {
    const { bands, scene } = this.data;
    const showsPanels = $("#show-panels").checked;
    const behindLines = this.showsFrame || this.shape;
    this.solids.paint((solid) => {
      const owner = this.owner(solid);
      const isPanel = scene.panel[solid] && !this.emphasised?.has(owner);
      let look = STATUS_LOOKS[owner?.status] ?? LOOK.plain;
      if (isPanel || behindLines || (this.emphasised && !this.emphasised.has(owner))) look = LOOK.faint;
      if (isPanel && !showsPanels) look = LOOK.hidden;
      return [...bands.at(owner?.band ?? -1), look];
    });
    this.redraw();
  }

  pointsOf(item) {
    if (item.tab === "joints") return [vectorAt(this.data.scene.jointPoints, item.index)];
    const { member } = this.data.scene;
    return [...member.keys()]
      .filter((solid) => member[solid] === item.index)
      .flatMap((solid) => this.solids.vertices(solid));
  }

  showAll(view) {
    const { frame } = this.data.scene;
    const { points } = this.solids;
    const stride = 4 * Math.ceil(points.length / 4 / FIT_SAMPLE);
    const sample = [[0, 0, 0]];
    for (let p = 0; p < points.length; p += stride) sample.push(points.subarray(p, p + 3));
    for (let n = 0; n < frame.bars.length / 3; n++) sample.push(vectorAt(frame.bars, n));
    this.camera.face(...VIEWS[view]);
    this.camera.fit(sample, LEAST_VIEW_METRES);
    this.redraw();
  }

  zoomToSelected() {
    const points = this.selected ? this.pointsOf(this.selected) : [];
    if (points.length) this.camera.fit(points, LEAST_VIEW_METRES);
    this.redraw();
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = $("#stage");
    Object.assign(this.camera, { width, height });
    for (const canvas of $$("#stage canvas"))
      Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    this.redraw();
  }

  redraw() {
    this.pending ??= requestAnimationFrame(() => {
      this.pending = null;
      this.solids.draw(this.camera);
      this.drawOverlay();
    });
  }

  drawOverlay() {
    const { overlay, selected, data } = this;
    overlay.clear();
    if (this.showsFrame) overlay.drawFrame();
    if (this.shape) overlay.drawShape(this.shape);
    if (this.loads) overlay.drawLoads(this.loads);
    for (const joint of data.joints) {
      const marked = this.emphasised ? this.emphasised.has(joint) : joint.status === "fail";
      if (marked) overlay.sign(this.pointsOf(joint)[0], SIGNS.springs, `rgb(${data.bands[joint.band]})`);
    }
    const points = selected ? this.pointsOf(selected) : [];
    const middle = points.reduce((sum, point) => plus(sum, point, 1 / points.length), [0, 0, 0]);
    if (points.length) overlay.drawSelection(selected.name, middle, selected.tab === "members" ? selected.bars : []);
    overlay.drawAxes();
  }
}
