import type { BoundInput } from "../bind/binder.js";
import { positionsByName } from "../bind/names.js";
import { settleOutput } from "../options.js";
import type { Rejection } from "../public-types.js";
import { formatCsv } from "./plain-format.js";

/** Formats rejected rows as lines of a file that can be mended and read again. */
export class RejectsFormat {
  private readonly settings = settleOutput();
  /** The columns of all inputs so far. */
  private readonly names: string[] = [];
  /** Where each of the current input's columns goes. */
  private places: number[] = [];

  use({ names }: BoundInput): void {
    const free = positionsByName(this.names);
    this.places = names.map((name) => free.get(name)?.shift() ?? this.names.push(name) - 1);
  }

  header(): string {
    return this.line(["_line", "_code", "_error", ...this.names]);
  }

  row({ line, code, message, input, cells }: Rejection): string {
    const { places, names } = this;
    const isInOrder = places.length === names.length && places.every((place, position) => place === position);
    const placed = isInOrder ? [...cells] : names.map(() => "");
    if (!isInOrder) {
      cells.forEach((cell, position) => {
        placed[places[position] ?? placed.length] = cell;
      });
    }
    // A file name could start the message with a formula's sign.
    return this.line([String(line), code, input && /^[=+\-@\s]/.test(message) ? `'${message}` : message, ...placed]);
  }

  private line(cells: readonly string[]): string {
    return `${formatCsv(cells, this.settings, true)}\n`;
  }
}
