// What reads an input's bytes into rows, and what writes rows as bytes.

import type { Advice, Fault, Warn } from "../faults/fault.js";
import type { Heap } from "../memory/heap.js";
import type { Manners } from "../options/manners.js";
import type { InputSettings, OutputSettings } from "../options/settle.js";
import type { Summary } from "../public-types.js";
import type { ColumnPlan, Group } from "./columns.js";
import type { Host } from "./host.js";
import type { Output } from "./output.js";
import type { RowState } from "./row-state.js";
import type { Expectations, Header, HeapRow, RowSink } from "./rows.js";

/** What reading an input needs, whatever its form. */
export interface ReadContext {
  readonly heap: Heap;
  readonly settings: InputSettings;
  readonly expected: Expectations;
  readonly sink: RowSink;
  readonly counts: Summary;
  readonly warn: Warn;
  /** Which of a header's columns can matter to the result. Without it, all can. */
  readonly positionsRead?: ((names: readonly string[]) => readonly number[]) | undefined;
  /** Those in which a blank takes the cell above it. */
  readonly positionsFilled?: (names: readonly string[]) => readonly number[];
}

export interface ReaderRequest extends ReadContext {
  readonly host: Host;
  /** The input's name. */
  readonly input: string | undefined;
  /** The encoding that a server gave. */
  readonly declared?: string | undefined;
}

/** An input that can be read at any place. */
export interface Slices {
  readonly size: number;
  slice(start: number, end: number): Uint8Array | Promise<Uint8Array>;
}

/** Takes one input's chunks, and hands its header and rows to a sink. */
export interface InputReader {
  /** It wants no more of the input. */
  readonly isDone: boolean;
  readonly header: Header | undefined;
  readonly encoding: string;
  push(chunk: Uint8Array): void;
  end(): void;
  /**
   * A reader has this once it knows that it needs its input whole. It then stands in for `end`, and yields after each piece of work.
   * If the input has slices, the rest need not be pushed.
   */
  readonly endInSteps?: ((slices: Slices | undefined) => AsyncIterable<void>) | undefined;
}

/** The bytes are good only during the call. */
export type ByteSink = (bytes: Uint8Array) => void;

/** All that decides how text is written. */
export interface Style extends OutputSettings, Pick<Manners, "quotesLoneEmpty"> {
  /** Its rows follow those of another output, which began the file. */
  readonly goesOn: boolean;
  /** Dots in names make nested JSON objects. */
  readonly nests: boolean;
  /** The group's layout applies. */
  readonly hasLayout: boolean;
  /** Under `quoted`: the columns of the mapping's other outputs. */
  readonly writtenElsewhere?: readonly string[] | undefined;
  readonly lineEnd: string;
  /** The text around every row but the first. */
  readonly before: string;
  readonly after: string;
}

export interface Target {
  /** None for the default group. */
  readonly group: string | undefined;
  /** The state is that of the stage whose rows it takes. */
  open(heap: Heap, state: RowState): Output;
}

export type OpenReader = (request: ReaderRequest) => InputReader;

/** Takes one input's objects or arrays of cells. */
export interface RecordsReader {
  readonly isDone: boolean;
  push(record: unknown): void;
  flush(): void;
  end(): void;
}

export interface Formats {
  readonly read: OpenReader;
  /** For CSV alone, if `read` takes workbooks too. */
  readonly readCsv?: OpenReader;
  /** A lean mapper lacks these four. */
  rereadingsOf?(header: Header, column: string): Advice[];
  advise?(fault: Fault, cells: HeapRow, settings: InputSettings): Fault;
  readRecords?(context: ReadContext, groups: readonly Group[], first: unknown): RecordsReader;
  positionsRead?(
    stage: { readonly columns: ColumnPlan },
    group: string,
    settings: InputSettings,
    header: readonly string[],
  ): number[];
  /** For a workbook in a Blob or a Uint8Array. */
  slicesOf?(source: unknown): Promise<Slices | undefined>;
  /** What to tell if a workbook's rows go to a rejects file. */
  readonly warnOfRejects?: () => Fault;
  /** The columns of a header that `fillDown` sees. */
  positionsFilled?(columns: ColumnPlan, settings: InputSettings, header: readonly string[]): readonly number[];
}

/** The sink gets UTF-8, whatever the style's encoding, or else a workbook's bytes. */
export type OpenWriter = (group: string | undefined, style: Style, sink: ByteSink) => Target;
