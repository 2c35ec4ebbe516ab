import { decode, encode } from "../../bytes.js";

// How far a file has been taken, as places in a list of numbers. The offset is always the start of a row.
export const OFFSET = 0;
export const LINE = 1;
export const INDEX = 2;
export const SAW_NON_ASCII = 3;
/** The row counts follow, in this order. */
export const FIRST_COUNT = 4;
export const COUNTS = ["read", "written", "filtered", "skipped"] as const;

export const SCAN_TURN = 1;
export const WRITE_TURN = 2;
const PART_BYTES = 64;
const FAILURE_BYTES = 2048;
const TICKET = 0;
const HALTED = -1;
const LONGEST_SLEEP_MS = 50;

/**
 * What the threads share. Each takes a ticket, which stands for the next chunk. Chunks are scanned in ticket order,
 * so each starts at a true row start; they are mapped at the same time; and they are written in ticket order.
 */
export interface Turns {
  /** Belongs to whoever has the turn to scan. */
  readonly scanned: Float64Array;
  /** Belongs to whoever has the turn to write. */
  readonly written: Float64Array;
  takeTicket(): number;
  /** False if the threads have halted. `meanwhile` runs during a long wait. */
  waitFor(turn: number, ticket: number, meanwhile?: () => Promise<void>): Promise<boolean>;
  pass(turn: number, ticket: number): void;
  /** With a `failure`, the outputs can no longer be trusted. */
  halt(failure?: string): void;
  failure(): string;
}

export const turnsMemory = (): SharedArrayBuffer => new SharedArrayBuffer(3 * PART_BYTES + FAILURE_BYTES);

export const turnsIn = (memory: SharedArrayBuffer): Turns => {
  const control = new Int32Array(memory);
  const failureText = new Uint8Array(memory, 3 * PART_BYTES);
  return {
    scanned: new Float64Array(memory, PART_BYTES),
    written: new Float64Array(memory, 2 * PART_BYTES),
    takeTicket: () => Atomics.add(control, TICKET, 1),
    async waitFor(turn, ticket, meanwhile) {
      for (;;) {
        const current = Atomics.load(control, turn);
        if (current === ticket || current === HALTED) return current === ticket;
        if (Atomics.wait(control, turn, current, LONGEST_SLEEP_MS) === "timed-out") await meanwhile?.();
      }
    },
    pass(turn, ticket) {
      Atomics.compareExchange(control, turn, ticket, ticket + 1);
      Atomics.notify(control, turn);
    },
    halt(failure = "") {
      if (!failureText[0]) failureText.set(encode(failure).subarray(0, FAILURE_BYTES));
      for (const turn of [SCAN_TURN, WRITE_TURN]) {
        Atomics.store(control, turn, HALTED);
        Atomics.notify(control, turn);
      }
    },
    failure: () => decode(failureText.filter(Boolean)),
  };
};
