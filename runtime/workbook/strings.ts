import { ByteList } from "./byte-list.js";
import { readPart } from "./parts.js";
import type { Readings } from "./reading.js";
import { MOST_HELD_BYTES } from "./unpacking.js";
import { type Name, namesFor, type Xml, type XmlListener } from "./xml.js";
import type { Zip } from "./zip.js";

const Names = /* @__PURE__ */ namesFor("si", "t", "rPh");
/** Memory that is never written to costs nothing, but a file may lie about its size. */
const MOST_FIRST_BYTES = 1 << 26;

/** Whether an element that opens in a string holds some of its text, and not a hint on how to say it. */
export const holdsText = (name: Name, xml: Xml): boolean => name === Names.t && !xml.isInside(Names.rPh);

/** The texts that a workbook's cells refer to by number. */
export class SharedStrings implements XmlListener {
  count = 0;
  private readonly texts: ByteList;
  /** Where each one starts, and so where the one before it ends. */
  private starts = new Uint32Array(256);
  private xml: Xml | undefined;

  constructor(capacity: number) {
    this.texts = new ByteList(capacity);
  }

  addTo(list: ByteList, index: number): void {
    list.add(this.texts.bytes, this.starts[index]!, this.starts[index + 1]!);
  }

  open(name: Name, xml: Xml): void {
    this.xml = xml;
    if (holdsText(name, xml)) xml.textSink = this.texts;
  }

  close(name: Name): void {
    if (name === Names.t) this.xml!.textSink = undefined;
    if (name !== Names.si) return;
    if (++this.count === this.starts.length) {
      const larger = new Uint32Array(2 * this.count);
      larger.set(this.starts);
      this.starts = larger;
    }
    this.starts[this.count] = this.texts.length;
  }
}

export function* readSharedStrings(zip: Zip, path: string): Readings<SharedStrings> {
  const strings = new SharedStrings(Math.min(zip.sizeOf(path)!, MOST_FIRST_BYTES));
  yield* readPart(zip, { path, listener: strings, mostBytes: MOST_HELD_BYTES });
  return strings;
}
