import { concat } from "../../base/bytes.js";
import type { Target } from "../../contracts/output.js";
import type { Program } from "../../contracts/program.js";
import type { JobOptions } from "../../contracts/row-state.js";
import { type Header, noRows, type RowSink } from "../../contracts/rows.js";
import { CsvmapError } from "../../faults/error.js";
import { Job } from "../../job/job.js";
import type { Value } from "../../memory/heap.js";
import type { Reader } from "../../read/reader.js";
import type { Learned } from "../../read/row-gate.js";
import { encodingSink } from "../../write/encodings.js";
import type { Style } from "../../write/style.js";
import { textTarget } from "../../write/text-output.js";
import { regularFile } from "../system/destination.js";
import { nodeHost } from "../system/host.js";
import { readChunk, type SeekableFile } from "../system/input.js";
import { OpenFile } from "../system/open-file.js";
import { type Mark, Turns } from "./turns.js";

export interface SharedOutput {
  readonly group: string | undefined;
  readonly style: Style;
  readonly name: string;
  readonly descriptor: number;
}

/** All that a thread is told. */
export interface Assignment {
  readonly memory: SharedArrayBuffer;
  readonly file: SeekableFile;
  readonly chunkBytes: number;
  /** The first input's header, which fixed the output columns. */
  readonly firstHeader: Header;
  readonly learned: Learned;
  readonly options: JobOptions;
  readonly outputs: readonly SharedOutput[];
}

/** Gathers a chunk's rows while it is scanned, so that mapping them holds no other thread up. */
class ScannedRows implements RowSink {
  count = 0;
  /** The chunk has a row that is malformed or that calls for a warning. */
  isOdd = false;
  private readonly rows: Value[] = [];
  private readonly lines: number[] = [];
  private readonly flags: number[] = [];

  begin(): void {}

  row(row: Value, line: number, flags: number): void {
    this.rows[this.count] = row;
    this.lines[this.count] = line;
    this.flags[this.count++] = flags;
  }

  malformed(): void {
    this.isOdd = true;
  }

  flush(): void {}

  passTo(sink: RowSink): void {
    for (let at = 0; at < this.count; at++) sink.row(this.rows[at]!, this.lines[at]!, this.flags[at]!);
    sink.flush();
    this.count = 0;
  }
}

/**
 * One thread's share of a file. It takes only plain chunks: at an error, a warning, a reject or the end it halts all threads
 * in its turn to write. The main thread then goes on alone from there, so such rows are handled in one place only.
 */
export class Member {
  private readonly assignment: Assignment;
  private readonly turns: Turns;
  private readonly job: Job;
  private readonly reader: Reader;
  private readonly scanned = new ScannedRows();
  /** Writes that came before the turn to write. */
  private readonly early: (() => void)[] = [];
  private mayWrite = false;

  constructor(program: Program, assignment: Assignment) {
    const { memory, firstHeader, learned, options, outputs } = assignment;
    this.assignment = assignment;
    this.turns = new Turns(memory);
    // The main thread has already told of the headers and the tables.
    const listener = { warn() {} };
    this.job = new Job({ program, host: nodeHost, options, targets: outputs.map((output) => this.targetFor(output)), listener });
    for (const header of new Set([firstHeader, learned.header])) this.job.sink.begin(header);
    this.reader = this.job.reader(learned.header.input, { sink: this.scanned, warn: () => this.scanned.malformed() });
    this.reader.resume(learned);
  }

  /** `between` runs after each chunk, and during long waits. */
  async takeChunks(between?: () => Promise<void>): Promise<void> {
    const { turns } = this;
    for (;;) {
      const ticket = turns.takeTicket();
      if (!(await turns.waitFor("scan", ticket, between))) return;
      const reached = this.mapIfPlain(ticket);
      if (!(await turns.waitFor("write", ticket, between))) return;
      if (reached) this.write(reached);
      else turns.halt();
      turns.pass("write", ticket);
      await between?.();
    }
  }

  private targetFor({ group, style, name, descriptor }: SharedOutput): Target {
    const write = encodingSink(style, regularFile(name, new OpenFile(descriptor)).write);
    return textTarget(group, { ...style, goesOn: true }, (bytes) => {
      if (this.mayWrite) write(bytes);
      else this.early.push(write.bind(undefined, concat(bytes)));
    });
  }

  /** Gives where the chunk ends, or nothing if it is left to the main thread. */
  private mapIfPlain(ticket: number): Mark | undefined {
    try {
      const reached = this.scan();
      if (!reached) return undefined;
      this.turns.setMark("scan", reached);
      this.turns.pass("scan", ticket);
      this.scanned.passTo(this.job.sink);
      return reached;
    } catch (error) {
      // The main thread meets the same fault, and tells it.
      if (!(error instanceof CsvmapError)) this.turns.halt(error);
      return undefined;
    }
  }

  private scan(): Mark | undefined {
    const { job, reader, scanned } = this;
    const from = this.turns.mark("scan");
    Object.assign(job.counts, noRows(), job.counts.expanded !== undefined && { expanded: 0 });
    job.state.index = from.index;
    reader.skipTo(from);
    const taken = readChunk(reader, this.assignment.file, from.offset, this.assignment.chunkBytes) - reader.pendingBytes;
    if (taken === 0 || scanned.isOdd || !reader.keepsOffsets) return undefined;
    return { ...reader.position, offset: from.offset + taken, index: from.index + scanned.count };
  }

  private write(reached: Mark): void {
    try {
      this.mayWrite = true;
      for (const send of this.early.splice(0)) send();
      this.job.drain();
      this.mayWrite = false;
      this.turns.setMark("write", reached);
      this.turns.addCounts(this.job.counts);
    } catch (error) {
      this.turns.halt(error);
    }
  }
}
