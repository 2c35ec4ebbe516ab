import { NOT_UTF8 } from "../base/bytes.js";
import { EMPTY, store, type Value } from "../memory/heap.js";
import { TEXTS_HEX } from "../simd/batch-texts.built.js";
import type { Casing } from "../values/casing.js";
import type { Batch, Texts } from "./batch.js";

/** The exports of simd/assembly/batch/texts.ts. */
interface TextKernels {
  changeCases(task: number, out: Texts, values: Texts, firstLetter: number, table: number): void;
  slugs(task: number, out: Texts, values: Texts, kinds: number): void;
  trim(task: number, out: Texts, values: Texts): void;
  pad(task: number, out: Texts, values: Texts, size: number, filler: Value, isAtEnd: boolean): void;
  substring(task: number, out: Texts, values: Texts, first: number, length: number): void;
  joinFilled(task: number, out: Texts, firsts: Texts, separators: Texts, seconds: Texts): void;
  join(task: number, out: Texts, parts: number, partsEnd: number): void;
}

/** No value in the heap has more characters. */
const LONGEST = 2 ** 31 - 1;

/** Changes of text for a batch. The tables come from the row code, so the two cannot disagree. */
export class BatchTexts {
  private readonly batch: Batch;
  private readonly kernels: TextKernels;

  constructor(batch: Batch) {
    this.batch = batch;
    this.kernels = batch.link(TEXTS_HEX);
  }

  changeCase(values: Texts, casing: Casing): Texts {
    const table = this.batch.copyOf(casing.table());
    return this.write((task, out) => this.kernels.changeCases(task, out, values, casing.firstLetter, table));
  }

  slugify(values: Texts, kinds: Uint8Array): Texts {
    const table = this.batch.copyOf(kinds);
    return this.write((task, out) => this.kernels.slugs(task, out, values, table));
  }

  trim(values: Texts): Texts {
    return this.write((task, out) => this.kernels.trim(task, out, values));
  }

  pad(values: Texts, size: number, filler: Value, side: "start" | "end" = "start"): Texts {
    return this.write((task, out) => this.kernels.pad(task, out, values, size, filler, side === "end"));
  }

  substring(values: Texts, start: number, length = LONGEST): Texts {
    const first = Math.max(-LONGEST, Math.min(start, LONGEST));
    return this.write((task, out) => this.kernels.substring(task, out, values, first, Math.min(length, LONGEST)));
  }

  joinFilled(separators: Texts, ...parts: Texts[]): Texts {
    const joinTwo = (firsts: Texts, seconds: Texts): Texts =>
      this.write((task, out) => this.kernels.joinFilled(task, out, firsts, separators, seconds));
    // Even a single part must be looked at, as it may be only white space.
    return parts.length === 1 ? joinTwo(parts[0]!, this.batch.constant(EMPTY)) : parts.reduce(joinTwo);
  }

  join(...parts: Texts[]): Texts {
    const list = this.batch.copyOf(Int32Array.from(parts));
    return this.write((task, out) => this.kernels.join(task, out, list, list + 4 * parts.length));
  }

  /** As `joinKey` does for one row. */
  joinKey(first: Texts, ...others: Texts[]): Texts {
    const separator = this.batch.constant(store(this.batch.heap, Uint8Array.of(NOT_UTF8)));
    return this.join(first, ...others.flatMap((part) => [separator, part]));
  }

  private write(run: (task: number, out: Texts) => void): Texts {
    const { batch } = this;
    const out = batch.vector<Texts>();
    batch.beginWriting();
    run(batch.task, out);
    batch.endWriting();
    return out;
  }
}
