import { decode, encode } from "../../base/bytes.js";
import { messageOf } from "../../base/show.js";
import { type Counts, noRows } from "../../contracts/rows.js";
import { threadFailed } from "../../faults/catalogue/system.js";
import { faultOf } from "../../faults/error.js";
import { Fault } from "../../faults/fault.js";
import { MARK_LENGTH, type Mark, markFromNumbers, markToNumbers } from "./mark.js";

/** The places of a shared list of whole numbers. */
const TICKET = 0;
const TURNS = { scan: 1, write: 2 };
const HAS_FAILED = 3;
const BULLETINS_POSTED = 4;
const BULLETINS_TOLD = 5;
const HALTED = -1;
/** Threads wait for a slow listener, so that what it has not heard does not fill the memory. */
const MOST_UNTOLD = 16;

const COUNT_KEYS = ["read", "written", "rejected", "filtered", "skipped", "expanded"] as const;
/** The longest of the shared lists is a mark. */
const PART_BYTES = Float64Array.BYTES_PER_ELEMENT * MARK_LENGTH;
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
  private readonly sums: Float64Array;
  private readonly failureText: Uint8Array;

  constructor(memory = new SharedArrayBuffer(4 * PART_BYTES + FAILURE_BYTES)) {
    this.memory = memory;
    this.control = new Int32Array(memory);
    this.marks = { scan: new Float64Array(memory, PART_BYTES), write: new Float64Array(memory, 2 * PART_BYTES) };
    this.sums = new Float64Array(memory, 3 * PART_BYTES);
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

  /** Those of the rows that have been written or rejected. */
  get counts(): Counts {
    const counts = noRows();
    this.copyCountsTo(counts);
    return counts;
  }

  numberBulletin(): number {
    return Atomics.add(this.control, BULLETINS_POSTED, 1);
  }

  noteTold(count: number): void {
    Atomics.store(this.control, BULLETINS_TOLD, count);
    Atomics.notify(this.control, BULLETINS_TOLD);
  }

  waitWhileUntold(): void {
    const { control } = this;
    for (;;) {
      const told = Atomics.load(control, BULLETINS_TOLD);
      if (Atomics.load(control, BULLETINS_POSTED) - told <= MOST_UNTOLD || this.isHalted) return;
      Atomics.wait(control, BULLETINS_TOLD, told, LONGEST_SLEEP_MS);
    }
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
    return markFromNumbers(this.marks[turn]);
  }

  setMark(turn: Turn, mark: Mark): void {
    this.marks[turn].set(markToNumbers(mark));
  }

  addCounts(counts: Counts): void {
    for (const [place, key] of COUNT_KEYS.entries()) this.sums[place]! += counts[key] ?? 0;
  }

  copyCountsTo(counts: Counts): void {
    for (const [place, key] of COUNT_KEYS.entries()) if (key in counts) counts[key] = this.sums[place]!;
  }
}
