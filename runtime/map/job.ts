import { type BoundInput, createBinder } from "../bind/binder.js";
import { DEFAULT_GROUP } from "../bind/layout.js";
import { badOption, show, showList, warnThrough } from "../errors.js";
import type { Host } from "../host.js";
import type { Heap } from "../memory/heap.js";
import { checkOption, type InputSettings, settleInput } from "../options.js";
import type { Group, Program } from "../program.js";
import type { Progress, RunOptions } from "../public-types.js";
import { createReader, type Reader } from "../read/reader.js";
import { noRows, type ReadContext } from "../read/rows.js";
import type { Expectations } from "../read/sniffer.js";
import { namesOf, type Output } from "../write/output.js";
import { createMapper } from "./mapper.js";
import { createRowState, type RowState } from "./row-state.js";

export type Target = readonly [group: string | undefined, open: (heap: Heap) => Output];

/** One run of a program: any number of inputs, in turn, to one set of outputs. */
export interface Job extends ReadContext {
  readonly program: Program;
  readonly options: RunOptions;
  readonly settings: InputSettings;
  readonly groups: readonly Group[];
  readonly state: RowState;
  readonly expected: Expectations;
  /** Whoever feeds the job keeps these. */
  readonly meter: Pick<Progress, "bytes" | "totalBytes">;
  report(): void;
  /** Does some reading, and then passes on the rows that it gave, even if it failed: where a chunk ends must not show. */
  advance(read?: () => void): void;
  finish(): void;
}

export const findGroup = ({ groups }: Program, wanted = DEFAULT_GROUP): Group => {
  const group = groups.find(({ name }) => name === wanted);
  if (group) return group;
  throw badOption(`the mapping has no group ${show(wanted)} to write; it has ${showList(namesOf(groups))}; use --group`);
};

const checkOptions = ({ lookups = [] }: Program, options: RunOptions): void => {
  for (const key of ["startIndex", "maxRejects", "threads", "seed"] as const)
    checkOption(key, key === "seed" ? "integer" : "count", options[key] ?? 0);
  for (const name of Object.keys(options.lookups ?? {}))
    if (!lookups.includes(name))
      throw badOption(`the mapping has no lookup named ${show(name)}; it has ${showList(lookups) || "none"}`);
};

export const createJob = (
  program: Program,
  host: Host,
  options: RunOptions,
  targets: readonly Target[],
  onInput?: (input: BoundInput) => void,
): Job => {
  checkOptions(program, options);
  const settings = settleInput(program.input, options.input);
  const groups = targets.map(([group]) => findGroup(program, group));
  const warn = warnThrough(options.onWarning);
  const heap = host.createHeap(host);
  const counts = noRows();
  const meter = { bytes: 0, totalBytes: undefined };
  const state = createRowState(heap, options, warn);
  const outputs = targets.map(([, open]) => open(heap));
  const mapper = createMapper(
    program,
    state,
    createBinder(program, namesOf(groups), settings.columns, warn),
    outputs,
    counts,
    onInput,
  );
  const sink = program.holdGroups?.(program, state, mapper) ?? mapper;
  const required = groups.flatMap((group) => group.required);
  const needed = settings.columns ?? (required.length ? required : groups.flatMap((group) => group.optional));
  const expected = { ...program, needed: [...new Set(needed)] };
  const advance: Job["advance"] = (read) => {
    try {
      read?.();
    } finally {
      mapper.writeRecords();
      for (const output of outputs) output.drain?.();
    }
  };
  program.prepare?.(state);
  return {
    program,
    options,
    settings,
    groups,
    heap,
    state,
    sink,
    counts,
    warn,
    expected,
    meter,
    advance,
    report: () => options.onProgress?.({ ...counts, ...meter }),
    finish() {
      if (sink.release) advance(sink.release);
      for (const output of outputs) output.finish?.();
      advance();
    },
  };
};

/** `isText` says that the bytes come from a string, whatever encoding the mapping expects of files. */
export const readerFor = (job: Job, isText: boolean, input?: string): Reader =>
  createReader(job, isText ? { ...job.settings, encoding: "utf-8" } : job.settings, job.expected, input);
