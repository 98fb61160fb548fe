// Unpacks the block that packing.py wrote.

const TYPED_ARRAYS = { float32: Float32Array, int32: Int32Array, int16: Int16Array, uint8: Uint8Array };
const STEPS = 1000;

async function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let n = 0; n < text.length; n++) bytes[n] = text.charCodeAt(n);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(stream).arrayBuffer();
  const length = new DataView(buffer).getUint32(0, true);
  const data = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
  const blob = buffer.slice(4 + length);
  for (const part of ["scene", "diagrams", "forces"]) data[part] = withArrays(data[part], blob);
  return data;
}

function withArrays(value, blob) {
  if (value === null || typeof value !== "object") return value;
  if (value.typed) return new TYPED_ARRAYS[value.typed](blob.slice(value.start, value.end));
  for (const key of Object.keys(value)) value[key] = withArrays(value[key], blob);
  return value;
}

function vectorAt(array, index) {
  return [array[3 * index], array[3 * index + 1], array[3 * index + 2]];
}

const plus = (a, b, factor = 1) => [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The point at `distance` metres along a bar. */
function alongBar(bars, bar, distance) {
  const start = vectorAt(bars, 2 * bar);
  const run = plus(vectorAt(bars, 2 * bar + 1), start, -1);
  return plus(start, run, distance / Math.hypot(...run));
}
