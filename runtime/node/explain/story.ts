import { namesOf } from "../../base/names.js";
import { Front, withFront } from "../../check/front.js";
import { withLines } from "../../check/lines.js";
import { DEFAULT_GROUP } from "../../contracts/columns.js";
import type { Output, OutputColumn } from "../../contracts/output.js";
import type { Program, RowCode, RowStages, RowsRequest, Stage } from "../../contracts/program.js";
import type { RowState } from "../../contracts/row-state.js";
import type { Header } from "../../contracts/rows.js";
import { faultOf } from "../../faults/error.js";
import type { Fault, Warn } from "../../faults/fault.js";
import { feedBytes } from "../../job/feed.js";
import { Job } from "../../job/job.js";
import type { Heap, Value } from "../../memory/heap.js";
import { rowTexts } from "../../memory/text.js";
import { recordTexts } from "../../write/records.js";
import type { Command } from "../command/arguments.js";
import { lookupLocations, readLookups } from "../command/lookups.js";
import { nodeHost } from "../system/host.js";
import { openInput } from "../system/input.js";
import { type TracedValue, tracers } from "./tracer.js";

/** Why a stage has let a row go. */
export type Drop = "filter" | "distinct" | "items" | "total";

/** All that has happened to the row on one line. */
export interface Story {
  header?: Header;
  cells?: readonly string[];
  /** Where the last row above it begins, and whether any follows. */
  lineAbove?: number;
  hasRowsBelow: boolean;
  readonly values: TracedValue[];
  readonly drops: { readonly stage: number; readonly drop: Drop }[];
  columns: readonly string[];
  readonly written: string[][];
  rejection?: Fault;
  /** What has ended the run. */
  failure?: Fault;
}

class RowFinder extends Front {
  private readonly story: Story;
  private readonly line: number;

  constructor(next: RowStages, request: RowsRequest, story: Story, line: number) {
    super(next, request);
    this.story = story;
    this.line = line;
  }

  override begin(header: Header): void {
    this.story.header = header;
    super.begin(header);
  }

  row(row: Value, line: number, flags: number): void {
    this.see(row, this.width, line);
    this.next.row(row, line, flags);
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    this.see(row, count, line);
    this.next.malformed(row, count, line, fault);
  }

  lookAhead(): undefined {
    return undefined;
  }

  private see(row: Value, count: number, line: number): void {
    if (line === this.line) this.story.cells = rowTexts(this.request.state.heap, row, count);
    else if (line < this.line) this.story.lineAbove = line;
    else this.story.hasRowsBelow = true;
  }
}

/** The same stage, which tells whenever it lets a row go. */
function tellingDrops({ columns, rows }: Stage, tell: (state: RowState, drop: Drop) => void): Stage {
  const { distinct } = rows.stages;
  const passes = (state: RowState, drop: Drop, isKept: boolean): boolean => {
    if (!isKept) tell(state, drop);
    return isKept;
  };
  const bind: Stage["rows"]["bind"] = (state, binding) => {
    const own = rows.bind(state, binding);
    const code: RowCode = { ...own };
    if (own.keeps) code.keeps = (row, record) => passes(state, "filter", own.keeps!(row, record));
    if (own.items)
      code.items = (row, record) => {
        const holding = own.items!(row, record);
        passes(state, "items", holding.includes(true));
        return holding;
      };
    if (own.gather && rows.writesFirst)
      code.gather = (row, record) => {
        own.gather!(row, record);
        tell(state, "total");
      };
    return code;
  };
  const keysOf: typeof distinct =
    distinct &&
    ((state) => {
      const keys = distinct(state);
      const claim = keys.claim.bind(keys);
      return Object.assign(keys, { claim: (key: Value) => passes(state, "distinct", claim(key)) });
    });
  return { columns, rows: { ...rows, bind, stages: { ...rows.stages, ...(keysOf && { distinct: keysOf }) } } };
}

function keepingOutput(heap: Heap, story: Story, line: number, lineWord: number): Output {
  let columns: readonly OutputColumn[];
  return {
    bind(layout) {
      columns = layout;
      story.columns = namesOf(layout);
      return [];
    },
    write(firstRecord, end, recordSize) {
      for (let record = firstRecord; record < end; record += recordSize)
        if (heap.words[record + lineWord] === line) story.written.push(recordTexts(heap, record, columns));
    },
  };
}

/** Maps the command's input, with its bad rows set aside, as far as is needed to know all about one line. */
export async function followLine(given: Program, command: Command, line: number, warn: Warn): Promise<Story> {
  const { group = DEFAULT_GROUP } = command;
  const story: Story = { hasRowsBelow: false, values: [], drops: [], columns: [], written: [] };
  const { program: lined, stages } = withLines(given, group);
  const [first, ...others] = stages.map((some, stage) =>
    tellingDrops(some, (state, drop) => state.line === line && story.drops.push({ stage, drop })),
  );
  const telling = { ...lined, ...first, ...(lined.later && { later: { ...lined.later, chains: new Map([[group, others]]) } }) };
  const options = { ...command, lookups: await readLookups(lookupLocations(given, command), command) };
  tracers.set(options, { line, values: story.values });
  const job = new Job({
    program: withFront(telling, (next, request) => new RowFinder(next, request, story, line)),
    host: nodeHost,
    options,
    targets: [{ group, open: (heap) => keepingOutput(heap, story, line, stages.at(-1)!.rows.lineWord!) }],
    listener: { warn, reject: (fault) => fault.place.line === line && Object.assign(story, { rejection: fault }) },
  });
  const holdsRows = stages.some(({ rows }) => rows.reorders || rows.stages.boundary);
  const input = await openInput(command.inputs[0]!, command);
  try {
    for await (const _step of feedBytes(job, job.reader(input.name, { declared: input.charset }), input))
      if (story.hasRowsBelow && !holdsRows) return story;
    job.finish();
  } catch (error) {
    const failure = faultOf(error);
    if (!failure) throw error;
    // What is wrong further down does not change a row that is settled.
    if (holdsRows || !((failure.place.line ?? 0) > line)) story.failure = failure;
  } finally {
    input.close();
  }
  return story;
}
