import { CHUNK_BYTES, LF } from "../../base/bytes.js";
import type { Output } from "../../contracts/output.js";
import type { Program } from "../../contracts/program.js";
import type { JobOptions } from "../../contracts/row-state.js";
import type { Header, RowSink } from "../../contracts/rows.js";
import { CsvmapError } from "../../faults/error.js";
import { asFault } from "../../faults/fault.js";
import { Job } from "../../job/job.js";
import type { Value } from "../../memory/heap.js";
import { csvReaderOf, type Reader } from "../../read/reader.js";
import type { Learned } from "../../read/row-gate.js";
import { nodeHost } from "../system/host.js";
import { readAt, readChunk, type SeekableFile } from "../system/input.js";
import { type Mark, markOf, readUpTo } from "./mark.js";

/** A cut is looked for row by row, which is slow, so the search is given up after this many bytes. */
export const LONGEST_SEARCH = 1 << 20;
const LOOK_BYTES = 1 << 12;

const NO_OUTPUT: Output = { bind: () => [], write() {} };

export interface ScoutRequest {
  readonly program: Program;
  readonly options: JobOptions;
  /** The column groups of the run that it serves, as they tell which line is the header. */
  readonly groups: readonly (string | undefined)[];
  readonly file: SeekableFile;
}

/** Reads a file without mapping it, to find where it may be cut: after an LF, at the start of a row and of a row group. */
export class Scout implements RowSink {
  private readonly job: Job;
  private readonly file: SeekableFile;
  private readonly reader: Reader;
  private readonly block = new Uint8Array(LOOK_BYTES);
  private rows = 0;
  private isSearching = false;
  /** The row groups have been shown the last row that counts for them, so what they say of the next is right. */
  private knowsGroup = false;
  private lastStartsGroup = false;

  constructor({ program, options, groups, file }: ScoutRequest) {
    const targets = groups.map((group) => ({ group, open: () => NO_OUTPUT }));
    // Whoever maps the rows tells of what is odd in them.
    this.job = new Job({ program, host: nodeHost, options, targets, listener: { warn() {} } });
    this.file = file;
    this.reader = csvReaderOf(program.formats, this.job.readerRequest(file.name, { sink: this }));
  }

  /** Reads the top of the file. Nothing if it cannot be taken up in the middle. */
  learn(): { readonly learned: Learned; readonly reached: Mark } | undefined {
    const { reader, file } = this;
    for (let offset = 0; offset < file.size && reader.keepsOffsets && !reader.isDone; ) {
      offset += readChunk(reader, file, offset, Math.min(CHUNK_BYTES, Math.max(256, offset)));
      if (reader.learned) return { learned: reader.learned, reached: markOf(reader, offset) };
    }
    return undefined;
  }

  resume(learned: Learned): this {
    this.reader.resume(learned);
    return this;
  }

  /** The start of the row that holds the byte at `goal`. Nothing if the file cannot be read as UTF-8 so far. */
  skim(from: Mark, goal: number): Mark | undefined {
    return this.goFrom(from, false, () => {
      readUpTo(this.reader, this.file, from.offset, goal);
      return markOf(this.reader, goal, this.rows);
    });
  }

  /** The first cut after a row's start, if there is one within so many bytes. */
  findCut(from: Mark, mostBytes: number): Mark | undefined {
    const { reader, file, block } = this;
    const end = Math.min(file.size, from.offset + mostBytes);
    return this.goFrom(from, true, () => {
      let candidate: Mark | undefined;
      for (let offset = from.offset; offset < end && reader.keepsOffsets; ) {
        const bytes = block.subarray(0, readAt(file, block, offset));
        for (let start = 0, stop = 0; start < bytes.length; start = stop) {
          stop = bytes.indexOf(LF, start) + 1 || bytes.length;
          reader.push(bytes.subarray(start, stop));
          if (candidate && this.rows === candidate.rows + 1 && this.lastStartsGroup) return candidate;
          const isAtRowStart = bytes[stop - 1] === LF && reader.pendingBytes === 0;
          if (isAtRowStart) candidate = markOf(reader, offset + stop, this.rows);
          if (isAtRowStart && this.job.program.rows.cutting === "between rows") return candidate;
        }
        offset += bytes.length;
      }
      return undefined;
    });
  }

  begin(header: Header): void {
    this.job.sink.begin(header);
  }

  row(row: Value, line: number): void {
    this.rows++;
    this.lastStartsGroup = false;
    if (!this.isSearching) return;
    try {
      const starts = this.job.sink.startsGroup(row, line);
      this.lastStartsGroup = starts === true && this.knowsGroup;
      this.knowsGroup ||= starts !== undefined;
    } catch (error) {
      asFault(error);
      this.malformed();
    }
  }

  malformed(): void {
    this.knowsGroup = false;
    this.lastStartsGroup = false;
  }

  flush(): void {
    this.job.sink.flush();
  }

  private goFrom(from: Mark, isSearching: boolean, find: () => Mark | undefined): Mark | undefined {
    if (!this.reader.keepsOffsets) return undefined;
    this.reader.skipTo(from);
    this.rows = from.rows;
    this.isSearching = isSearching;
    this.malformed();
    try {
      const found = find();
      return this.reader.keepsOffsets ? found : undefined;
    } catch (error) {
      // The file is not cut from here on, and the run that gets here tells why.
      if (error instanceof CsvmapError) return undefined;
      throw error;
    }
  }
}
