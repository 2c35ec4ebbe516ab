import { ABSENT_WORD } from "../../runtime/contracts/output.js";
import { type Code, helpers } from "../code/code.js";
import type { StagePlan } from "../language/plan.js";

const fixedWords = helpers("contracts/output", "ABSENT_WORD");

/** Names for what one stage numbers: its steps, the words of its records, and its aggregates. */
export class Slots {
  readonly recordSize: Code;
  private readonly plan: StagePlan;
  private readonly steps: readonly Code[];
  private readonly words = new Map<number, Code>([[ABSENT_WORD, fixedWords.ABSENT_WORD]]);
  private readonly aggregates: readonly Code[];

  constructor(plan: StagePlan, declare: (role: string, value: number, hint: string) => Code) {
    const { steps, computations, early, gathering, recordSize, lineWord } = plan;
    this.plan = plan;
    this.recordSize = declare("SIZE", recordSize, "record");
    if (lineWord !== undefined) this.words.set(lineWord, declare("WORD", lineWord, "input line"));
    this.steps = steps.map((_, step) => declare("STEP", step, this.nameOf(step)));
    for (const { step, word = early.get(step) } of computations)
      if (word !== undefined) this.words.set(word, declare("WORD", word, this.nameOf(step)));
    this.aggregates = (gathering?.aggregates ?? []).map(({ step, of }, index) =>
      declare("AGGREGATE", index, `${this.nameOf(step)} ${of}`),
    );
  }

  /** What is declared for a step is named after this. An aggregate may belong to none. */
  nameOf(index: number | undefined): string {
    const step = index === undefined ? undefined : this.plan.steps[index]!;
    if (!step) return "aggregate";
    return step.kind === "column" ? step.name : step.kind === "copy" ? "copied" : "removal";
  }

  step(index: number): Code {
    return this.steps[index]!;
  }

  word(word: number): Code {
    return this.words.get(word)!;
  }

  aggregate(index: number): Code {
    return this.aggregates[index]!;
  }
}
