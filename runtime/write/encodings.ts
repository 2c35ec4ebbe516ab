import { decode } from "../base/bytes.js";
import { oncePerKey } from "../base/once.js";
import type { ByteSink } from "../contracts/formats.js";
import type { OutputSettings } from "../options/settle.js";
import { transcodeKernels } from "../simd/sets.js";
import { onWorkbench } from "../simd/workbench.js";
import { type CodeTable, codeTableOf } from "./code-tables.js";

/** The first character that the encoding lacks. */
export function findUnencodable(text: string, { encoding }: OutputSettings): string | undefined {
  const table = codeTableOf(encoding);
  if (!table) return undefined;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x80 && table[code] === 0) return String.fromCodePoint(text.codePointAt(at)!);
  }
  return undefined;
}

function toUtf16(text: string): Uint8Array {
  const units = new Uint16Array(text.length);
  for (let at = 0; at < text.length; at++) units[at] = text.charCodeAt(at);
  return new Uint8Array(units.buffer);
}

function byTable(text: string, table: CodeTable): Uint8Array {
  const bytes = new Uint8Array(2 * text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    const code = unit < 0x80 ? unit : table[unit]!;
    if (code > 0xff) bytes[length++] = code >> 8;
    bytes[length++] = code;
  }
  return bytes.subarray(0, length);
}

/** As in simd/assembly/transcode.ts. The box drawings of the DOS code pages are below it. */
const TABLE_CODES = 0x2600;

/** As much of a table as the kernels take: single bytes, for the lower code points. */
export const kernelTable = /* @__PURE__ */ oncePerKey((table: CodeTable) => ({
  bytes: Uint8Array.from(table.subarray(0, TABLE_CODES), (code) => (code > 0xff ? 0 : code)),
  isWhole: table.every((code, unit) => code === 0 || (code <= 0xff && unit < TABLE_CODES)),
}));

/** Takes whole characters of UTF-8 that fit the encoding, and passes them on in that. */
export function encodingSink({ encoding }: OutputSettings, sink: ByteSink): ByteSink {
  if (encoding === "utf-8") return sink;
  const table = codeTableOf(encoding);
  if (!table) {
    return (utf8) => {
      const bench = onWorkbench(utf8);
      sink(
        bench ? bench.output(transcodeKernels(bench.kernels).toUtf16(bench.start, bench.end, bench.out))! : toUtf16(decode(utf8)),
      );
    };
  }
  const { bytes, isWhole } = kernelTable(table);
  return (utf8) => {
    const bench = isWhole ? onWorkbench(utf8, bytes) : undefined;
    if (bench) sink(bench.output(transcodeKernels(bench.kernels).toSingleBytes(bench.start, bench.end, bench.out, bench.table))!);
    else sink(byTable(decode(utf8), table));
  };
}
