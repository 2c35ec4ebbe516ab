// The contract between a generated module and this runtime.

import type { Fault, Place, Warn } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import type { Manners } from "../options/manners.js";
import type { InputOptions, OutputOptions } from "../public-types.js";
import type { Binding, BoundInput, ColumnPlan, Expansion } from "./columns.js";
import type { Formats, OpenWriter, Target } from "./formats.js";
import type { CheckRecord, Output } from "./output.js";
import type { RowState } from "./row-state.js";
import type { Counts, Header, HeapRow, RowCells, RowSink } from "./rows.js";

/** A mapping is one stage, and `then` and `outputs` add more. */
export interface Stage {
  readonly columns: ColumnPlan;
  readonly rows: RowPlan;
}

export interface LaterStages {
  /** For each group that the first stage does not write itself: the stages that its rows go on through. */
  readonly chains: ReadonlyMap<string, readonly Stage[]>;
  /** Gives the targets of the first stage, which lead on to these. */
  connect(first: Pick<RowsRequest, "program" | "counts">, targets: readonly Target[]): Target[];
  /** Without it, a bad row in one of these stages ends the run. */
  readonly reject?: RowListener["reject"];
}

export interface Program extends Stage {
  /** The mapping's own options, which the caller's beat. */
  readonly defaults: { readonly input: InputOptions; readonly output: OutputOptions };
  readonly manners: Manners;
  readonly formats: Formats;
  readonly later?: LaterStages;
  /** The counts have `expanded`. */
  readonly addsRows?: boolean;
  readonly lookups: Lookups;
  readonly params?: {
    readonly all: readonly Param[];
    settle(all: readonly Param[], given: object, heap: Heap): Map<string, string>;
  };
}

/** The writer stands apart, so that a bundle which only takes rows as objects does not carry it. */
export interface WritingProgram extends Program {
  readonly write: OpenWriter;
}

export function withWriter(program: Program, write: OpenWriter): WritingProgram {
  return { ...program, write };
}

export interface ParamType {
  /** What a value must be, in the words of a message. */
  readonly wanted: string;
  /** Nothing if the text is no such value. */
  spell(text: string, heap: Heap): string | undefined;
}

export interface Param {
  readonly name: string;
  readonly type: ParamType;
  /** Without one it must be given. */
  readonly default?: string;
  readonly description?: string;
}

export interface RowPlan {
  /** How many words a row's record has, before those of any copy with transformers. */
  readonly recordSize: number;
  /** Where an input may be cut into pieces that are mapped apart. */
  readonly cutting: "between rows" | "between groups" | "nowhere";
  /** A cell depends on how many rows were written before it, so each piece must be told that. */
  readonly readsIndex: boolean;
  /** What makes a row's result depend on other input rows, in the words of a message. */
  readonly ties?: readonly string[];
  /** Each run needs a seed of its own. */
  readonly isRandom?: boolean;
  /** Rows ask for delays, so they are fed a few at a time. */
  readonly waits: boolean;
  /** A row error rejects the row's whole group, so that no total is short. */
  readonly rejectsGroups?: boolean;
  /** Rows come out in another order than they went in. */
  readonly reorders?: boolean;
  /** Only each group's first row is written. */
  readonly writesFirst?: boolean;
  /** Some steps are worked out before their turn, so a record must tell which have been. */
  readonly worksAhead?: boolean;
  /** A value that is held or handed on may be a list. */
  readonly hasLists?: boolean;
  /** A later stage must be told each row's line, which this word of its record then has. */
  readonly lineWord?: number;
  /** How many items `rows` has. A record has room for the results of each. */
  readonly itemCount?: number;
  /** The module imports these, so that a mapper carries only the stages that it has. */
  readonly stages: {
    /** Leads the rows through the others. */
    readonly lead: (request: RowsRequest) => RowStages;
    readonly expand?: (heap: Heap, expansion: Expansion, input: BoundInput, code: RowCode) => Expand;
    readonly items?: (state: RowState) => Items;
    readonly distinct?: (state: RowState) => Keys;
    readonly boundary?: (heap: Heap) => Boundary;
    readonly watchKeys?: (warn: Warn) => KeyWatch;
  };
  bind(state: RowState, binding: Binding): RowCode;
}

/** Gives the rows that are made from one. The list is good until the next call. */
export type Expand = (row: Value) => readonly Value[];

/** Makes a row for each item of `rows` that holds. Their results wait in the one record. */
export interface Items {
  work(bound: Bound, record: number, workOne: (record: number) => void): void;
  /** Returns whether there was any. */
  queue(bound: Bound, record: number, queueOne: (record: number) => void): boolean;
}

/** So many of a run's first row groups are searched for a key that comes back. */
export const WATCHED_GROUPS = 20_000;

