import { aliasSpellings, headerTexts, namesOf } from "../base/names.js";
import { oncePerKey } from "../base/once.js";
import { Binder } from "../bind/binder.js";
import type { BoundInput, Group } from "../contracts/columns.js";
import type { InputReader, ReadContext, ReaderRequest, Target } from "../contracts/formats.js";
import { findGroup } from "../contracts/groups.js";
import type { Host } from "../contracts/host.js";
import { type Output, pendingOf } from "../contracts/output.js";
import type { KeyWatch, Program, RowListener, RowStages } from "../contracts/program.js";
import { type JobOptions, RowState } from "../contracts/row-state.js";
import { type Expectations, type Header, type HeapRow, noRows } from "../contracts/rows.js";
import { unknownLookup, unknownParam } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";
import type { Fault, Warn } from "../faults/fault.js";
import { checkOption } from "../options/kinds.js";
import { type InputSettings, settleInput } from "../options/settle.js";
import type { InputOptions, Progress } from "../public-types.js";
import { releaseAll } from "../rows/ending.js";

export interface JobListener extends RowListener {
  readonly warn: Warn;
  readonly progress?: ((progress: Progress) => void) | undefined;
}

export interface JobRequest {
  readonly program: Program;
  readonly host: Host;
  readonly options: JobOptions;
  readonly targets: readonly Target[];
  readonly listener: JobListener;
  /** In place of its own, for a job that maps only some of the run's rows. */
  readonly keyWatch?: KeyWatch | undefined;
}

function checkOptions({ lookups, params }: Program, options: JobOptions): void {
  for (const key of ["startIndex", "maxRejects", "threads"] as const) checkOption(key, "count", options[key] ?? 0);
  checkOption("seed", "integer", options.seed ?? 0);
  const known = namesOf(lookups.swappable);
  const unknown = Object.keys(options.lookups ?? {}).find((name) => !known.includes(name));
  if (unknown !== undefined) throw failure(unknownLookup(unknown, known));
  const declared = namesOf(params?.all ?? []);
  for (const name of Object.keys(options.params ?? {})) if (!declared.includes(name)) throw failure(unknownParam(name, declared));
}

function settingsOf({ defaults, manners }: Program, given?: InputOptions): InputSettings {
  return Object.assign(settleInput(defaults.input, given), manners);
}

const ownSettings = /* @__PURE__ */ oncePerKey((program: Program) => settingsOf(program));
const forStrings = /* @__PURE__ */ oncePerKey((settings: InputSettings): InputSettings => ({ ...settings, encoding: "utf-8" }));

/** The columns by which a header is known: those that must be there, or else those that may be. */
function markingColumns(groups: readonly Group[], { columns, aliases }: InputSettings): string[] {
  const required = groups.flatMap((group) => group.required);
  const names = columns ?? (required.length > 0 ? required : groups.flatMap((group) => group.optional));
  return [...new Set(headerTexts(names, aliases))];
}

/**
 * One run of a program: any number of inputs, in turn, to one set of outputs. It connects the stages:
 *
 *     Reader (decode, scan, gate) ─▶ Pipeline or GroupHolder (expand, and the Sieve: filter, distinct, row groups) ─▶ Mapper (steps) ─▶ Outputs
 *
 * A Reorderer may stand before the pipeline, and an output may be a Relay to a later stage.
 */
export class Job {
  readonly program: Program;
  readonly host: Host;
  readonly options: JobOptions;
  readonly settings: InputSettings;
  readonly groups: readonly Group[];
  readonly expected: Expectations;
  readonly state: RowState;
  readonly sink: RowStages;
  readonly keyWatch: KeyWatch | undefined;
  readonly counts = noRows();
  /** Whoever feeds the job keeps these. */
  readonly meter: Pick<Progress, "bytes" | "totalBytes"> = { bytes: 0, totalBytes: undefined };
  private readonly listener: JobListener;
  private readonly outputs: readonly Output[];

