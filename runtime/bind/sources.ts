import { type FindName, positionsByName } from "../base/names.js";
import type { ColumnStep, CopiedCell, Step } from "../contracts/columns.js";
import { ABSENT_WORD, type CellType, type OutputColumn } from "../contracts/output.js";
import { copyFilter, keyOf, type LaidColumn } from "./layout.js";

export interface SourcesRequest {
  readonly steps: readonly Step[];
  readonly runs: readonly boolean[];
  readonly names: readonly string[];
  readonly find: FindName;
  readonly declared: readonly string[] | undefined;
  /** The first word of the record that no step has. */
  readonly firstWord: number;
}

/** Where each column's cell lies for one input: in the row, or in a word of its record. */
export class Sources {
  readonly recordSize: number;
  private readonly find: FindName;
  private readonly positions: ReadonlyMap<string, readonly number[]>;
  /** For each copy with transformers: its cells by their offsets. */
  private readonly cells = new Map<Step, Map<number, CopiedCell>>();

  constructor({ steps, runs, names, find, declared, firstWord }: SourcesRequest) {
    this.find = find;
    this.positions = positionsByName(names);
    let word = firstWord;
    for (const [index, step] of steps.entries()) {
      if (step.kind !== "copy" || !step.isTransformed || !runs[index]) continue;
      const cells = new Map<number, CopiedCell>();
      for (const name of new Set((declared ?? names).filter(copyFilter(step))))
        for (const [repeat, position] of this.positionsOf(name).entries())
          cells.set(2 * position, { name, key: keyOf({ name, repeat }), offset: 2 * position, word: word++ });
      this.cells.set(step, cells);
    }
    this.recordSize = word;
  }

  /** -1 if the input lacks the column. */
  offset(name: string): number {
    const position = this.find(name).at(-1);
    return position === undefined ? -1 : 2 * position;
  }

  copied(step: Step): CopiedCell[] {
    return [...(this.cells.get(step)?.values() ?? [])];
  }

  copiedWord(step: Step, offset: number): number {
    return this.cells.get(step)?.get(offset)?.word ?? -1;
  }

  of({ name, from, repeat, step }: LaidColumn<CellType>): OutputColumn {
    if (step.kind === "remove") return { name, source: -ABSENT_WORD, type: undefined };
    const typed = step.kind === "copy" ? step.types?.find(([column]) => column === from) : undefined;
    const type = typed ? typed[1] : step.type;
    const inRow = (offset: number): OutputColumn => ({ name, type, source: offset < 0 ? -ABSENT_WORD : offset });
    if (step.kind === "column")
      return typeof step.source === "string" ? inRow(this.offset(step.source)) : { name, type, source: -step.source };
    const offset = 2 * (this.positionsOf(from)[repeat] ?? -1);
    return step.isTransformed ? { name, type, source: -Math.max(ABSENT_WORD, this.copiedWord(step, offset)) } : inRow(offset);
  }

  ofStep(step: ColumnStep): OutputColumn {
    return this.of({ name: step.name, from: step.name, repeat: 0, step });
  }

  private positionsOf(name: string): readonly number[] {
    return this.positions.get(name) ?? this.find(name);
  }
}