/** Hears the key of each row group, in order, and where the group starts. */
export interface KeyWatch {
  /** It wants to hear of more. */
  readonly isOpen: boolean;
  note(key: readonly string[], place: Place): void;
}

export interface Lookups {
  /** Those that can be swapped, each with a function that reads the caller's table if there is one. */
  readonly swappable: readonly { readonly name: string; load(state: RowState): unknown }[];
  /** About how large the compiled tables are. Each thread builds its own. */
  readonly bytes: number;
}

/** The keys that rows have claimed. The claims are numbered in order, and are in the journal. */
export interface Keys {
  readonly count: number;
  /** The claim that holds the key that was last refused. */
  readonly holder: number;
  /** The key will soon be claimed. Hearing of many in a row lets it wait for their memory all at once. */
  expect(key: Value): void;
  /** False if the key is taken. */
  claim(key: Value): boolean;
}

/** Tells from the keys of the rows that are kept where row groups start. */
export interface Boundary {
  /** A row's key names its group, whatever rows came before. */
  readonly isKeyed?: boolean;
  /** May throw the row's Fault. */
  starts(key: Value): boolean;
  /** The row has joined its group. */
  note(key: Value): void;
  /** The row was rejected before that. Its key is undefined if that cannot be worked out. */
  readonly lose?: ((key: Value | undefined, line: number) => void) | undefined;
}

/** Bytes that compare as the rows are to be sorted. A whole word may be read or written at their end. */
export interface KeyBytes {
  readonly view: DataView;
  readonly length: number;
}

/**
 * A mapping's code for one input, in the order of the phases. `record` is the word where the row's results are kept.
 * A step is worked out in the first phase that needs it, and later ones find it there.
 */
export interface RowCode {
  /** The steps with `fillDown`, which see every row. It throws no Fault. */
  fill?(row: Value, record: number): void;
  /** How many rows `expand` makes of this one. */
  times?(row: Value, record: number): number;
  /** The filter. */
  keeps?(row: Value, record: number): boolean;
  /** It is good until the next call. */
  sortKey?(row: Value, record: number): KeyBytes;
  distinctKey?(row: Value, record: number): Value;
  groupKey?(row: Value, record: number): Value;
  /** Hands the row's cells to the accumulators. */
  gather?(row: Value, record: number): void;
  /** For each item of `rows`, whether it holds. */
  items?(row: Value, record: number): readonly boolean[];
  /** The steps that are the same for all of them. */
  share?(row: Value, record: number): void;
  /** The other steps, and all that the earlier ones owe. */
  map(row: Value, record: number): void;
  /** In place of `map`, for a row that is not written: the steps with `fillDown` that depend on its position. It throws no Fault. */
  passOver?(row: Value, record: number): void;
  /** Only a run that wants all of a bad row's faults has this. It throws no Fault. */
  examine?(lost: LostRecord): void;
}

/** The record of a row that is rejected, for a fault of its own or with its group. */
export interface LostRecord {
  readonly record: number;
  readonly fault: Fault | undefined;
  /** Otherwise it would only have fed its group's aggregates. */
  readonly isWritten: boolean;
  readonly checks: readonly CheckRecord[];
}

/** A mapping, bound to one input. */
export interface Bound {
  readonly input: BoundInput;
  readonly code: RowCode;
  readonly expand: Expand | undefined;
}

export interface RowListener {
  /** Hears of each input before its rows. */
  begin?(input: BoundInput): void;
  /** Takes each bad row, and lets the run go on. Without it the first one is thrown. */
  readonly reject?: ((fault: Fault, cells: RowCells, input: BoundInput) => void) | undefined;
}

/** What the stages of a row are given of their run. */
export interface RowsRequest {
  readonly program: Program;
  readonly state: RowState;
  /** One for each of an input's layouts. */
  readonly outputs: readonly Output[];
  readonly counts: Counts;
  readonly listener: RowListener;
  readonly keyWatch: KeyWatch | undefined;
  bind(header: Header): BoundInput;
  /** Adds the ways out that the row's cells suggest. */
  advise(fault: Fault, cells: HeapRow): Fault;
}

/** All the stages of a row, from the reader to the outputs. */
export interface RowStages extends RowSink {
  /** The rows that follow are of an input that has begun earlier. */
  resume(header: Header): void;
  /** For a run that only looks for boundaries. Nothing if the row is filtered out. It may throw the row's Fault. */
  startsGroup(row: Value, line: number): boolean | undefined;
  /** Passes on the rows that are finished. */
  writeRecords(): void;
  /** Passes on the rows that wait for the last input to end, some at each step. Then comes `finish`. */
  releasing?(): Iterable<void>;
  /** Passes on what it has held back. */
  finish(): void;
}