  constructor({ program, host, options, targets: asked, listener, keyWatch }: JobRequest) {
    checkOptions(program, options);
    const { rows: plan } = program;
    const { warn } = listener;
    this.program = program;
    this.host = host;
    this.options = options;
    this.listener = listener;
    this.settings = options.input ? settingsOf(program, options.input) : ownSettings(program);
    const targets = program.later?.connect({ program, counts: this.counts }, asked) ?? asked;
    this.groups = targets.map(({ group }) => findGroup(program, group));
    this.expected = {
      needed: markingColumns(this.groups, this.settings),
      spellings: [...aliasSpellings(this.settings.aliases), ...this.groups.flatMap(({ optional }) => optional)],
    };

    const heap = host.createHeap();
    const params = program.params?.settle(program.params.all, options.params ?? {}, heap);
    this.state = new RowState({ host, heap, options, warn, params, tables: new Map() });
    if (program.addsRows) this.counts.expanded = 0;
    if (plan.hasLists) heap.lists = new Set();
    this.outputs = targets.map((target) => target.open(heap, this.state));
    const advise = (fault: Fault, cells: HeapRow): Fault =>
      (this.settings.detects && program.formats.advise?.(fault, cells, this.settings)) || fault;
    const binder = new Binder({ program, state: this.state, groups: namesOf(this.groups), settings: this.settings });
    const { state, outputs, counts } = this;
    this.keyWatch = keyWatch ?? plan.stages.watchKeys?.(warn);
    const bind = (header: Header): BoundInput => binder.bind(header);
    this.sink = plan.stages.lead({ program, state, outputs, counts, listener, keyWatch: this.keyWatch, bind, advise });
    // A table that cannot be read is told before any row is.
    for (const lookup of program.lookups.swappable) lookup.load(this.state);
  }

  /** A reader for the next input. The one before must have ended. */
  reader(input: string | undefined, changes: Partial<ReaderRequest> = {}): InputReader {
    return this.program.formats.read(this.readerRequest(input, changes));
  }

  readerRequest(input: string | undefined, changes: Partial<ReaderRequest>): ReaderRequest {
    return Object.assign(this.readContext(), { host: this.host, input }, changes);
  }

  /** For bytes that come from a string, whatever encoding the mapping expects of files. */
  stringReader(changes: Partial<ReaderRequest>): InputReader {
    return this.reader(undefined, { settings: forStrings(this.settings), ...changes });
  }

  /** Does some reading, and then passes on the rows that it gave, even if it failed: where a chunk ends must not show. */
  advance<Result>(read: () => Result): Result {
    try {
      return read();
    } finally {
      this.drain();
    }
  }

  drain(): void {
    this.sink.writeRecords();
    for (const output of this.outputs) output.drain?.();
  }

  /** Maps the rows that wait for their group to end. */
  closeGroup(): void {
    this.sink.finish();
  }

  /** Starts a finished job's outputs again, for rows under the header that it is bound to. */
  restart(): void {
    Object.assign(this.counts, noRows());
    this.state.skipToIndex(0);
    for (const output of this.outputs) {
      output.restart?.();
      output.begin?.();
    }
  }

  /** Ends the run. Rows that were held come out in steps, so that whoever takes them can keep up. */
  *finishing(): Generator<void> {
    try {
      for (const _step of releaseAll(this.sink, this.outputs)) yield this.drain();
    } finally {
      this.drain();
    }
    for (const output of this.outputs) output.finish?.();
    this.drain();
    if (this.pending()) yield;
  }

  /** What the outputs still do in the background. Whoever paces the job waits for it. */
  pending(): Promise<unknown> | undefined {
    return pendingOf(this.outputs);
  }

  finish(): void {
    for (const _step of this.finishing());
  }

  reportProgress(): void {
    this.listener.progress?.({ ...this.counts, ...this.meter });
  }

  readContext(): ReadContext {
    const { program, groups, settings, expected, sink, counts, state } = this;
    const { positionsRead } = program.formats;
    return {
      ...{ heap: state.heap, settings, expected, sink, counts, warn: this.listener.warn },
      positionsRead: positionsRead && ((names) => groups.flatMap(({ name }) => positionsRead(program, name, settings, names))),
      positionsFilled: (names) => program.formats.positionsFilled?.(program.columns, settings, names) ?? [],
    };
  }
}
