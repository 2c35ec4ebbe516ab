import type { Header } from "../../contracts/rows.js";
import { areRivals, type CellPlace, type Change, type Correction, type Join, type Row, versionOf } from "../messages.js";
import { joined } from "./joins.js";
import { printOf } from "./rows.js";

/** What is left of a text however its file is read: in another encoding, trimmed, or without Excel's marks. */
const skeleton = (text: string): string => text.replace(/[^a-z\d]/gi, "");

/** Only changed cells are laid over a row, as a sheet's number is more than its text. */
function differences(own: readonly string[], cells: readonly string[]): Record<number, string> {
  const texts = Array.from(own.length > cells.length ? own : cells, (_, position) => cells[position] ?? "");
  return Object.fromEntries([...texts.entries()].filter(([position, text]) => text !== own[position]));
}

/** Works out what the user's corrections make of a row, and counts where they fit. */
export class Corrector {
  /** The corrections as `checkRows` takes them. It fills as the rows come. */
  readonly overlay: Record<number, Record<number, string> | null> = {};
  readonly uses = new Map<string, number>();
  readonly leftOut = new Set<number>();
  version: string;
  private readonly byLine = new Map<number, { readonly correction: Correction; readonly print: number }[]>();
  /** Those of the corrected rows, as the file has them. */
  private readonly prints = new Map<number, number>();
  private header!: Header;

  constructor(file: File, corrections: readonly Correction[]) {
    this.version = versionOf(file);
    for (const correction of corrections.filter(({ isUndone }) => !isUndone)) {
      const { lines, prints } = correction.rows;
      for (const [index, line] of lines.entries())
        this.byLine.set(line, [...(this.byLine.get(line) ?? []), { correction, print: prints[index]! }]);
    }
  }

  begin(header: Header): void {
    this.header = header;
    this.version += ` ${header.sheet ?? ""}`;
  }

  has(line: number): boolean {
    return this.byLine.has(line);
  }

  /** A row has the same print before and after it is corrected. */
  printOf({ line, cells }: Row): number {
    return this.prints.get(line) ?? printOf(cells);
  }

  /** Settles the row's overlay, and gives the cells that it leads to. */
  correct(line: number, own: readonly string[]): readonly string[] {
    const candidates = this.byLine.get(line);
    if (!candidates) return own;
    const ownPrint = printOf(own);
    this.prints.set(line, ownPrint);
    let cells = own;
    const applied: Change[] = [];
    for (const { correction, print } of candidates) {
      // In another version of the file, the line may hold another row.
      const isSameRow = correction.version === this.version || print === ownPrint;
      // What is typed for many rows gives way to what is typed for this one, and has fitted all the same.
      const hasGivenWay = applied.some((earlier) => areRivals(earlier, correction.change));
      const changed = isSameRow && (hasGivenWay ? cells : this.apply(correction.change, cells, own));
      if (!changed) continue;
      cells = changed;
      applied.push(correction.change);
      this.uses.set(correction.id, (this.uses.get(correction.id) ?? 0) + 1);
      if (correction.change.kind === "leave") this.leftOut.add(line);
    }
    if (cells !== own) this.overlay[line] = this.leftOut.has(line) ? null : differences(own, cells);
    return cells;
  }

  /** Nothing if the change does not fit. */
  private apply(change: Change, cells: readonly string[], own: readonly string[]): string[] | undefined {
    const { names } = this.header;
    const padded = Array.from({ length: Math.max(cells.length, names.length) }, (_, position) => cells[position] ?? "");
    if (change.kind === "join") return this.join(change.joins, cells);
    if (change.kind !== "set") return padded;
    const { position } = change;
    const cell = padded[position];
    if (cell === undefined || !this.hasColumn(change)) return undefined;
    const isReadOtherwise = cell === own[position] && (cell === "" || skeleton(cell) === skeleton(change.from));
    return cell === change.from || isReadOtherwise ? padded.with(position, change.to) : undefined;
  }

  private join(joins: readonly Join[], cells: readonly string[]): string[] | undefined {
    const { names, dialect } = this.header;
    if (!dialect || cells.length - joins.length < names.length || !joins.every((join) => this.hasColumn(join))) return undefined;
    return joins.reduce((row, { position }) => joined(row, position, dialect.delimiter), [...cells]);
  }

  private hasColumn({ position, header }: CellPlace): boolean {
    return skeleton(this.header.names[position] ?? "") === skeleton(header);
  }
}
