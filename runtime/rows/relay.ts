import { Binder } from "../bind/binder.js";
import { DEFAULT_GROUP } from "../contracts/columns.js";
import type { Target } from "../contracts/formats.js";
import { type CheckRecord, type Output, type OutputColumn, pendingOf } from "../contracts/output.js";
import type { Program, RowStages, RowsRequest, Stage } from "../contracts/program.js";
import { RowState } from "../contracts/row-state.js";
import { type Counts, type Header, NO_FLAGS, noRows } from "../contracts/rows.js";
import { inLaterStage } from "../faults/catalogue/stages.js";
import { settleInput } from "../options/settle.js";
import { HandedRows } from "../write/handed-rows.js";
import { releaseAll } from "./ending.js";
import { Feeder } from "./feeder.js";

interface RelayRequest {
  /** With the later stage in place of the first. */
  readonly program: Program;
  readonly earlier: { readonly stage: Stage; readonly state: RowState; readonly counts: Counts };
  /** The run's own, if the stage leads to the main output. */
  readonly counts: Counts;
  readonly targets: readonly Target[];
}

/** An input of the run, as the later stage sees it. */
interface Input {
  readonly header: Header;
  readonly rows: HandedRows;
}

/** An output of one stage that is the input of the next. */
class Relay implements Output {
  private readonly request: RelayRequest;
  private readonly state: RowState;
  private readonly outputs: readonly Output[];
  private readonly stages: RowStages;
  private readonly feeder: Feeder;
  private readonly inputs = new Map<Header, Input>();
  private readonly unbegun: Header[] = [];
  private current!: Input;
  private resumed: Input | undefined;

  constructor(request: RelayRequest) {
    const { program, earlier, counts, targets } = request;
    const state = new RowState(earlier.state);
    const settings = { ...settleInput(), matchesLoosely: false };
    const binder = new Binder({ program, state, groups: targets.map(() => DEFAULT_GROUP), settings });
    state.skipToIndex(0);
    this.request = request;
    this.state = state;
    this.outputs = targets.map((target) => target.open(state.heap, state));
    this.stages = program.rows.stages.lead({
      program,
      state,
      outputs: this.outputs,
      counts,
      listener: { reject: program.later!.reject },
      keyWatch: program.rows.stages.watchKeys?.(state.warn),
      bind: (header) => binder.bind(header),
      advise: inLaterStage,
    });
    this.feeder = new Feeder(state.heap, this.stages);
  }

  bind(columns: readonly OutputColumn[], header: Header, helpers: readonly OutputColumn[]): CheckRecord[] {
    if (!this.inputs.has(header)) {
      const rows = new HandedRows(this.state.heap, columns, header, helpers);
      const own = { input: header.input, line: header.line, names: rows.names, helpers: helpers.length };
      this.inputs.set(header, { header: own, rows });
      this.unbegun.push(own);
    }
    this.current = this.inputs.get(header)!;
    return [];
  }

  begin(): void {
    for (const header of this.unbegun.splice(0)) this.stages.begin(header);
    this.resumed = undefined;
  }

  write(firstRecord: number, end: number, recordSize: number): void {
    const { state, stages, feeder, current } = this;
    const { earlier, counts } = this.request;
    const { heap } = state;
    const lineWord = earlier.stage.rows.lineWord!;
    state.heapFloor = heap.top;
    if (this.resumed !== current) stages.resume(current.header);
    this.resumed = current;
    // The counts tell what becomes of the rows in the end.
    if (counts === earlier.counts) counts.written -= (end - firstRecord) / recordSize;
    for (let record = firstRecord; record < end; record += recordSize)
      feeder.add(current.rows.rowOf(record), current.header.names.length, heap.words[record + lineWord]!, NO_FLAGS);
    feeder.feed();
    stages.flush();
  }

  drain(): void {
    this.stages.writeRecords();
    for (const output of this.outputs) output.drain?.();
  }

  releasing(): Iterable<void> {
    this.state.heapFloor = this.state.heap.top;
    return releaseAll(this.stages, this.outputs);
  }

  finish(): void {
    for (const output of this.outputs) output.finish?.();
  }

  pending(): Promise<unknown> | undefined {
    return pendingOf(this.outputs);
  }
}

/** The main output is the default group if that is asked for, and else the first. */
export function connectStages({ program, counts }: Pick<RowsRequest, "program" | "counts">, targets: readonly Target[]): Target[] {
  const groupOf = ({ group = DEFAULT_GROUP }: Target): string => group;
  const groups = [...new Set(targets.map(groupOf))];
  const main = groups.includes(DEFAULT_GROUP) ? DEFAULT_GROUP : groups[0];

  function behind(stage: Stage, stageCounts: Counts, chain: readonly Stage[], group: string): Target[] {
    const [next, ...rest] = chain;
    if (!next) return targets.filter((target) => groupOf(target) === group);
    const own = group === main ? counts : noRows();
    const request = { program: { ...program, ...next }, counts: own, targets: behind(next, own, rest, group) };
    return [{ group, open: (_heap, state) => new Relay({ ...request, earlier: { stage, state, counts: stageCounts } }) }];
  }
  return groups.flatMap((group) => behind(program, counts, program.later!.chains.get(group) ?? [], group));
}
