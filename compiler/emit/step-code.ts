import type { Due } from "../../runtime/contracts/debts.js";
import { type Code, doc, helpers, join, js, key, NOTHING } from "../code/code.js";
import { cutByNames } from "../code/scatter.js";
import {
  ABSENT,
  binding,
  copiedCell,
  copiedIndex,
  debts,
  heap,
  ROW_PARAMETERS,
  record,
  row,
  state,
  Value,
} from "../code/symbols.js";
import type { Evaluation } from "../language/expression.js";
import { hasKernels } from "../language/nodes.js";
import { type Computation, MOST_COLUMN_FUNCTIONS, type Prerequisite } from "../language/plan.js";
import type { ModuleWriter } from "./module-writer.js";

const { convertCopied, convertCopiedAhead } = helpers("values/copied-cells", "convertCopied", "convertCopiedAhead");
const { NOT_YET } = helpers("memory/packed", "NOT_YET");
const dues = helpers("contracts/debts", "Due");

type DueName = keyof typeof Due;

/** V8 optimises no function past a size, of which this is a fraction. */
const MOST_CHARACTERS = 16_000;

/** A statement, and the first step that it runs. */
interface Turn {
  readonly name: string;
  readonly statement: Code;
}

/** Those of a row and its record that some code needs. */
export function rowParameters(body: Code): Code | false {
  return body.has(record) ? js`${body.has(row) ? js`row` : js`_row`}, record` : body.has(row) && js`row`;
}

/** Writes the code of each computed step once, and the statements that run some of them. */
export class StepCode {
  readonly functions: Code[] = [];
  private readonly out: ModuleWriter;
  private readonly steps = new Map<number, Evaluation & { readonly computation: Computation }>();
  private readonly earlyCalls = new Map<number, Code>();

  constructor(out: ModuleWriter) {
    const { computations } = out.plan;
    this.out = out;
    for (const computation of computations) {
      const { name, step, value } = computation;
      const isCopy = computation.word === undefined;
      out.beginFunction(name, computation);
      const { statements, result } = out.workOut(value, isCopy ? copiedCell : ABSENT);
      const comment = isCopy ? "Each copied cell" : JSON.stringify(name);
      const isCalledAlone = isCopy || out.plan.early.has(step) || (out.plan.batched !== undefined && !hasKernels(value));
      if (computations.length > MOST_COLUMN_FUNCTIONS && !isCalledAlone) {
        this.steps.set(step, { computation, statements: join([doc(comment), statements], "\n"), result });
        continue;
      }
      const body = join([statements, js`return ${result};`], "\n");
      const call = this.declare(out.names.camel(name, "Column"), comment, Value, body);
      this.steps.set(step, { computation, statements: NOTHING, result: call });
      if (out.plan.early.has(step)) this.earlyCalls.set(step, this.declareEarly(computation, call));
    }
  }

  /** Works out those of the steps that the requested outputs need, and settles what is due of their debts. */
  run(steps: readonly number[], due: DueName): Code {
    return this.dealOut(
      steps.map((step) => ({ name: this.out.slots.nameOf(step), statement: this.ifWanted(step, due, this.runOne(step, due)) })),
    );
  }

  prepare(prerequisites: readonly Prerequisite[], due: DueName): Code[] {
    return prerequisites.map(({ unlessInput, steps }) => {
      if (unlessInput === undefined) return this.run(steps, due);
      return js`if (${this.out.offset(unlessInput)} < 0) {
        ${this.run(steps, due)}
      }`;
    });
  }

  /** A function that gives the step's result for one row. Nothing if the step has no function of its own. */
  forRow(step: number): Code | undefined {
    const { statements, result } = this.steps.get(step)!;
    return statements === NOTHING ? js`(${rowParameters(result)}) => ${result}` : undefined;
  }

  /** A test of whether the step is needed, unless it always is. */
  isWanted(step: number): Code | undefined {
    const { name, alwaysRuns } = this.steps.get(step)!.computation;
    return alwaysRuns ? undefined : this.out.inputConstant("IsWanted", js`${binding}.runs(${this.out.slots.step(step)})`, name);
  }

