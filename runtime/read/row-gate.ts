import { CsvmapError, Fault, show } from "../errors.js";
import type { Value } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import type { InputSettings } from "../options.js";
import { EMPTY_ROW, type Header, MOST_COLUMNS, type ReadContext } from "./rows.js";

/** Decides what becomes of each scanned row: passed on, padded, skipped or refused. */
export interface RowGate {
  header?: Header;
  /** How many extra empty cells the first data row has, or -1 before it. */
  spareCells: number;
  hasWarned?: boolean | undefined;
  /** It has all the rows that `maxRows` allows. */
  isDone(): boolean;
  begin(header: Header): void;
  take(row: Value, count: number, line: number, flags: number, fault?: Fault): void;
  /** A row lacks cells, from this column on: a fault, or one warning. */
  short(cause: string, column: string, line: number): Fault | undefined;
}

export const createGate = ({ heap, sink, counts, warn }: ReadContext, settings: InputSettings, input?: string): RowGate => {
  const keepsEmpty = settings.emptyRows === "keep";
  let toSkip = settings.skipRows;
  let taken = 0;
  let width = 0;

  const sizes = (count: number): string => `the row has ${count} cell${count === 1 ? "" : "s"}, not ${width}`;

  const checkWidth = (count: number, line: number): void => {
    if (count > MOST_COLUMNS)
      throw new CsvmapError("too-many-columns", `the row has more than ${MOST_COLUMNS} columns`, { input, line });
  };

  const take: RowGate["take"] = (row, count, line, flags, fault) => {
    const isEmpty = flags & EMPTY_ROW;
    const hasNothing = isEmpty && count === 1 && heap.words[row] === heap.words[row + 1];
    if (hasNothing && !(keepsEmpty && width === 1)) return;
    checkWidth(count, line);
    counts.read++;
    if ((isEmpty && !keepsEmpty) || (toSkip && toSkip--)) {
      counts.skipped++;
      return;
    }
    taken++;
    let filled = count;
    while (filled > width && isBlank(heap, row + 2 * (filled - 1))) filled--;
    if (gate.spareCells < 0 && !isEmpty) gate.spareCells = filled === width ? count - width : 0;

    let padded = row;
    if (count < width) {
      fault ??= gate.short(sizes(count), gate.header!.names[count]!, line);
      padded = heap.spans(width);
      heap.words.copyWithin(padded, row, row + 2 * count).fill(0, padded + 2 * count, padded + 2 * width);
    } else if (!isEmpty && (filled > width || count - width > gate.spareCells) && settings.longRows === "error") {
      const value = toText(heap, row + 2 * Math.max(width, filled - 1));
      fault ??= new Fault(
        "long-row",
        `${sizes(count)}, ending in ${show(value)}; quote the cell that holds a delimiter, check --delimiter, or use --long-rows truncate`,
        {},
        value,
      );
    }
    if (fault) sink.malformed(padded, count, line, fault);
    else sink.row(padded, line, count < width ? 0 : flags);
  };

  const gate: RowGate = {
    spareCells: -1,
    isDone: () => taken === settings.maxRows && !!gate.header,
    begin(header) {
      gate.header = header;
      width = header.names.length;
      // A rejects file's first row may be the very one that had a cell too many.
      if (header.dialect?.ownCells) toSkip = gate.spareCells = 0;
      checkWidth(width, header.line);
      sink.begin(header);
    },
    take,
    short(cause, column, line) {
      if (settings.shortRows === "error") return new Fault("short-row", `${cause}; use --short-rows pad`, { column });
      if (!gate.hasWarned) warn("short-row", `${cause}; short rows are padded, unless --short-rows error`, { input, line, column });
      gate.hasWarned = true;
      return undefined;
    },
  };
  return gate;
};
