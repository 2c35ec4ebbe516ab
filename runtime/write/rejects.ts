import { positionsByName } from "../base/names.js";
import type { BoundInput } from "../contracts/columns.js";
import type { Fault } from "../faults/fault.js";

import { settleOutput } from "../options/settle.js";
import { formatCsv } from "./plain-format.js";

/** Formats rejected rows as lines of a file that can be mended and read again. */
export class RejectsFormat {
  private readonly settings = settleOutput();
  private readonly describe: (fault: Fault) => string;
  /** The columns of all inputs so far. */
  private readonly names: string[] = [];
  /** Where each of an input's columns goes. */
  private readonly places = new WeakMap<BoundInput, readonly number[]>();

  constructor(describe: (fault: Fault) => string) {
    this.describe = describe;
  }

  begin(input: BoundInput): void {
    const free = positionsByName(this.names);
    this.places.set(
      input,
      input.names.map((name) => free.get(name)?.shift() ?? this.names.push(name) - 1),
    );
  }

  header(): string {
    return this.format(["_line", "_code", "_error", ...this.names]);
  }

  row(fault: Fault, cells: readonly string[], input: BoundInput): string {
    const { names } = this;
    const places = this.places.get(input)!;
    // In the usual case a short row stays short, so that it is judged again as it was.
    const isInOrder = places.length === names.length && places.every((place, position) => place === position);
    const placed = isInOrder ? [] : names.map(() => "");
    for (const [position, cell] of cells.entries()) placed[places[position] ?? placed.length] = cell;
    const message = this.describe(fault);
    // A file name could start the message with a formula's sign.
    const safeMessage = /^[=+\-@\s]/.test(message) ? `'${message}` : message;
    return this.format([String(fault.place.line), fault.code, safeMessage, ...placed]);
  }

  private format(cells: readonly string[]): string {
    return `${formatCsv(cells, this.settings, true)}\n`;
  }
}
