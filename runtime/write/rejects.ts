import { isLineEnd, LF } from "../base/bytes.js";
import { positionsByName } from "../base/names.js";
import type { BoundInput } from "../contracts/columns.js";
import type { HeapRow } from "../contracts/rows.js";
import type { Fault } from "../faults/fault.js";

const COMMA = 0x2c;
const QUOTE = 0x22;

function csvCell(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** What follows a line's first three cells. */
function restOfLine(cells: readonly string[]): string {
  return `${cells.map((cell) => `,${csvCell(cell)}`).join("")}\n`;
}

function writeQuoted(bytes: Uint8Array, start: number, end: number, out: Uint8Array, first: number): number {
  let to = first;
  out[to++] = QUOTE;
  for (let at = start; at < end; at++) {
    if (bytes[at] === QUOTE) out[to++] = QUOTE;
    out[to++] = bytes[at]!;
  }
  out[to] = QUOTE;
  return to + 1;
}

/** `restOfLine` on bytes. Returns where it ends, which is past the room if that is too small. */
export function writeRestOfLine({ heap: { bytes, words }, row, count }: HeapRow, out: Uint8Array, first: number): number {
  let to = first;
  for (let cell = row; cell < row + 2 * count; cell += 2) {
    const start = words[cell]!;
    const end = words[cell + 1]!;
    let at = start;
    out[to++] = COMMA;
    for (; at < end; at++) {
      const byte = bytes[at]!;
      if (byte <= COMMA && (byte === COMMA || byte === QUOTE || isLineEnd(byte))) break;
      out[to + at - start] = byte;
    }
    to = at === end ? to + end - start : writeQuoted(bytes, start, end, out, to);
  }
  out[to] = LF;
  return to + 1;
}

/** Formats rejected rows as lines of a file that can be mended and read again. */
export class RejectsFormat {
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
    return `_line,_code,_error${restOfLine(this.names)}`;
  }

  /** The line's first three cells. */
  opening(fault: Fault): string {
    const message = this.describe(fault);
    // A file name could start the message with a formula's sign.
    return `${fault.place.line},${fault.code},${csvCell(/^[=+\-@\s]/.test(message) ? `'${message}` : message)}`;
  }

  row(fault: Fault, cells: readonly string[], input: BoundInput): string {
    return this.opening(fault) + restOfLine(this.placed(cells, input));
  }

  /** The input's columns are just the file's, so its cells stay where they are. */
  keepsOrder(input: BoundInput): boolean {
    const places = this.places.get(input)!;
    return places.length === this.names.length && places.every((place, position) => place === position);
  }

  private placed(cells: readonly string[], input: BoundInput): readonly string[] {
    // In the usual case a short row stays short, so that it is judged again as it was.
    if (this.keepsOrder(input)) return cells;
    const places = this.places.get(input)!;
    const placed = this.names.map(() => "");
    for (const [position, cell] of cells.entries()) placed[places[position] ?? placed.length] = cell;
    return placed;
  }
}
