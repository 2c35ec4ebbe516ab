import { withCorrections } from "../check/corrections.js";
import { Examiner } from "../check/examiner.js";
import { CellKeeper, goodRow, textsOfCells } from "../check/input-cells.js";
import { type KeptRows, keepingRows } from "../check/kept-rows.js";
import { withLines } from "../check/lines.js";
import { DEFAULT_GROUP } from "../contracts/columns.js";
import type { Target } from "../contracts/formats.js";
import { findGroup } from "../contracts/groups.js";
import { type Output, ROW_WORD } from "../contracts/output.js";
import type { Stage } from "../contracts/program.js";
import type { Heap } from "../memory/heap.js";
import type { CheckedRow, CheckOptions } from "../public-types.js";
import { objectOutput } from "../write/object-output.js";
import type { AnyRunOptions, Mapping } from "./mapping.js";
import { createPump } from "./pump.js";
import { iterate, PIECE_BYTES } from "./rows.js";

type Result = CheckedRow<object>;

/** Whether a row can be settled after one below it. A repeat may take the place of a rejected row, once that one's group has ended. */
function movesRows({ rows }: Stage, index: number): boolean {
  return rows.reorders === true || (rows.stages.boundary !== undefined && (index > 0 || rows.stages.distinct !== undefined));
}

/** Brings a run's good and bad rows together, in the file's order. */
class Check {
  readonly mapping: Mapping;
  readonly examiner: Examiner;
  private readonly group: string;
  private readonly lineWord: number;
  private readonly waitsForEnd: boolean;
  private readonly holdsRows: boolean;
  private readonly kept: KeptRows | undefined;
  private waiting: Result[] = [];

  constructor(mapping: Mapping, { group = DEFAULT_GROUP, corrections }: AnyRunOptions & CheckOptions) {
    const { program, stages } = withLines(mapping.program, group);
    const kept: KeptRows | undefined = stages.length > 1 || program.columns.expansion ? new Map() : undefined;
    this.group = group;
    this.lineWord = stages.at(-1)!.rows.lineWord!;
    this.waitsForEnd = stages.some(movesRows);
    this.holdsRows = program.rows.stages.boundary !== undefined;
    this.kept = kept;
    this.examiner = new Examiner(program, kept && { cellsOn: (line) => textsOfCells(kept.get(line)!) });
    const keeping = kept ? keepingRows(this.examiner.program, kept) : this.examiner.program;
    this.mapping = { ...mapping, program: corrections ? withCorrections(keeping, corrections) : keeping };
  }

  target(take: (result: Result) => void): Target {
    return { group: this.group, open: (heap) => this.output(heap, take) };
  }

  /** Takes the good rows of a step of the run, and gives the results that can go out. */
  settle(good: Result[], isLast: boolean): Result[] {
    if (this.waitsForEnd) {
      for (const result of good) this.waiting.push(result);
      return isLast ? this.withBadRows(this.waiting.splice(0)) : [];
    }
    const results = this.withBadRows(good);
    this.forgetUpTo(this.holdsRows ? (results.at(-1)?.line ?? 0) : Infinity);
    return results;
  }

  /** A later stage may reject only some of the rows that were made from a line. The line is bad all the same. */
  private withBadRows(good: Result[]): Result[] {
    const bad = this.examiner.takeBadRows();
    if (bad.length === 0 && !this.waitsForEnd) return good;
    const badLines = new Set(bad.map(({ line }) => line));
    return [...good.filter(({ line }) => !badLines.has(line)), ...bad].sort((one, other) => one.line - other.line);
  }

  private forgetUpTo(last: number): void {
    const { kept } = this;
    if (last === Infinity) kept?.clear();
    else for (const line of kept?.keys() ?? []) if (line < last) kept!.delete(line);
  }

  private output(heap: Heap, take: (result: Result) => void): Output {
    const { mapping, lineWord, kept } = this;
    const keeper = new CellKeeper(heap);
    let [width, record, size] = [0, 0, 0];
    const give = (row: object): void => {
      const line = heap.words[record + lineWord]!;
      take(goodRow(line, kept ? kept.get(line)! : keeper.keep(heap.words[record + ROW_WORD]!, width), row));
      record += size;
    };
    const objects = objectOutput(heap, give, findGroup(mapping.program, this.group).nests === true, mapping.rowLiteral);
    return {
      bind(columns, header, helpers) {
        width = header.names.length;
        return objects.bind(columns, header, helpers);
      },
      write(first, end, recordSize) {
        [record, size] = [first, recordSize];
        objects.write(first, end, recordSize);
      },
    };
  }
}

export function toCheckedRows<Row>(
  mapping: Mapping,
  source: unknown,
  options: AnyRunOptions & CheckOptions = {},
): AsyncIterableIterator<CheckedRow<Row>> {
  const check = new Check(mapping, options);
  const pump = createPump<Result>({
    mapping: check.mapping,
    source,
    options,
    pieceBytes: PIECE_BYTES,
    target: (take) => check.target(take),
    reject: check.examiner.reject,
    settle: (good, isLast) => check.settle(good, isLast),
  });
  return iterate(pump, options.signal) as AsyncIterableIterator<CheckedRow<Row>>;
}
