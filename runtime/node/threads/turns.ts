/** How far a file has been taken. The offset is always the start of a row. */
export const OFFSET = 0;
export const LINE = 1;
export const INDEX = 2;
export const READ = 3;
export const WRITTEN = 4;
export const FILTERED = 5;
export const SKIPPED = 6;
export const SAW_NON_ASCII = 7;
const POSITION_SIZE = 8;

const TICKET = 0;
export const SCAN_TURN = 1;
export const WRITE_TURN = 2;
/** The length of the text in `failure`. */
const FAILURE = 3;
const HALTED = -1;
const LONGEST_SLEEP_MS = 50;
const FAILURE_CHARACTERS = 2048;
const CONTROL_BYTES = 16;

/**
 * What the threads share. Each takes a ticket, which stands for the next chunk. Chunks are scanned in ticket order,
 * so each starts at a true row start; they are mapped at the same time; and they are written in ticket order.
 */
export class Turns {
  readonly memory: SharedArrayBuffer;
  /** Belongs to whoever has the turn to scan. */
  readonly scanned: Float64Array;
  /** Belongs to whoever has the turn to write. */
  readonly written: Float64Array;
  private readonly control: Int32Array;
  private readonly failureText: Uint16Array;

  constructor(memory = new SharedArrayBuffer(CONTROL_BYTES + 16 * POSITION_SIZE + 2 * FAILURE_CHARACTERS)) {
    this.memory = memory;
    this.control = new Int32Array(memory, 0, 4);
    this.scanned = new Float64Array(memory, CONTROL_BYTES, POSITION_SIZE);
    this.written = new Float64Array(memory, CONTROL_BYTES + 8 * POSITION_SIZE, POSITION_SIZE);
    this.failureText = new Uint16Array(memory, CONTROL_BYTES + 16 * POSITION_SIZE);
  }

  takeTicket(): number {
    return Atomics.add(this.control, TICKET, 1);
  }

  /** False if the threads have halted. `meanwhile` runs during a long wait. */
  async waitFor(turn: number, ticket: number, meanwhile: () => Promise<void>): Promise<boolean> {
    for (;;) {
      const current = Atomics.load(this.control, turn);
      if (current === ticket || current === HALTED) return current === ticket;
      if (Atomics.wait(this.control, turn, current, LONGEST_SLEEP_MS) === "timed-out") await meanwhile();
    }
  }

  pass(turn: number, ticket: number): void {
    Atomics.compareExchange(this.control, turn, ticket, ticket + 1);
    Atomics.notify(this.control, turn);
  }

  /** With a `failure`, the outputs can no longer be trusted. */
  halt(failure = ""): void {
    if (failure && !this.failure) {
      const codes = failure.slice(0, FAILURE_CHARACTERS).split("");
      this.failureText.set(codes.map((character) => character.charCodeAt(0)));
      Atomics.store(this.control, FAILURE, codes.length);
    }
    for (const turn of [SCAN_TURN, WRITE_TURN]) {
      Atomics.store(this.control, turn, HALTED);
      Atomics.notify(this.control, turn);
    }
  }

  get failure(): string {
    return String.fromCharCode(...this.failureText.subarray(0, Atomics.load(this.control, FAILURE)));
  }
}
