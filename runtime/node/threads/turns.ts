import { decode, encode } from "../../base/bytes.js";
import { messageOf } from "../../base/show.js";
import type { Counts } from "../../contracts/rows.js";
import { threadFailed } from "../../faults/catalogue/system.js";
import { faultOf } from "../../faults/error.js";
import { Fault } from "../../faults/fault.js";
import type { Position } from "../../read/reader.js";

/** How far a file has been taken. The offset is always the start of a row. */
export interface Mark extends Position {
  readonly offset: number;
  /** The index of the next row. */
  readonly index: number;
}

/** The places of a shared list of whole numbers. */
const TICKET = 0;
const TURNS = { scan: 1, write: 2 };
const HAS_FAILED = 3;
const HALTED = -1;

const COUNT_KEYS = ["read", "written", "filtered", "skipped", "expanded"] as const;
const PART_BYTES = 64;
/** Enough for a fault with the longest of paths. */
const FAILURE_BYTES = 1 << 15;
const LONGEST_REASON = 1000;
const LONGEST_SLEEP_MS = 50;

type Turn = keyof typeof TURNS;

/**
 * What the threads share. Each takes a ticket, which stands for the next chunk. Chunks are scanned in ticket order,
 * so each starts at a true row start; they are mapped at the same time; and they are written in ticket order.
 * The mark of a turn belongs to whoever has that turn, and the counts go with the turn to write.
 */
export class Turns {
  readonly memory: SharedArrayBuffer;
  private readonly control: Int32Array;
  private readonly marks: Record<Turn, Float64Array>;
  private readonly counts: Float64Array;
  private readonly failureText: Uint8Array;

  constructor(memory = new SharedArrayBuffer(4 * PART_BYTES + FAILURE_BYTES)) {
    this.memory = memory;
    this.control = new Int32Array(memory);
    this.marks = { scan: new Float64Array(memory, PART_BYTES), write: new Float64Array(memory, 2 * PART_BYTES) };
    this.counts = new Float64Array(memory, 3 * PART_BYTES);
    this.failureText = new Uint8Array(memory, 4 * PART_BYTES);
  }

  /** Why the outputs can no longer be trusted, if that is so. */
  get failure(): Fault | undefined {
    if (this.failureText[0] === 0) return undefined;
    return new Fault(JSON.parse(decode(this.failureText.filter((byte) => byte !== 0))));
  }

  get isHalted(): boolean {
    return Atomics.load(this.control, TURNS.write) === HALTED;
  }

  takeTicket(): number {
    return Atomics.add(this.control, TICKET, 1);
  }

  /** False if the threads have halted. `meanwhile` runs during a long wait. */
  async waitFor(turn: Turn, ticket: number, meanwhile?: () => Promise<void>): Promise<boolean> {
    for (;;) {
      const current = Atomics.load(this.control, TURNS[turn]);
      if (current === ticket || current === HALTED) return current === ticket;
      if (Atomics.wait(this.control, TURNS[turn], current, LONGEST_SLEEP_MS) === "timed-out") await meanwhile?.();
    }
  }

  pass(turn: Turn, ticket: number): void {
    Atomics.compareExchange(this.control, TURNS[turn], ticket, ticket + 1);
    Atomics.notify(this.control, TURNS[turn]);
  }

  /** Without an error, the main thread can go on from the mark of the turn to write. */
  halt(error?: unknown): void {
    if (error !== undefined && Atomics.exchange(this.control, HAS_FAILED, 1) === 0) {
      const fault = faultOf(error) ?? threadFailed(messageOf(error).slice(0, LONGEST_REASON));
      this.failureText.set(encode(JSON.stringify(fault)));
    }
    for (const turn of Object.values(TURNS)) {
      Atomics.store(this.control, turn, HALTED);
      Atomics.notify(this.control, turn);
    }
  }

  mark(turn: Turn): Mark {
    const [offset = 0, line = 0, index = 0, isSurelyUtf8, warned = 0, totalLine = 0, cutRows = 0, firstCutLine = 0] =
      this.marks[turn];
    return { offset, line, index, isSurelyUtf8: isSurelyUtf8 === 1, warned, totalLine, cutRows, firstCutLine };
  }

  setMark(turn: Turn, { offset, line, index, isSurelyUtf8, warned, totalLine, cutRows, firstCutLine }: Mark): void {
    this.marks[turn].set([offset, line, index, Number(isSurelyUtf8), warned, totalLine, cutRows, firstCutLine]);
  }

  addCounts(counts: Counts): void {
    for (const [place, key] of COUNT_KEYS.entries()) this.counts[place]! += counts[key] ?? 0;
  }

  copyCountsTo(counts: Counts): void {
    for (const [place, key] of COUNT_KEYS.entries()) if (key in counts) counts[key] = this.counts[place]!;
  }
}
