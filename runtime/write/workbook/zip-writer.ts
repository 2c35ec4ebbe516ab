import { concat, encode } from "../../base/bytes.js";
import { crc32 } from "../../base/crc32.js";
import type { ByteSink } from "../../contracts/formats.js";
import type { Host } from "../../contracts/host.js";
import { type Deflater, deflaterFor } from "./deflater.js";

/** Sizes and offsets have 32 bits. This leaves room for the other entries, and for data that deflate makes larger. */
const LARGEST_ENTRY = 4e9;

const Signature = { entry: 0x04034b50, sizes: 0x08074b50, listing: 0x02014b50, end: 0x06054b50 } as const;
const VERSION = 20;
const STORED = 0;
const DEFLATED = 8;
const SIZES_FOLLOW = 8;
/** The first of January 1980. With the day of the run, the same input would not give the same bytes. */
const FIXED_DAY = 0x21;

interface Entry {
  readonly name: Uint8Array;
  readonly offset: number;
  readonly isStreamed: boolean;
  crc: number;
  packedSize: number;
  size: number;
}

/** A field of 32 bits, as two of 16. */
const long = (value: number): number[] => [value & 0xffff, value >>> 16];

const fields = (...shorts: number[]): Uint8Array => Uint8Array.from(shorts.flatMap((short) => [short & 0xff, short >>> 8]));

const sizesOf = ({ crc, packedSize, size }: Entry): number[] => [crc, packedSize, size].flatMap(long);

/** The fields that an entry's header shares with its listing. */
function factsOf(entry: Entry): number[] {
  const [flags, method] = entry.isStreamed ? [SIZES_FOLLOW, DEFLATED] : [0, STORED];
  const [time, extraLength] = [0, 0];
  return [VERSION, flags, method, time, FIXED_DAY, ...sizesOf(entry), entry.name.length, extraLength];
}

function listingOf(entry: Entry): Uint8Array {
  const [commentLength, disk, innerAttributes, outerAttributes] = [0, 0, 0, long(0)];
  const unused = [commentLength, disk, innerAttributes, ...outerAttributes];
  return concat(fields(...long(Signature.listing), VERSION, ...factsOf(entry), ...unused, ...long(entry.offset)), entry.name);
}

/** Writes a zip from start to end without going back: some small files as they are, and then one that streams. */
export class ZipWriter {
  private readonly sink: ByteSink;
  private readonly entries: Entry[] = [];
  private readonly streamed: Entry;
  private readonly deflater: Deflater;
  private offset = 0;

  constructor(host: Host, sink: ByteSink, small: Readonly<Record<string, string>>, streamedName: string) {
    this.sink = sink;
    for (const [name, text] of Object.entries(small)) {
      const bytes = encode(text);
      this.beginEntry(name, { isStreamed: false, crc: crc32(bytes), packedSize: bytes.length, size: bytes.length });
      this.write(bytes);
    }
    this.streamed = this.beginEntry(streamedName, { isStreamed: true, crc: 0, packedSize: 0, size: 0 });
    this.deflater = deflaterFor(host, (packed) => {
      this.streamed.packedSize += packed.length;
      this.write(packed);
    });
  }

  get pending(): Promise<void> | undefined {
    return this.deflater.pending;
  }

  hasRoomFor(block: Uint8Array): boolean {
    return this.streamed.size + block.length <= LARGEST_ENTRY;
  }

  push(block: Uint8Array): void {
    const { streamed } = this;
    streamed.crc = crc32(block, streamed.crc);
    streamed.size += block.length;
    this.deflater.push(block);
  }

  end(): void {
    this.deflater.end(() => {
      this.write(fields(...long(Signature.sizes), ...sizesOf(this.streamed)));
      this.writeDirectory();
    });
  }

  private beginEntry(name: string, facts: Omit<Entry, "name" | "offset">): Entry {
    const entry = { ...facts, name: encode(name), offset: this.offset };
    this.entries.push(entry);
    this.write(concat(fields(...long(Signature.entry), ...factsOf(entry)), entry.name));
    return entry;
  }

  private writeDirectory(): void {
    const { entries, offset: start } = this;
    for (const entry of entries) this.write(listingOf(entry));
    const [disk, count, commentLength] = [0, entries.length, 0];
    this.write(
      fields(...long(Signature.end), disk, disk, count, count, ...long(this.offset - start), ...long(start), commentLength),
    );
  }

  private write(bytes: Uint8Array): void {
    this.offset += bytes.length;
    this.sink(bytes);
  }
}
