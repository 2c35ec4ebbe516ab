import { concat, NO_BYTES } from "../../base/bytes.js";
import { isSingleByte } from "../../base/code-pages.js";
import type { Host } from "../../contracts/host.js";
import { transcodeKernels } from "../../simd/sets.js";
import { onWorkbench, type Workbench } from "../../simd/workbench.js";
import { type Doubt, HostTranscoder, TableTranscoder, type Transcoded, type Transcoder } from "./transcoder.js";

// These take the chunks that are sound, and leave it to their plain twins to find the place of a bad byte.

class SimdTableTranscoder extends TableTranscoder {
  private readonly table: Uint8Array;
  private readonly isGuess: boolean;

  constructor(host: Host, encoding: string, doubt?: Doubt) {
    super(host, encoding, doubt);
    const codes = Uint32Array.from(this.characters.slice(0x80), (character) =>
      character === "\ufffd" ? 0 : character.charCodeAt(0),
    );
    this.table = new Uint8Array(codes.buffer);
    this.isGuess = doubt !== undefined;
  }

  override convert(bytes: Uint8Array): Transcoded {
    const bench = onWorkbench(bytes, this.table);
    if (!bench || (this.isGuess && this.isMisread(bench))) return super.convert(bytes);
    const utf8 = bench.output(transcodeKernels(bench.kernels).fromSingleBytes(bench.start, bench.end, bench.out, bench.table));
    if (!utf8) return super.convert(bytes);
    this.remember(bytes);
    return { utf8, isValid: true };
  }

  /** What shows a wrong guess is made of characters beyond ASCII and their neighbours, so the rest need not become a string. */
  private isMisread(bench: Workbench): boolean {
    const excerpt = bench.output(transcodeKernels(bench.kernels).keepNearHighBytes(bench.start, bench.end, bench.out))!;
    return this.misread.test(this.recent + this.textOf(excerpt));
  }
}

class SimdUtf16Transcoder implements Transcoder {
  private readonly plain: HostTranscoder;
  private readonly isBigEndian: boolean;
  /** Half of a unit, or of a surrogate pair. */
  private carry = NO_BYTES;

  constructor(host: Host, encoding: string) {
    this.plain = new HostTranscoder(host, encoding);
    this.isBigEndian = encoding === "utf-16be";
  }

  convert(chunk: Uint8Array, isLast: boolean): Transcoded {
    const bytes = this.carry.length > 0 ? concat(this.carry, chunk) : chunk;
    const whole = bytes.subarray(0, isLast ? bytes.length : this.completeLength(bytes));
    this.carry = concat(bytes.subarray(whole.length));
    const bench = whole.length % 2 === 0 ? onWorkbench(whole) : undefined;
    if (bench && this.isBigEndian) transcodeKernels(bench.kernels).swapBytePairs(bench.start, bench.end);
    const utf8 = bench?.output(transcodeKernels(bench.kernels).fromUtf16(bench.start, bench.end, bench.out));
    return utf8 ? { utf8, isValid: true } : this.plain.convert(whole, true);
  }

  private completeLength(bytes: Uint8Array): number {
    const end = bytes.length & ~1;
    const endsInFirstHalf = end > 0 && (bytes[end - (this.isBigEndian ? 2 : 1)]! & 0xfc) === 0xd8;
    return endsInFirstHalf ? end - 2 : end;
  }
}

export function transcoderFor(host: Host, encoding: string, doubt?: Doubt): Transcoder {
  if (isSingleByte(encoding)) return new SimdTableTranscoder(host, encoding, doubt);
  return encoding.startsWith("utf-16") ? new SimdUtf16Transcoder(host, encoding) : new HostTranscoder(host, encoding);
}
