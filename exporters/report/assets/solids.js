// The solids, drawn by WebGL in one call for the opaque and one for the faint. A texture holds each one's look.

const LOOK = { plain: 0, striped: 1, dotted: 2, faint: 3, hidden: 4 };
const TEXTURE_WIDTH = 1024;
const PASS = { opaque: 0, faint: 1, pick: 2 };

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec4 vertex;
uniform mat3 axes;
uniform vec3 target, scale;
uniform highp int pass;
uniform sampler2D looks;
out vec3 seen;
flat out vec3 colour;
flat out int look;
void main() {
  int solid = int(vertex.w);
  vec4 texel = texelFetch(looks, ivec2(solid % ${TEXTURE_WIDTH}, solid / ${TEXTURE_WIDTH}), 0);
  look = int(round(texel.a * 255.0));
  colour = pass == ${PASS.pick} ? vec3((ivec3(solid + 1) >> ivec3(0, 8, 16)) & 255) / 255.0 : texel.rgb;
  seen = (vertex.xyz - target) * axes;
  bool drawn = pass == ${PASS.faint} ? look == ${LOOK.faint} : look < ${LOOK.faint};
  gl_Position = drawn ? vec4(seen * scale, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform highp int pass;
uniform float pixelRatio;
in vec3 seen;
flat in vec3 colour;
flat in int look;
out vec4 result;
void main() {
  vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
  float light = 0.74 + 0.3 * abs(dot(normal, normalize(vec3(0.35, 0.7, -0.6))));
  vec2 at = gl_FragCoord.xy / pixelRatio;
  if (look == ${LOOK.striped} && mod(at.x - at.y, 9.0) < 2.5) light *= 0.3;
  if (look == ${LOOK.dotted} && length(mod(at, 5.0) - 2.5) < 1.1) light *= 0.4;
  if (pass == ${PASS.pick}) result = vec4(colour, 1.0);
  else result = vec4(colour * light, pass == ${PASS.faint} ? 0.13 : 1.0);
}`;

/** Every solid's vertices in metres, each followed by the solid's number, and the triangles among them. */
function expandSolids({ shape, anchor, vertices, verticesStart, triangles, trianglesStart }) {
  const total = (starts) => shape.reduce((sum, n) => sum + starts[n + 1] - starts[n], 0);
  const points = new Float32Array((total(verticesStart) / 3) * 4);
  const corners = new Uint32Array(total(trianglesStart));
  const firstPoint = [0];
  let [p, c] = [0, 0];
  shape.forEach((n, solid) => {
    for (let t = trianglesStart[n]; t < trianglesStart[n + 1]; t++) corners[c++] = p / 4 + triangles[t];
    for (let v = verticesStart[n]; v < verticesStart[n + 1]; v += 3) {
      for (let axis = 0; axis < 3; axis++) points[p++] = anchor[3 * solid + axis] + vertices[v + axis] / 1000;
      points[p++] = solid;
    }
    firstPoint.push(p);
  });
  return { points, corners, firstPoint };
}

class Solids {
  /** Without WebGL 2, `gl` is null and nothing is drawn. */
  constructor(canvas, stored) {
    Object.assign(this, expandSolids(stored));
    this.count = stored.shape.length;
    this.gl = canvas.getContext("webgl2", { alpha: false, preserveDrawingBuffer: true });
    if (this.gl) this.upload();
  }

  upload() {
    const gl = this.gl;
    this.program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, VERTEX_SHADER],
      [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    for (const [type, array] of [
      [gl.ARRAY_BUFFER, this.points],
      [gl.ELEMENT_ARRAY_BUFFER, this.corners],
    ]) {
      gl.bindBuffer(type, gl.createBuffer());
      gl.bufferData(type, array, gl.STATIC_DRAW);
    }
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
  }

  /** `lookOf` gives a solid's red, green, blue and LOOK. */
  paint(lookOf) {
    const gl = this.gl;
    const height = Math.floor(this.count / TEXTURE_WIDTH) + 1;
    const texels = new Uint8Array(4 * TEXTURE_WIDTH * height);
    for (let solid = 0; solid < this.count; solid++) texels.set(lookOf(solid), 4 * solid);
    this.anyFaint = texels.some((value, n) => n % 4 === 3 && value === LOOK.faint);
    gl?.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, TEXTURE_WIDTH, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, texels);
  }

  vertices(solid) {
    const found = [];
    for (let p = this.firstPoint[solid]; p < this.firstPoint[solid + 1]; p += 4)
      found.push(this.points.subarray(p, p + 3));
    return found;
  }

  draw(camera) {
    const gl = this.gl;
    if (!gl) return;
    gl.viewport(0, 0, gl.canvas.width, gl.canvas.height);
    gl.clearColor(1, 1, 1, 1);
    this.render(camera, this.anyFaint ? [PASS.opaque, PASS.faint] : [PASS.opaque]);
  }

  /** The solid nearest to the pixel (x, y), within a few pixels since members are thin; -1 if there is none. */
  pick(camera, x, y) {
    const gl = this.gl;
    if (!gl) return -1;
    const size = 9;
    const patch = Object.assign(Object.create(camera), { width: size, height: size });
    patch.pan(camera.width / 2 - x, camera.height / 2 - y);
    const pixels = this.offscreen(size, () => this.render(patch, [PASS.pick]));
    let best = { solid: -1, distance: Infinity };
    for (let n = 0; n < size * size; n++) {
      const solid = pixels[4 * n] + (pixels[4 * n + 1] << 8) + (pixels[4 * n + 2] << 16) - 1;
      const distance = Math.hypot((n % size) - (size - 1) / 2, Math.floor(n / size) - (size - 1) / 2);
      if (solid >= 0 && distance < best.distance) best = { solid, distance };
    }
    return best.solid;
  }

  offscreen(size, render) {
    const gl = this.gl;
    if (!this.framebuffer) {
      gl.bindFramebuffer(gl.FRAMEBUFFER, (this.framebuffer = gl.createFramebuffer()));
      for (const [format, use] of [
        [gl.RGBA8, gl.COLOR_ATTACHMENT0],
        [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT],
      ]) {
        const buffer = gl.createRenderbuffer();
        gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
        gl.renderbufferStorage(gl.RENDERBUFFER, format, size, size);
        gl.framebufferRenderbuffer(gl.FRAMEBUFFER, use, gl.RENDERBUFFER, buffer);
      }
    }
    const pixels = new Uint8Array(4 * size * size);
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    gl.viewport(0, 0, size, size);
    gl.clearColor(0, 0, 0, 0);
    render();
    gl.readPixels(0, 0, size, size, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    return pixels;
  }

  render(camera, passes) {
    const gl = this.gl;
    const at = (name) => gl.getUniformLocation(this.program, name);
    const zoom = 2 * camera.pixelsPerMetre;
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(at("axes"), false, [...camera.right, ...camera.up, ...camera.forward]);
    gl.uniform3fv(at("target"), camera.target);
    gl.uniform3f(at("scale"), zoom / camera.width, zoom / camera.height, 1 / camera.depth);
    gl.uniform1f(at("pixelRatio"), devicePixelRatio);
    for (const pass of passes) {
      gl.uniform1i(at("pass"), pass);
      gl.depthMask(pass !== PASS.faint);
      gl.drawElements(gl.TRIANGLES, this.corners.length, gl.UNSIGNED_INT, 0);
    }
  }
}