  private ifWanted(step: number, due: DueName, statement: Code): Code {
    const { item } = this.steps.get(step)!.computation;
    const isWanted = item === undefined ? this.isWanted(step) : js`${state}.item === ${item}`;
    const tests = [isWanted, due === "effects" && js`${binding}.enters(${this.out.slots.step(step)})`];
    return tests.some(Boolean) ? js`if (${join(tests, " && ")}) ${statement}` : statement;
  }

  private runOne(step: number, due: DueName): Code {
    const { computation, statements, result } = this.steps.get(step)!;
    const early = this.earlyCalls.get(step);
    if (early) return js`${early}(${row}, ${record}, ${dues.Due}.${key(due)});`;
    const store =
      computation.word === undefined
        ? js`${convertCopied}(${heap}, ${binding}, ${this.copying(step, result)});`
        : js`${heap}.setWord(${record} + ${this.out.slots.word(computation.word)}, ${result});`;
    if (statements === NOTHING) return store;
    return js`{
      ${statements}
      ${store}
    }`;
  }

  /** The arguments that run a copy's function on its cells. */
  private copying(step: number, call: Code): Code {
    const parameters = call.has(copiedIndex)
      ? js`${call.has(copiedCell) ? js`cell` : js`_cell`}, index`
      : call.has(copiedCell) && js`cell`;
    // Its parameters are its own, so the function around it must not be given them.
    return js`${this.out.copiedCells(step)}, { ${row}, ${record} }, (${parameters}) => ${call.without(copiedCell, copiedIndex)}`;
  }

  private declareEarly({ step, name, word }: Computation, call: Code): Code {
    const done = js`${record} + ${this.out.slots.word(this.out.plan.early.get(step)!)}`;
    const own = this.out.slots.step(step);
    const work =
      word === undefined
        ? js`${convertCopiedAhead}(${state}, ${own}, ${this.copying(step, call)});`
        : js`try {
          ${heap}.setWord(${done}, ${call});
        } catch (error) {
          ${debts}.oweError(${record}, ${own}, error);
        }`;
    const ensure = this.out.names.camel(name, "Ahead");
    this.functions.push(js`${doc("Works that out unless an earlier phase has.")}
      function ${ensure}(${work.has(row) ? js`row` : js`_row`}: ${Value}, record: number, due: ${dues.Due}): void {
        if (${heap}.words[${done}] === ${NOT_YET}) {
          ${heap}.words[${done}] = ${ABSENT};
          ${work}
        }
        ${debts}.settle(${record}, ${own}, due);
      }`);
    return ensure;
  }

  /** Declares a function with the parameters that its body uses, and returns a call to it. */
  private declare(name: Code, comment: string, returns: Code, body: Code): Code {
    const parameters = ROW_PARAMETERS.filter((parameter) => body.has(parameter.name));
    const declared = parameters.map((parameter) => js`${parameter.name}: ${parameter.type}`);
    this.functions.push(js`${doc(comment)}
      function ${name}(${join(declared, ", ")}): ${returns} {
        ${body}
      }`);
    const passed = parameters.map((parameter) => parameter.name);
    return js`${name}(${join(passed, ", ")})`;
  }

  private dealOut(turns: readonly Turn[]): Code {
    const codeOf = (some: readonly Turn[]): Code => js`${some.map(({ statement }) => statement)}`;
    const hands = cutByNames(
      turns,
      (some) => some.reduce((size, { statement }) => size + statement.text.length, 0) <= MOST_CHARACTERS,
    );
    if (hands.length === 1) return codeOf(turns);
    const calls = hands.map((hand, index): Turn => {
      const { name } = hand[0]!;
      const declared = this.out.names.camel(index === 0 ? "first" : `from ${name}`, "Steps");
      return { name, statement: js`${this.declare(declared, "Few enough steps for V8 to optimise.", js`void`, codeOf(hand))};` };
    });
    return this.dealOut(calls);
  }
}
