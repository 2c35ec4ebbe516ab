import { isLineEnd, LF } from "../base/bytes.js";
import { positionsByName } from "../base/names.js";
import type { BoundInput } from "../contracts/columns.js";
import { type HeapRow, LACKS_COLUMN, LACKS_SEPARATOR, mixesInputs } from "../contracts/rows.js";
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

/** Formats rejected rows as lines of a file that can be mended and read again. All inputs must begin before the first line is made. */
export class RejectsFormat {
  private readonly describe: (fault: Fault) => string;
  /** The columns of all inputs. */
  private readonly names: string[] = [];
  /** Where each of an input's columns goes. */
  private readonly places = new WeakMap<BoundInput, readonly number[]>();
  private narrowest = Number.POSITIVE_INFINITY;
  /** A row may lack some of the columns, so each has a cell that lists those. */
  private isMixed = false;

  constructor(describe: (fault: Fault) => string) {
    this.describe = describe;
  }

  begin(input: BoundInput): void {
    const free = positionsByName(this.names);
    const wasMixed = mixesInputs(input.header);
    const places = input.names.slice(wasMixed ? 1 : 0).map((name) => free.get(name)?.shift() ?? this.names.push(name) - 1);
    this.places.set(input, places);
    this.narrowest = Math.min(this.narrowest, places.length);
    this.isMixed ||= wasMixed || this.narrowest < this.names.length;
  }

  header(): string {
    return `_line,_code,_error${restOfLine(this.isMixed ? [LACKS_COLUMN, ...this.names] : this.names)}`;
  }

  /** The line's first three cells. */
  opening(fault: Fault): string {
    const message = this.describe(fault);
    // A file name could start the message with a formula's sign.
    return `${fault.place.line},${fault.code},${csvCell(/^[=+\-@\s]/.test(message) ? `'${message}` : message)}`;
  }

  /** What follows the opening. */
  rest(cells: readonly string[], input: BoundInput): string {
    if (!this.isMixed) return restOfLine(this.placed(cells, input));
    const places = new Set(this.places.get(input));
    const lacking = this.names.filter((_, place) => !places.has(place));
    const wasMixed = mixesInputs(input.header);
    if (wasMixed && cells[0]) lacking.unshift(cells[0]);
    return restOfLine([lacking.join(LACKS_SEPARATOR), ...this.placed(cells.slice(wasMixed ? 1 : 0), input)]);
  }

  row(fault: Fault, cells: readonly string[], input: BoundInput): string {
    return this.opening(fault) + this.rest(cells, input);
  }

  /** The input's columns are just the file's, so its cells stay where they are. */
  keepsOrder(input: BoundInput): boolean {
    return !this.isMixed && this.comesFirst(input);
  }

  /** The file's columns begin with the input's. */
  private comesFirst(input: BoundInput): boolean {
    return this.places.get(input)!.every((place, position) => place === position);
  }

  private placed(cells: readonly string[], input: BoundInput): readonly string[] {
    const places = this.places.get(input)!;
    // In the usual case a row stays as much too short or too long as it was, so that it is judged again as it was.
    if (this.comesFirst(input)) return [...cells, ...this.names.slice(places.length).fill("")];
    const placed = this.names.map(() => "");
    for (const [position, cell] of cells.entries()) placed[places[position] ?? placed.length] = cell;
    return placed;
  }
}
