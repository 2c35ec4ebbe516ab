import type { ReaderRequest } from "../contracts/formats.js";
import type { Dialect, Header } from "../contracts/rows.js";
import { rowTooLarge } from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import type { Fault } from "../faults/fault.js";
import { rowTexts } from "../memory/text.js";
import type { InputSettings } from "../options/settle.js";
import type { PendingText } from "./pending-text.js";
import type { RowGate } from "./row-gate.js";
import { ScalarScanner } from "./scalar-scanner.js";
import { positionalNames } from "./table-search.js";

/** Whether more text follows what is pending: perhaps, no, or only some that cannot be read. */
export type Outlook = "more" | "end" | "unreadable";

export interface OpeningRequest extends ReaderRequest {
  readonly text: PendingText;
  /** With this, a delimiter that is only detected is an error. */
  readonly refuseDelimiter?: ((delimiter: string) => Fault) | undefined;
  /** They are settled anew for a rejects file. */
  settings: InputSettings;
}

/** Reads the top of an input: finds the dialect, gives the gate its header, and looks at the first rows. */
export abstract class Opening {
  /** None until it is known. */
  dialect: Dialect | undefined;
  protected readonly request: OpeningRequest;
  protected readonly gate: RowGate;
  protected isRejectsFile = false;

  constructor(request: OpeningRequest, gate: RowGate) {
    this.request = request;
    this.gate = gate;
  }

  /** Goes on as far as the text allows, and returns whether the rows can be scanned. */
  read(end: number, outlook: Outlook): boolean {
    const { gate } = this;
    if (!this.dialect) this.findTable(end, outlook);
    if (!this.dialect) return false;
    const scanner = new ScalarScanner(this.request.heap, this.dialect);
    while (!gate.header) if (!this.takeHeader(scanner, this.dialect, end)) return false;
    return gate.isDone || this.lookAtFirstRows(gate.header, end, outlook);
  }

  /** Sets the dialect once it is known, and goes to where the table begins. */
  protected abstract findTable(end: number, outlook: Outlook): void;

  /** May refuse the header before the sink hears of it. */
  protected checkNames(_names: readonly string[]): void {}

  /** Returns whether it has seen enough of them. */
  protected lookAtFirstRows(_header: Header, _end: number, _outlook: Outlook): boolean {
    return true;
  }

  /** Returns whether there was a whole row. Without a header that row only gives the width, and is scanned again as data. */
  private takeHeader(scanner: ScalarScanner, dialect: Dialect, end: number): boolean {
    const { heap, text, input, settings } = this.request;
    const limit = Math.min(end, text.start + settings.maxRecordSize + 1);
    const { next, lines, row, count, isComment, isEmpty, badCell, openQuote } = scanner.readRow(text.start, limit);
    if (next === 0 && limit - text.start > settings.maxRecordSize)
      this.fail(rowTooLarge(settings.maxRecordSize, openQuote !== undefined));
    if (next === 0) return false;

    const { line } = text;
    const hasHeader = settings.header;
    const isKept = !hasHeader && settings.emptyRows === "keep" && (settings.columns !== undefined || count > 1);
    if (isComment || (isEmpty && !isKept)) text.advance(next, lines);
    else if (!hasHeader) this.gate.begin({ input, line, names: positionalNames(settings, count), dialect });
    else {
      const fault = badCell === undefined ? undefined : this.gate.quoteFault(row, badCell);
      if (fault) this.fail(fault);
      const names = rowTexts(heap, row, count);
      this.checkNames(names);
      this.gate.begin({
        input,
        line,
        lastLine: line + lines - 1,
        names,
        dialect,
        isRejectsFile: this.isRejectsFile,
      });
      text.advance(next, lines);
    }
    return true;
  }

  protected fail(fault: Fault, address = this.request.text.start): never {
    throw failure(fault, { input: this.request.input, line: this.request.text.lineAt(address) });
  }
}
