import { positionsByName } from "../base/names.js";
import type { Fault } from "../faults/fault.js";
import { describeFault, type Voice } from "../faults/wording.js";
import { settleOutput } from "../options/settle.js";
import { formatCsv } from "./plain-format.js";

/** Formats rejected rows as lines of a file that can be mended and read again. */
export class RejectsFormat {
  private readonly settings = settleOutput();
  private readonly voice: Voice;
  /** The columns of all inputs so far. */
  private readonly names: string[] = [];
  /** Where each of the current input's columns goes. */
  private places: readonly number[] = [];

  constructor(voice: Voice) {
    this.voice = voice;
  }

  /** Takes up an input with these columns. */
  begin(inputNames: readonly string[]): void {
    const free = positionsByName(this.names);
    this.places = inputNames.map((name) => free.get(name)?.shift() ?? this.names.push(name) - 1);
  }

  header(): string {
    return this.format(["_line", "_code", "_error", ...this.names]);
  }

  row(fault: Fault, cells: readonly string[]): string {
    const { places, names } = this;
    // In the usual case a short row stays short, so that it is judged again as it was.
    const isInOrder = places.length === names.length && places.every((place, position) => place === position);
    const placed = isInOrder ? [] : names.map(() => "");
    for (const [position, cell] of cells.entries()) placed[places[position] ?? placed.length] = cell;
    const message = describeFault(fault, this.voice);
    // A file name could start the message with a formula's sign.
    const safeMessage = /^[=+\-@\s]/.test(message) ? `'${message}` : message;
    return this.format([String(fault.place.line), fault.code, safeMessage, ...placed]);
  }

  private format(cells: readonly string[]): string {
    return `${formatCsv(cells, this.settings, true)}\n`;
  }
}
