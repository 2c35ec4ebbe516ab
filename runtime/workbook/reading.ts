// A workbook is read by a generator that asks for one stretch of the file after another. So the same code runs at once or in steps.

import { damagedWorkbook } from "../faults/catalogue/workbooks.js";
import { failure } from "../faults/error.js";
import { ByteList } from "./byte-list.js";

/** How a zip archive holds a file. */
export interface Packing {
  readonly name: string;
  readonly isDeflated: boolean;
  /** Of what is unpacked. */
  readonly size: number;
  readonly checksum: number;
}

export interface Reading {
  readonly start: number;
  readonly end: number;
  /** The bytes are to be unpacked and checked. */
  readonly packing?: Packing;
  /** Gets them in pieces, each good only during the call. Returns whether it wants more. */
  take(piece: Uint8Array): boolean;
}

export type Readings<Result = void> = Generator<Reading, Result, void>;

export function damaged(detail: string): never {
  throw failure(damagedWorkbook(detail));
}

export function* readBytes(start: number, end: number): Readings<Uint8Array> {
  const list = new ByteList();
  yield {
    start,
    end,
    take(piece) {
      list.addAll(piece);
      return true;
    },
  };
  if (list.length < end - start) damaged("it ends too early");
  return list.since(0);
}
