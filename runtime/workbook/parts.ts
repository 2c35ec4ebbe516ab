// The parts of a workbook, and how they refer to each other.

import { encode } from "../base/bytes.js";
import { workbookTooLarge } from "../faults/catalogue/workbooks.js";
import { failure } from "../faults/error.js";
import type { Readings } from "./reading.js";
import { namesFor, Xml, type XmlListener } from "./xml.js";
import type { Zip } from "./zip.js";

const Names = /* @__PURE__ */ namesFor("Relationship", "Id", "Type", "Target");
/** For the parts that describe the others. Styles that have piled up for years reach some tens of megabytes. */
export const MOST_DESCRIBING_BYTES = 1 << 28;
const UTF_16_BY_FIRST_BYTE: Readonly<Record<number, string>> = { 255: "utf-16le", 254: "utf-16be" };

export interface PartRequest {
  readonly path: string;
  readonly listener: XmlListener;
  readonly mostBytes: number;
  /** Hears of each piece when it has been read. */
  afterPiece?(length: number): void;
}

/** A part may be UTF-16, if it begins with a byte order mark. */
function toUtf8(xml: Xml, firstByte: number): (piece: Uint8Array) => Uint8Array {
  const encoding = UTF_16_BY_FIRST_BYTE[firstByte];
  if (encoding === undefined) return (piece) => piece;
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (piece) => {
    try {
      return encode(decoder.decode(piece, { stream: true }));
    } catch {
      return xml.fail("has text that cannot be read");
    }
  };
}

export function* readPart(zip: Zip, { path, listener, mostBytes, afterPiece }: PartRequest): Readings {
  if ((zip.sizeOf(path) ?? 0) > mostBytes)
    throw failure(workbookTooLarge(`the workbook's ${path}, when it is unpacked,`, mostBytes));
  const xml = new Xml(path, listener);
  let convert: ReturnType<typeof toUtf8> | undefined;
  yield* zip.read(path, (piece) => {
    convert ??= toUtf8(xml, piece[0]!);
    xml.push(convert(piece));
    afterPiece?.(piece.length);
    return listener.isDone !== true;
  });
  xml.finish();
}

export interface Link {
  /** The last word of its type, which is the same in strict and in transitional workbooks. */
  readonly kind: string;
  readonly path: string;
}

function resolvePath(folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of (/^[\\/]/.test(target) ? target : `${folder}/${target}`).split(/[\\/]/)) {
    if (step === "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

/** What a part refers to, by its ids. The package itself has the empty path. */
export function* readLinks(zip: Zip, from: string): Readings<Map<string, Link>> {
  const nameStart = from.lastIndexOf("/") + 1;
  const folder = from.slice(0, nameStart);
  const links = new Map<string, Link>();
  const open: XmlListener["open"] = (name, xml) => {
    if (name !== Names.Relationship) return;
    const [id, type, target] = [Names.Id, Names.Type, Names.Target].map(
      (key) => xml.attribute(key) ?? xml.fail("has a broken link"),
    );
    links.set(id!, { kind: type!.slice(type!.lastIndexOf("/") + 1), path: resolvePath(folder, target!) });
  };
  yield* readPart(zip, {
    path: `${folder}_rels/${from.slice(nameStart)}.rels`,
    listener: { open },
    mostBytes: MOST_DESCRIBING_BYTES,
  });
  return links;
}
