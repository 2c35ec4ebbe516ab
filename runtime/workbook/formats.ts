// What a cell's format says about its number. ECMA-376, part 1, sections 18.8.30 and 18.8.31 have the codes.

import { MOST_DESCRIBING_BYTES, readPart } from "./parts.js";
import type { Readings } from "./reading.js";
import { namesFor, type XmlListener } from "./xml.js";
import type { Zip } from "./zip.js";

const Names = /* @__PURE__ */ namesFor("numFmts", "numFmt", "numFmtId", "formatCode", "cellXfs", "xf");

/** A `duration` has hours that go on past 24. */
export type TimeKind = "date" | "time" | "date and time" | "duration";

export interface CellFormat {
  /** None for a number. */
  readonly kind: TimeKind | undefined;
  /** A number is padded with zeros to so many digits before its point. */
  readonly leastDigits: number;
}

export const PLAIN_NUMBER: CellFormat = { kind: undefined, leastDigits: 1 };

const isIn = (id: number, ...ranges: (readonly [first: number, last: number])[]): boolean =>
  ranges.some(([first, last]) => id >= first && id <= last);

/** The formats that have only a number. From 27 on they are East Asian and Thai ones. */
function builtInKind(id: number): TimeKind | undefined {
  if (id === 22 || id === 77) return "date and time";
  if (id === 46 || id === 79) return "duration";
  if (isIn(id, [18, 21], [32, 33], [45, 47], [75, 80])) return "time";
  return isIn(id, [14, 17], [27, 36], [50, 58], [71, 74], [81, 81]) ? "date" : undefined;
}

/** What is quoted or escaped, the fills, and the brackets for a colour, a condition or a language say nothing of the value. */
const tokensOf = (code: string): string => code.replace(/"[^"]*"?|[\\_*].|\[(?!(h+|m+|s+)\])[^\]]*\]|General/gi, "").split(";")[0]!;

function kindOf(tokens: string): TimeKind | undefined {
  if (/[0#?@]/.test(tokens.replace(/(?<=s\]?)[.,]0+/i, ""))) return undefined;
  if (tokens.includes("[")) return "duration";
  const hasTime = /[hs]|A\/P|AM\/PM/i.test(tokens);
  // Beside hours or seconds, an m stands for minutes.
  const hasDate = /[dye]|mmm/i.test(tokens) || (!hasTime && /m/i.test(tokens));
  return hasDate ? (hasTime ? "date and time" : "date") : hasTime ? "time" : undefined;
}

function formatOfCode(code: string): CellFormat {
  const tokens = tokensOf(code);
  // Zeros with marks between them, as in 000-00-0000, stand for so many digits just as well.
  const zeros = /^0[0 -]{0,254}$/.test(tokens) ? tokens.replace(/[ -]/g, "") : "0";
  return { kind: kindOf(tokens), leastDigits: zeros.length };
}

/** The format of each style that a cell can have. */
export function* readFormats(zip: Zip, path: string): Readings<CellFormat[]> {
  const formats = new Map<number, CellFormat>();
  const ids: number[] = [];
  const open: XmlListener["open"] = (name, xml) => {
    const id = (): number => Number(xml.attribute(Names.numFmtId) ?? 0);
    if (name === Names.numFmt && xml.parent === Names.numFmts)
      formats.set(id(), formatOfCode(xml.attribute(Names.formatCode) ?? ""));
    if (name === Names.xf && xml.parent === Names.cellXfs) ids.push(id());
  };
  yield* readPart(zip, { path, listener: { open }, mostBytes: MOST_DESCRIBING_BYTES });
  for (const id of ids) if (!formats.has(id)) formats.set(id, { kind: builtInKind(id), leastDigits: 1 });
  return ids.map((id) => formats.get(id)!);
}
