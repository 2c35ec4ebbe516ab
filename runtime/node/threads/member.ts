import { CHUNK_BYTES, concat } from "../../base/bytes.js";
import type { Style, Target } from "../../contracts/formats.js";
import { type KeyWatch, WATCHED_GROUPS, type WritingProgram } from "../../contracts/program.js";
import type { JobOptions } from "../../contracts/row-state.js";
import { type Header, noRows, textsOf } from "../../contracts/rows.js";
import { CsvmapError } from "../../faults/error.js";
import type { Warn } from "../../faults/fault.js";
import { Job, type JobListener } from "../../job/job.js";
import { csvReaderOf, type Reader } from "../../read/reader.js";
import type { Learned } from "../../read/row-gate.js";
import { encodingSink } from "../../write/encodings.js";
import { regularFile } from "../system/destination.js";
import { nodeHost } from "../system/host.js";
import { readChunk, type SeekableFile } from "../system/input.js";
import { OpenFile } from "../system/open-file.js";
import { type Mark, markOf } from "./mark.js";
import type { Bulletin, NewsItem } from "./news.js";
import { ScannedRows } from "./scanned-rows.js";
import { LONGEST_SEARCH, Scout } from "./scout.js";
import { Turns } from "./turns.js";

/** If more than half of a thread's chunks must be mapped twice, and this many, one thread alone is faster. */
const MOST_REPEATS = 8;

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
  /** How many rows may be rejected in all. Nothing if the first ends the run. */
  readonly mostRejects: number | undefined;
  /** The main thread still wants to hear the keys of row groups. */
  readonly tellsKeys: boolean;
  /** The index of the run's first row. */
  readonly startIndex: number;
}

/** A stretch of whole rows and row groups, and the index that its first row was given. */
interface Chunk {
  readonly from: Mark;
  readonly to: Mark;
  readonly index: number;
}

/**
 * One thread's share of a file. At an error that ends the run, or at the file's end, it halts all threads in its turn to write.
 * The main thread then goes on alone from there, so those are handled in one place only.
 */
export class Member {
  private readonly assignment: Assignment;
  private readonly post: (bulletin: Bulletin) => void;
  private readonly turns: Turns;
  private readonly job: Job;
  private readonly reader: Reader;
  private readonly scout: Scout | undefined;
  private readonly scanned: ScannedRows;
  // What the current chunk has given, and what waits for the turn to write.
  private readonly writes: (() => void)[] = [];
  private readonly news: NewsItem[] = [];
  private readonly keyRelay: KeyWatch & { isOpen: boolean };
  private keysTold = 0;
  private mayWrite = false;
  private chunks = 0;
  private repeats = 0;

  constructor(program: WritingProgram, assignment: Assignment, post: (bulletin: Bulletin) => void) {
    const { memory, file, firstHeader, learned, options, outputs, mostRejects } = assignment;
    this.assignment = assignment;
    this.post = post;
    this.turns = new Turns(memory);
    const listener: JobListener = {
      // The main thread has already told of the headers and the tables.
      warn() {},
      reject: mostRejects === undefined ? undefined : (fault, cells) => this.news.push({ fault, cells: textsOf(cells) }),
    };
    this.keyRelay = { isOpen: assignment.tellsKeys, note: (key, place) => this.news.push({ key, place }) };
    const targets = outputs.map((output) => this.targetFor(program, output));
    this.job = new Job({ program, host: nodeHost, options, targets, listener, keyWatch: this.keyRelay });
    this.scanned = new ScannedRows(this.job.state.heap, this.job.settings);
    for (const header of new Set([firstHeader, learned.header])) this.job.sink.begin(header);
    const warn: Warn = (fault) => this.scanned.inItsPlace(() => this.news.push({ fault }));
    this.reader = csvReaderOf(program.formats, this.job.readerRequest(learned.header.input, { sink: this.scanned, warn }));
    this.reader.resume(learned);
    const groups = outputs.map(({ group }) => group);
    if (program.rows.cutting === "between groups") this.scout = new Scout({ program, options, groups, file }).resume(learned);
  }

