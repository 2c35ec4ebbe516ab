// Before 2007, Office kept its files in a container of its own. It still puts a workbook with a password in one.

import { decode } from "../base/bytes.js";
import { otherWorkbook, workbookWithPassword } from "../faults/catalogue/workbooks.js";
import { failure } from "../faults/error.js";
import { type Readings, readBytes } from "./reading.js";

const HEADER_BYTES = 512;
const SECTOR_SHIFT_AT = 30;
const DIRECTORY_SECTOR_AT = 48;
const DIRECTORY_BYTES = 4096;

/** The names at the start of the container's directory tell what it holds. */
export function* refuseOldFile(size: number): Readings<never> {
  let names = "";
  if (size >= HEADER_BYTES) {
    const header = new DataView((yield* readBytes(0, HEADER_BYTES)).buffer);
    const start = Math.min(size, (header.getUint32(DIRECTORY_SECTOR_AT, true) + 1) * 2 ** header.getUint16(SECTOR_SHIFT_AT, true));
    names = decode(yield* readBytes(start, Math.min(size, start + DIRECTORY_BYTES))).replaceAll("\0", "");
  }
  if (/EncryptedPackage|EncryptionInfo|DataSpaces/.test(names)) throw failure(workbookWithPassword());
  throw failure(otherWorkbook(/Workbook|Book/.test(names) ? "an old workbook (.xls)" : "an old Office file, such as .xls"));
}
