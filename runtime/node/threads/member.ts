import { concat } from "../../bytes.js";
import { messageOf } from "../../errors.js";
import { Job } from "../../map/job.js";
import type { Value } from "../../memory/heap.js";
import type { OutputSettings } from "../../options.js";
import type { Program } from "../../program.js";
import type { RunOptions } from "../../public-types.js";
import type { Reader } from "../../read/reader.js";
import { noRows } from "../../read/row-gate.js";
import type { Header, RowSink } from "../../read/rows.js";
import { textTarget } from "../../write/text-target.js";
import { writeFully } from "../destination.js";
import { nodeHost } from "../host.js";
import { readChunk, type SeekableFile } from "../input.js";
import { FILTERED, INDEX, LINE, OFFSET, READ, SAW_NON_ASCII, SCAN_TURN, SKIPPED, Turns, WRITE_TURN, WRITTEN } from "./turns.js";

export interface SharedOutput {
  readonly group: string | undefined;
  readonly settings: OutputSettings;
  readonly name: string;
  /** None in a dry run. */
  readonly descriptor: number | undefined;
}

/** All that a thread is told. */
export interface Assignment {
  readonly memory: SharedArrayBuffer;
  readonly input: SeekableFile;
  readonly chunkBytes: number;
  /** The first input's header, which fixed the output columns, and this input's. */
  readonly headers: readonly [Header, Header];
  readonly spareCells: number;
  readonly hasWarned: boolean;
  readonly options: RunOptions;
  readonly outputs: readonly SharedOutput[];
}

function giveUp(): never {
  throw new Error("this chunk is the main thread's");
}

/** Gathers a chunk's rows while it is scanned, so that mapping them holds no other thread up. */
class RowList implements RowSink {
  readonly rows: number[] = [];
  size = 0;
  malformed = giveUp;

  row(row: Value, _line: number, flags: number): void {
    this.rows[this.size++] = row;
    this.rows[this.size++] = flags;
  }

  begin(): void {}
  flush(): void {}
}

/**
 * One thread's share of a file. It takes only plain chunks: at an error, a warning, a reject or the end it halts all threads
 * in its turn to write. The main thread then goes on alone from there, so such rows are handled in one place only.
 */
export class Member {
  private readonly assignment: Assignment;
  private readonly turns: Turns;
  private readonly job: Job;
  private readonly list = new RowList();
  private readonly reader: Reader;
  /** Output that came before the turn to write. */
  private early: [SharedOutput, Uint8Array][] = [];
  private mayWrite = false;

  constructor(program: Program, assignment: Assignment) {
    const { options, outputs, headers } = assignment;
    this.assignment = assignment;
    this.turns = new Turns(assignment.memory);
    const targets = outputs.map((output) =>
      textTarget(program, output.group, {
        settings: output.settings,
        portion: "middle",
        sink: (bytes) => this.send(output, bytes),
      }),
    );
    this.job = new Job(program, nodeHost, { ...options, input: { ...options.input, skipRows: 0 } }, targets);
    if (headers[0] !== headers[1]) this.job.sink.begin(headers[0]);
    this.job.sink.begin(headers[1]);
    this.reader = this.job.reader(headers[1].input, {
      heap: this.job.heap,
      counts: this.job.counts,
      sink: this.list,
      warn: giveUp,
    });
    this.reader.adopt(headers[1]);
    this.reader.gate.spareCells = assignment.spareCells;
    this.reader.gate.hasWarned = assignment.hasWarned;
  }

  /** Runs until the threads halt. `between` runs after each chunk, and during long waits. */
  async work(between: () => Promise<void>): Promise<void> {
    const { turns } = this;
    for (;;) {
      const ticket = turns.takeTicket();
      if (!(await turns.waitFor(SCAN_TURN, ticket, between))) return;
      const reached = this.scanAndMap(ticket);
      if (!(await turns.waitFor(WRITE_TURN, ticket, between))) return;
      try {
        if (reached) this.write(reached);
      } catch (error) {
        turns.halt(messageOf(error));
      }
      if (!reached) turns.halt();
      turns.pass(WRITE_TURN, ticket);
      await between();
    }
  }

  private scanAndMap(ticket: number): readonly [offset: number, line: number] | undefined {
    const { turns, job, list, reader } = this;
    const { scanned } = turns;
    try {
      Object.assign(job.counts, noRows());
      list.size = 0;
      reader.skipTo(scanned[LINE]!);
      const length = readChunk(reader, this.assignment.input, scanned[OFFSET]!, this.assignment.chunkBytes);
      if (reader.pending === length) return undefined;
      const reached = [scanned[OFFSET]! + length - reader.pending, reader.line] as const;
      job.state.index = scanned[INDEX]!;
      scanned.set([...reached, job.state.index + list.size / 2]);
      turns.pass(SCAN_TURN, ticket);
      this.mapRows();
      return reached;
    } catch {
      return undefined;
    }
  }

  private mapRows(): void {
    const { rows, size } = this.list;
    const { sink } = this.job;
    for (let at = 0; at < size; at += 2) sink.row(rows[at]!, 0, rows[at + 1]!);
    sink.flush();
  }

  private write(reached: readonly number[]): void {
    const { written } = this.turns;
    const { counts, outputs } = this.job;
    this.mayWrite = true;
    for (const [output, bytes] of this.early) this.send(output, bytes);
    for (const output of outputs) output.drain();
    this.mayWrite = false;
    this.early = [];
    written.set(reached);
    written[READ]! += counts.read;
    written[WRITTEN]! += counts.written;
    written[FILTERED]! += counts.filtered;
    written[SKIPPED]! += counts.skipped;
    if (!this.reader.decoder.isUndecided) written[SAW_NON_ASCII] = 1;
  }

  private send(output: SharedOutput, bytes: Uint8Array): void {
    if (output.descriptor === undefined) return;
    if (this.mayWrite) writeFully(output.descriptor, bytes, output.name);
    else this.early.push([output, concat([bytes])]);
  }
}
