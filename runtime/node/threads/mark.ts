import { CHUNK_BYTES } from "../../base/bytes.js";
import type { Position, Reader } from "../../read/reader.js";
import { readChunk, type SeekableFile } from "../system/input.js";

/** How far a file has been taken. The offset is always the start of a row. */
export interface Mark extends Position {
  readonly offset: number;
  /** How many sound rows have been scanned, counted from wherever its user began. */
  readonly rows: number;
}

export const MARK_LENGTH = 9;

export function markToNumbers({
  offset,
  line,
  rows,
  isSurelyUtf8,
  warned,
  footerLine,
  cutRows,
  firstCutLine,
  footerRows,
}: Mark): number[] {
  return [offset, line, rows, Number(isSurelyUtf8), warned, footerLine, cutRows, firstCutLine, footerRows];
}

export function markFromNumbers(numbers: Iterable<number>): Mark {
  const [offset = 0, line = 0, rows = 0, isSurelyUtf8, warned = 0, footerLine = 0, cutRows = 0, firstCutLine = 0, footerRows = 0] =
    numbers;
  return { offset, line, rows, isSurelyUtf8: isSurelyUtf8 === 1, warned, footerLine, cutRows, firstCutLine, footerRows };
}

/** Where a reader stands that has been given a file up to `offset`. */
export function markOf(reader: Reader, offset: number, rows = 0): Mark {
  return { ...reader.position, offset: offset - reader.pendingBytes, rows };
}

/** Gives the reader the file from one offset to a cut, so that it has taken every row before that. */
export function readUpTo(reader: Reader, file: SeekableFile, from: number, cut: number): void {
  for (let offset = from; offset < cut; ) offset += readChunk(reader, file, offset, Math.min(CHUNK_BYTES, cut - offset));
  reader.catchUp();
}
