import type { Slices } from "../contracts/formats.js";
import { CONTAINER_MARK_BYTES, containerOf } from "../read/encodings/signature.js";

function asSlices(source: unknown): Slices | undefined {
  if (source instanceof Blob)
    return { size: source.size, slice: async (start, end) => new Uint8Array(await source.slice(start, end).arrayBuffer()) };
  if (!ArrayBuffer.isView(source)) return undefined;
  return { size: source.byteLength, slice: (start, end) => (source as Uint8Array).subarray(start, end) };
}

/** The reader of a workbook need not hold what it can have again. Gzip data is not what the reader gets. */
export async function slicesOf(source: unknown): Promise<Slices | undefined> {
  const slices = asSlices(source);
  return slices && containerOf(await slices.slice(0, CONTAINER_MARK_BYTES)) ? slices : undefined;
}
