import type { BoundInput } from "../contracts/columns.js";
import type { Program, Stage } from "../contracts/program.js";
import { type RowCells, textsOf } from "../contracts/rows.js";
import { withItsGroup } from "../faults/catalogue/limits.js";
import type { Fault } from "../faults/fault.js";
import type { BadRow, Issue } from "../public-types.js";
import { FaultSearch } from "./fault-search.js";
import { type Finding, toIssues } from "./issues.js";

interface Rejected {
  readonly cells: readonly string[];
  readonly findings: Finding[];
}

/** A repeat is rejected with its twin, which may itself only be in the group of the row at fault. */
function pointToCauses(rows: BadRow[]): BadRow[] {
  const followers = new Map(
    rows.flatMap(({ line, issues: [issue] }) => (issue!.code === "group-rejected" ? [[line, issue!]] : [])),
  );
  return rows.map((row) => {
    const twins = followers.get(followers.get(row.line)?.earlierLine ?? -1);
    return twins ? { ...row, issues: [twins] } : row;
  });
}

export interface ExaminerOptions {
  /** With it, a later stage rejects a bad row, and does not end the run. It gives the input's cells on a line. */
  readonly cellsOn?: (line: number) => readonly string[];
}

/** Gathers all the issues of one input's bad rows. The run must be of its `program`, and tell it of each row that is rejected. */
export class Examiner {
  readonly program: Program;
  private readonly searches = new Map<BoundInput, FaultSearch>();
  /** By line. A row's faults are found both before and after it is rejected. */
  private readonly found = new Map<number, Finding[]>();
  private readonly rejected = new Map<number, Rejected>();
  private readonly fills: boolean;
  /** Under `fillDown`: the last issue of a cell that is not blank, by position. */
  private readonly badAbove = new Map<number, Pick<Issue, "code" | "value"> & { readonly line: number }>();

  constructor(program: Program, { cellsOn }: ExaminerOptions = {}) {
    const { later } = program;
    this.fills = program.columns.steps.some(({ traits }) => traits?.includes("fills"));
    this.program = { ...program, ...this.examining(program) };
    if (!later || !cellsOn) return;
    const chains = new Map([...later.chains].map(([group, chain]) => [group, chain.map((stage) => this.examining(stage))]));
    const reject: Examiner["reject"] = (fault, _cells, input) => this.reject(fault, [...cellsOn(fault.place.line!)], input);
    this.program = { ...this.program, later: { ...later, chains, reject } };
  }

  readonly reject = (fault: Fault, cells: RowCells, input: BoundInput): void => {
    const { line, column, header, position } = fault.place;
    const rejected = this.rejected.get(line!) ?? { cells: textsOf(cells), findings: [] };
    rejected.findings.push({ fault, column: position === undefined ? column : input.names[position], header, position });
    this.rejected.set(line!, rejected);
    this.searches.get(input)!.hasShortTotals = false;
  };

  /** Those that have been rejected since the last call. Call it between two steps of the run, when all is known of them. */
  takeBadRows(): BadRow[] {
    const rows = [...this.rejected].map(([line, { cells, findings }]): BadRow => {
      const found = this.found.get(line) ?? [];
      // The search knows better which cell a fault comes from.
      const others = findings.filter(({ fault }) => !found.some((some) => some.fault.cause === fault.cause));
      this.found.delete(line);
      return { ok: false, line, cells, issues: toIssues([...others, ...found]) };
    });
    this.rejected.clear();
    return pointToCauses(this.fills ? rows.map((row) => this.withFilledAsFollowers(row)) : rows);
  }

  /** A blank cell whose issue is that of the bad cell above it has been filled from there. */
  private withFilledAsFollowers(row: BadRow): BadRow {
    const { line, cells } = row;
    const sourceOf = ({ code, value, position = -1 }: Issue): number | undefined => {
      const above = this.badAbove.get(position);
      if (cells[position]?.trim()) this.badAbove.set(position, { code, value, line });
      else if (value && above?.code === code && above.value === value) return above.line;
      return undefined;
    };
    const sources = row.issues.map(sourceOf);
    const source = sources.find((some) => some !== undefined);
    if (source === undefined) return row;
    const own = row.issues.filter((_, index) => sources[index] === undefined);
    const follower = { fault: withItsGroup(source), column: undefined, header: undefined, position: undefined };
    return { ...row, issues: own.length > 0 ? own : toIssues([follower]) };
  }

  private examining(stage: Stage): Stage {
    const bind: Stage["rows"]["bind"] = (state, binding) => {
      const input = binding as BoundInput;
      const search = new FaultSearch(stage, state, input, (finding) => {
        const findings = this.found.get(state.line) ?? [];
        findings.push(finding);
        this.found.set(state.line, findings);
      });
      this.searches.set(input, search);
      return search.code;
    };
    // Each record is cleared, so that a search can tell what has been worked out.
    return { columns: stage.columns, rows: { ...stage.rows, bind, worksAhead: true } };
  }
}
