import { Binder, type BoundInput } from "../bind/binder.js";
import { DEFAULT_GROUP, outputGroups, VIRTUAL_GROUP } from "../bind/layout.js";
import { show, showList, warnThrough } from "../errors.js";
import type { Host } from "../host.js";
import { Heap } from "../memory/heap.js";
import { badOption, checkOption, type InputSettings, settleInput } from "../options.js";
import type { Program } from "../program.js";
import type { RunOptions, Summary } from "../public-types.js";
import { Reader } from "../read/reader.js";
import { noRows, type ReadContext } from "../read/row-gate.js";
import type { RowSink } from "../read/rows.js";
import type { Expectations } from "../read/sniffer.js";
import { loadKernels } from "../simd/kernels.js";
import type { Output } from "../write/output.js";
import { Mapper } from "./mapper.js";
import { RowState } from "./row-state.js";

export interface Target {
  readonly group: string | undefined;
  open(heap: Heap): Output;
}

export function checkGroup(program: Program, group = DEFAULT_GROUP): string {
  const groups = outputGroups(program.steps);
  if (groups.includes(group)) return group;
  const cause = group === VIRTUAL_GROUP ? "the group virtual is never written" : `the mapping has no group ${show(group)}`;
  throw badOption(`${cause}; choose ${showList(groups)} with --group or -o GROUP=FILE`);
}

function checkOptions(program: Program, options: RunOptions): void {
  for (const key of ["startIndex", "maxRejects", "threads"] as const)
    if (options[key] !== undefined) checkOption(key, "count", options[key]);
  if (options.seed !== undefined && !Number.isSafeInteger(options.seed)) throw badOption("seed must be a whole number");
  const { lookups = [] } = program;
  const unknown = Object.keys(options.lookups ?? {}).find((name) => !lookups.includes(name));
  if (unknown !== undefined)
    throw badOption(`the mapping has no lookup named ${show(unknown)}${lookups.length > 0 ? `; it has ${showList(lookups)}` : ""}`);
}

/** One run of a program: any number of inputs, in turn, to one set of outputs. */
export class Job implements ReadContext {
  readonly program: Program;
  readonly options: RunOptions;
  readonly settings: InputSettings;
  readonly groups: readonly string[];
  readonly heap: Heap;
  readonly state: RowState;
  readonly sink: RowSink & { release?(): void };
  readonly counts: Summary = noRows();
  readonly warn: ReadContext["warn"];
  readonly outputs: readonly Output[];
  readonly expectations: Expectations;
  private readonly mapper: Mapper;

  constructor(
    program: Program,
    host: Host,
    options: RunOptions,
    targets: readonly Target[],
    onInput?: (input: BoundInput) => void,
  ) {
    checkOptions(program, options);
    this.program = program;
    this.options = options;
    this.settings = settleInput(program.input, options.input);
    this.groups = targets.map((target) => checkGroup(program, target.group));
    this.warn = warnThrough(options.onWarning);
    this.heap = new Heap(host, loadKernels());
    this.state = new RowState(this.heap, options, this.warn);
    const binder = new Binder(program, this.groups, this.settings, this.warn);
    this.expectations = binder.expectations();
    this.outputs = targets.map((target) => target.open(this.heap));
    this.mapper = new Mapper({
      program,
      state: this.state,
      binder,
      outputs: this.outputs,
      counts: this.counts,
      onInput,
    });
    this.sink = program.holdGroups?.(this.mapper) ?? this.mapper;
    program.prepare?.(this.state);
  }

  /** `isText` says that the bytes come from a string, whatever encoding the mapping expects of files. */
  reader(input: string | undefined, context: ReadContext = this, isText = false): Reader {
    return new Reader(context, isText ? { ...this.settings, encoding: "utf-8" } : this.settings, this.expectations, input);
  }

  /** Does some reading, and then passes on the rows that it gave, even if it failed: where a chunk ends must not show. */
  advance(read: () => void): void {
    try {
      read();
    } finally {
      this.mapper.writeRecords();
      for (const output of this.outputs) output.drain();
    }
  }

  finish(): Summary {
    this.advance(() => this.sink.release?.());
    for (const output of this.outputs) output.finish();
    return this.counts;
  }
}
