// Plain data with typed arrays, to bytes and back: JSON, followed by the arrays' own bytes.

type Numbers = Float64Array | Int32Array;

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);

export function encodeState(state: unknown): Uint8Array {
  const arrays: Numbers[] = [];
  let size = 0;
  const json = JSON.stringify(state, (_, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
    if (!(value instanceof Float64Array || value instanceof Int32Array)) return value;
    arrays.push(value);
    const at = size;
    size += padded(value.byteLength);
    return { $array: [value.BYTES_PER_ELEMENT, at, value.length] };
  });
  const text = new TextEncoder().encode(json);
  let at = 8 + padded(text.length);
  const bytes = new Uint8Array(at + size);
  new DataView(bytes.buffer).setFloat64(0, text.length, true);
  bytes.set(text, 8);
  for (const array of arrays) {
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), at);
    at += padded(array.byteLength);
  }
  return bytes;
}

/** Null for bytes that `encodeState` did not write. */
export function decodeState(bytes: Uint8Array): unknown {
  try {
    const length = new DataView(bytes.buffer, bytes.byteOffset).getFloat64(0, true);
    const text = new TextDecoder().decode(bytes.subarray(8, 8 + length));
    return JSON.parse(text, (_, value: { $number?: string; $array?: number[] } | null) => {
      if (value?.$number) return Number(value.$number);
      if (!value?.$array) return value;
      const [width, at, count] = value.$array;
      const from = 8 + padded(length) + at;
      const { buffer } = new Uint8Array(bytes.subarray(from, from + width * count));
      return width === 8 ? new Float64Array(buffer, 0, count) : new Int32Array(buffer, 0, count);
    });
  } catch {
    return null;
  }
}
