// The directory of a zip archive, as PKWARE's APPNOTE describes it.

import { decode } from "../base/bytes.js";
import { otherArchive, workbookTooLarge } from "../faults/catalogue/workbooks.js";
import { failure } from "../faults/error.js";
import { damaged, type Reading, type Readings, readBytes } from "./reading.js";

const Signature = {
  file: 0x04034b50,
  entry: 0x02014b50,
  end: 0x06054b50,
  longEnd: 0x06064b50,
  longEndLocator: 0x07064b50,
} as const;
const Length = { file: 30, entry: 46, end: 22, longEnd: 56, longEndLocator: 20, comment: 0xffff } as const;
const Method = { stored: 0, deflated: 8 } as const;
const ENCRYPTED_FLAG = 1;
/** A field with this value has its true one in eight bytes elsewhere. */
const SEE_LONG_FIELD = 0xffffffff;
const LONG_FIELDS_TAG = 1;
const MOST_DIRECTORY_BYTES = 1 << 26;

interface Entry {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

/** Reads a record's numbers, which must lie inside of it. */
class Fields {
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  number(at: number, length: 2 | 4 | 8): number {
    if (at + length > this.bytes.length) damaged("its list of files breaks off");
    return this.bytes.subarray(at, at + length).reduceRight((value, byte) => 256 * value + byte, 0);
  }
}

/** Some programs write a path with backslashes or a leading slash, or in another case than they refer to it. */
const keyOf = (path: string): string => path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

/** The size, the packed size and the offset. Those that are too large stand among the extra fields, in this order. */
function withLongFields(values: readonly number[], extra: Fields): number[] {
  if (!values.includes(SEE_LONG_FIELD)) return [...values];
  let at = 0;
  while (extra.number(at, 2) !== LONG_FIELDS_TAG) at += 4 + extra.number(at + 2, 2);
  let taken = 0;
  return values.map((value) => (value === SEE_LONG_FIELD ? extra.number(at + 4 + 8 * taken++, 8) : value));
}

function entriesOf(directory: Fields): Entry[] {
  const entries: Entry[] = [];
  for (let at = 0; at < directory.bytes.length; ) {
    const field = (offset: number, length: 2 | 4): number => directory.number(at + offset, length);
    if (field(0, 4) !== Signature.entry) damaged("its list of files is broken");
    const nameEnd = at + Length.entry + field(28, 2);
    const extra = new Fields(directory.bytes.subarray(nameEnd, nameEnd + field(30, 2)));
    const [size = 0, packedSize = 0, offset = 0] = withLongFields([field(24, 4), field(20, 4), field(42, 4)], extra);
    const name = decode(directory.bytes.subarray(at + Length.entry, nameEnd));
    entries.push({ name, flags: field(8, 2), method: field(10, 2), checksum: field(16, 4), size, packedSize, offset });
    at = nameEnd + field(30, 2) + field(32, 2);
  }
  return entries;
}

export class Zip {
  private readonly size: number;
  private readonly entries = new Map<string, Entry[]>();

  constructor(size: number) {
    this.size = size;
  }

  *readDirectory(): Readings {
    const { start, length } = yield* this.findDirectory();
    if (length > MOST_DIRECTORY_BYTES) throw failure(workbookTooLarge("the workbook's list of files", MOST_DIRECTORY_BYTES));
    for (const entry of entriesOf(yield* this.fieldsAt(start, length))) {
      const namesakes = this.entries.get(keyOf(entry.name));
      if (namesakes) namesakes.push(entry);
      else this.entries.set(keyOf(entry.name), [entry]);
    }
  }

  /** When it is unpacked. Nothing if there is no such file. */
  sizeOf(path: string): number | undefined {
    return this.entries.get(keyOf(path))?.[0]?.size;
  }

  *read(path: string, take: Reading["take"]): Readings {
    const [entry = damaged(`it lacks ${path}`), namesake] = this.entries.get(keyOf(path)) ?? [];
    const { name, flags, method, checksum, size, packedSize, offset } = entry;
    if (namesake) damaged(`it has ${name} twice`);
    if (flags & ENCRYPTED_FLAG) throw failure(otherArchive("a zip archive with a password"));
    if (method !== Method.stored && method !== Method.deflated) damaged(`${name} is packed by an unknown method`);
    const header = yield* this.fieldsAt(offset, Length.file);
    const start = offset + Length.file + header.number(26, 2) + header.number(28, 2);
    if (header.number(0, 4) !== Signature.file || start + packedSize > this.size) damaged(`${name} is not where it should be`);
    yield { start, end: start + packedSize, packing: { name, isDeflated: method === Method.deflated, size, checksum }, take };
  }

  private *fieldsAt(start: number, length: number): Readings<Fields> {
    if (start + length > this.size) damaged("it points past its own end");
    return new Fields(yield* readBytes(start, start + length));
  }

  private *findDirectory(): Readings<{ start: number; length: number }> {
    const tailLength = Math.min(this.size, Length.longEndLocator + Length.end + Length.comment);
    const tail = yield* this.fieldsAt(this.size - tailLength, tailLength);
    let at = tailLength - Length.end;
    while (at >= 0 && tail.number(at, 4) !== Signature.end) at--;
    if (at < 0) damaged("its list of files, which comes last, is missing");
    const locator = at - Length.longEndLocator;
    if (locator < 0 || tail.number(locator, 4) !== Signature.longEndLocator)
      return { start: tail.number(at + 16, 4), length: tail.number(at + 12, 4) };
    const longEnd = yield* this.fieldsAt(tail.number(locator + 8, 8), Length.longEnd);
    if (longEnd.number(0, 4) !== Signature.longEnd) damaged("its list of files is broken");
    return { start: longEnd.number(48, 8), length: longEnd.number(40, 8) };
  }
}