  /** `between` runs after each chunk, and during long waits. */
  async takeChunks(between?: () => Promise<void>): Promise<void> {
    const { turns } = this;
    for (;;) {
      const ticket = turns.takeTicket();
      if (!(await turns.waitFor("scan", ticket, between))) return;
      const chunk = this.unlessFailing(() => this.scanAndMap(ticket));
      if (!(await turns.waitFor("write", ticket, between))) return;
      if (chunk && this.unlessFailing(() => this.settle(chunk))) this.write(chunk.to);
      else turns.halt();
      turns.pass("write", ticket);
      if (between) await between();
      else turns.waitWhileUntold();
    }
  }

  private targetFor(program: WritingProgram, { group, style, name, descriptor }: SharedOutput): Target {
    const write = encodingSink(style, regularFile(name, new OpenFile(descriptor)).write);
    return program.write(group, { ...style, goesOn: true }, (bytes) => {
      if (this.mayWrite) write(bytes);
      else this.writes.push(write.bind(undefined, concat(bytes)));
    });
  }

  private unlessFailing<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      // The main thread meets the same fault, and tells it.
      if (!(error instanceof CsvmapError)) this.turns.halt(error);
      return undefined;
    }
  }

  /** Nothing if the chunk is left to the main thread. */
  private scanAndMap(ticket: number): Chunk | undefined {
    const { turns, reader, scout } = this;

    const from = turns.mark("scan");
    const offset = this.scanFrom(from);
    const reached = markOf(reader, offset, from.rows + this.scanned.count);
    if (reached.offset === from.offset || !reader.keepsOffsets) return undefined;
    const to = scout ? scout.findCut(reached, LONGEST_SEARCH) : reached;
    if (!to) return undefined;
    turns.setMark("scan", to);
    turns.pass("scan", ticket);
    // This is a guess: the chunks that are not yet written are taken to lose no row.
    const index = this.assignment.startIndex + turns.counts.written + from.rows - turns.mark("write").rows;
    this.map({ from, to, index }, offset);
    return { from, to, index };
  }

  /** Returns up to which offset the reader has the file. */
  private scanFrom(from: Mark): number {
    const { job, reader, assignment } = this;
    Object.assign(job.counts, noRows(), job.counts.expanded !== undefined && { expanded: 0 });
    reader.skipTo(from);
    return from.offset + readChunk(reader, assignment.file, from.offset, assignment.chunkBytes);
  }

  /** Maps what has been scanned, and then the rest of its last row group. */
  private map({ to, index }: Chunk, offset: number): void {
    const { job, reader, scanned } = this;
    job.state.skipToIndex(job.program.rows.readsIndex ? index : job.state.index);
    scanned.passTo(job.sink);
    for (let at = offset; at < to.offset; scanned.passTo(job.sink)) {
      at += readChunk(reader, this.assignment.file, at, Math.min(CHUNK_BYTES, to.offset - at));
      if (at === to.offset) reader.catchUp();
    }
    job.closeGroup();
  }

  /** In the turn to write, all that came before is known. Returns whether the chunk may be written. */
  private settle(chunk: Chunk): boolean {
    const { job, turns } = this;
    const { startIndex, mostRejects = 0 } = this.assignment;
    const index = startIndex + turns.counts.written;
    this.chunks++;
    if (job.program.rows.readsIndex && index !== chunk.index) {
      if (++this.repeats > Math.max(MOST_REPEATS, this.chunks / 2)) return false;
      job.drain();
      this.writes.length = 0;
      this.news.length = 0;
      this.map({ ...chunk, index }, this.scanFrom(chunk.from));
    }
    return turns.counts.rejected + job.counts.rejected <= mostRejects;
  }

  /** Once this thread alone has told of enough groups, the main thread has all that it wants. */
  private countKeys(): void {
    this.keysTold += this.news.filter((item) => "key" in item).length;
    this.keyRelay.isOpen = this.keysTold < WATCHED_GROUPS;
  }

  private write(reached: Mark): void {
    const { turns, news } = this;
    try {
      this.mayWrite = true;
      for (const send of this.writes.splice(0)) send();
      this.job.drain();
      this.mayWrite = false;
      if (this.keyRelay.isOpen) this.countKeys();
      if (news.length > 0) this.post({ number: turns.numberBulletin(), items: JSON.stringify(news.splice(0)) });
      turns.setMark("write", reached);
      turns.addCounts(this.job.counts);
    } catch (error) {
      turns.halt(error);
    }
  }
}
