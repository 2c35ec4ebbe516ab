// Carries out a workbook's readings. A packed file is given to the platform as gzip data, so that it checks the sum as well.

import { CHUNK_BYTES, piecesOf } from "../base/bytes.js";
import type { Slices } from "../contracts/formats.js";
import type { Host } from "../contracts/host.js";
import { workbookNeedsWaiting, workbookTooLarge } from "../faults/catalogue/workbooks.js";
import { failure, faultOf } from "../faults/error.js";
import { ByteList } from "./byte-list.js";
import { damaged, type Packing, type Reading, type Readings } from "./reading.js";

/** The most that is held of a workbook, of its shared strings, or of a sheet that is unpacked at once. */
export const MOST_HELD_BYTES = 2 ** 30;

const GZIP_HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
const LARGEST_STORED_BLOCK = 0xffff;
/** A browser unpacks all of a chunk in one go, and deflated data can grow a thousandfold. */
const WEB_CHUNK_BYTES = 1 << 15;

const littleEndian = (value: number, length: number): number[] =>
  Array.from({ length }, (_, index) => Math.floor(value / 256 ** index) % 256);

/** What deflate writes before bytes that it leaves as they are. */
const storedBlockHeader = (length: number, isLast: boolean): number[] => [
  Number(isLast),
  ...littleEndian(length, 2),
  ...littleEndian(LARGEST_STORED_BLOCK - length, 2),
];

function* asDeflated(packed: Uint8Array, { isDeflated }: Packing): Generator<Uint8Array> {
  if (isDeflated) yield packed;
  else
    for (const block of piecesOf(packed, LARGEST_STORED_BLOCK))
      yield* [Uint8Array.from(storedBlockHeader(block.length, false)), block];
}

function gzipTrailer({ isDeflated, checksum, size }: Packing): Uint8Array {
  return Uint8Array.from([
    ...(isDeflated ? [] : storedBlockHeader(0, true)),
    ...littleEndian(checksum, 4),
    ...littleEndian(size, 4),
  ]);
}

const cannotUnpack = ({ name }: Packing): never => damaged(`${name} does not unpack to what its size and checksum say`);

async function* slicesOf(file: Slices, { start, end }: Reading): AsyncGenerator<Uint8Array> {
  for (let at = start; at < end; at += CHUNK_BYTES) yield await file.slice(at, Math.min(end, at + CHUNK_BYTES));
}

async function* asGzip(slices: AsyncIterable<Uint8Array>, packing: Packing): AsyncGenerator<Uint8Array> {
  yield Uint8Array.from(GZIP_HEADER);
  for await (const packed of slices) yield* asDeflated(packed, packing);
  yield gzipTrailer(packing);
}

async function* unpackOnWeb(gzip: AsyncGenerator<Uint8Array>, packing: Packing): AsyncGenerator<Uint8Array> {
  let sourceFailure: { readonly error: unknown } | undefined;
  const source = new ReadableStream<BufferSource>({
    async pull(controller) {
      const step = await gzip.next().catch((error) => {
        sourceFailure = { error };
        throw error;
      });
      if (step.done) controller.close();
      else for (const piece of piecesOf(step.value, WEB_CHUNK_BYTES)) controller.enqueue(piece.slice());
    },
  });
  const reader = source.pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
  } catch {
    if (sourceFailure) throw sourceFailure.error;
    cannotUnpack(packing);
  } finally {
    reader.cancel().catch(() => {});
  }
}

async function* unpacked(host: Host, slices: AsyncIterable<Uint8Array>, packing: Packing): AsyncGenerator<Uint8Array> {
  const gzip = asGzip(slices, packing);
  let size = 0;
  try {
    for await (const chunk of host.hasZlib ? host.unpack(gzip, undefined) : unpackOnWeb(gzip, packing)) {
      size += chunk.length;
      if (size > packing.size) break;
      yield* piecesOf(chunk);
    }
  } catch (error) {
    if (faultOf(error)?.code === "bad-gzip") cannotUnpack(packing);
    throw error;
  }
  if (size !== packing.size) cannotUnpack(packing);
}

/** Yields after each piece of work. */
export async function* readInSteps(readings: Readings, host: Host, file: Slices): AsyncGenerator<void> {
  for (const reading of readings) {
    const slices = slicesOf(file, reading);
    for await (const piece of reading.packing ? unpacked(host, slices, reading.packing) : slices) {
      if (!reading.take(piece)) break;
      yield;
    }
  }
}

function unpackedAtOnce(host: Host, packed: Uint8Array, packing: Packing): Uint8Array {
  if (!host.hasZlib) throw failure(workbookNeedsWaiting());
  if (packing.size > MOST_HELD_BYTES)
    throw failure(workbookTooLarge(`${packing.name}, which must be unpacked at once,`, MOST_HELD_BYTES));
  const gzip = new ByteList();
  for (const bytes of [Uint8Array.from(GZIP_HEADER), ...asDeflated(packed, packing), gzipTrailer(packing)]) gzip.addAll(bytes);
  try {
    const whole = host.unpackWhole(gzip.since(0), undefined, packing.size + 1);
    if (whole.length === packing.size) return whole;
  } catch (error) {
    if (faultOf(error)?.code !== "bad-gzip") throw error;
  }
  return cannotUnpack(packing);
}

export function readAtOnce(readings: Readings, host: Host, file: Uint8Array): void {
  for (const { start, end, packing, take } of readings) {
    const bytes = file.subarray(start, end);
    for (const piece of piecesOf(packing ? unpackedAtOnce(host, bytes, packing) : bytes)) if (!take(piece)) break;
  }
}
