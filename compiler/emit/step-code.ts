import { type Code, doc, helpers, join, js, NOTHING } from "../code/code.js";
import { binding, copiedCell, copiedIndex, heap, record, row, Value } from "../code/symbols.js";
import type { Evaluation } from "../language/emitter.js";
import type { Computation, Rehearsal } from "../language/plan.js";
import type { ModuleWriter } from "./module-writer.js";

const { orAbsent } = helpers("values/or-absent", "orAbsent");
const { convertCopied } = helpers("values/copied-cells", "convertCopied");

/** V8 optimises only a few functions at a time, so in a wider mapping the columns share functions. */
const MOST_COLUMN_FUNCTIONS = 48;
/** Nor does it optimise a function past a size, of which this is a fraction. */
const MOST_CHARACTERS = 8000;

const PARAMETERS = [
  { name: copiedCell, type: Value },
  { name: copiedIndex, type: js`number` },
  { name: row, type: Value },
  { name: record, type: js`number` },
];

/** Writes the code of each computed step once, and the statements that run some of them. */
export class StepCode {
  readonly functions: Code[] = [];
  private readonly out: ModuleWriter;
  private readonly steps = new Map<number, Evaluation & { readonly computation: Computation }>();

  constructor(out: ModuleWriter) {
    const { computations } = out.plan;
    this.out = out;
    for (const computation of computations) {
      const { name, at, step, start, operations } = computation;
      const isCopy = computation.word === undefined;
      out.beginFunction(name, isCopy ? step : undefined);
      const { statements, result } = out.chain(() => (isCopy ? copiedCell : out.read(start)), operations);
      const comment = `${isCopy ? "Each copied cell" : JSON.stringify(name)}, from ${at}`;
      if (computations.length > MOST_COLUMN_FUNCTIONS && !isCopy) {
        this.steps.set(step, { computation, statements: join([doc(comment), statements], "\n"), result });
        continue;
      }
      const body = join([statements, js`return ${result};`], "\n");
      const call = this.declare(out.names.camel(name, "Column"), comment, Value, body);
      this.steps.set(step, { computation, statements: NOTHING, result: call });
    }
  }

  /** Runs those of the steps that the requested outputs need. */
  run(steps: readonly number[], { ignoresFaults = false } = {}): Code {
    return this.dealOut(steps.map((step) => this.ifWanted(step, this.runOne(step, ignoresFaults))));
  }

  rehearse(rehearsals: readonly Rehearsal[]): Code[] {
    return rehearsals.map(({ unlessInput, steps }) => {
      if (unlessInput === undefined) return this.run(steps);
      return js`if (${this.out.offset(unlessInput)} < 0) {
        ${this.run(steps)}
      }`;
    });
  }

  /** A test of whether the step is needed, unless it always is. */
  isWanted(step: number): Code | undefined {
    const { name, alwaysRuns } = this.steps.get(step)!.computation;
    return alwaysRuns ? undefined : this.out.inputConstant("IsWanted", js`${binding}.runs(${step})`, name);
  }

  private ifWanted(step: number, statement: Code): Code {
    const test = this.isWanted(step);
    return test ? js`if (${test}) ${statement}` : statement;
  }

  private runOne(step: number, ignoresFaults: boolean): Code {
    const { computation, statements, result } = this.steps.get(step)!;
    const store = (value: Code): Code => {
      if (computation.word !== undefined) return js`${heap}.setWord(${record} + ${computation.word}, ${value});`;
      const parameters = value.has(copiedIndex)
        ? js`${value.has(copiedCell) ? js`cell` : js`_cell`}, index`
        : value.has(copiedCell) && js`cell`;
      // Its parameters are its own, so the function around it must not be given them.
      const convert = js`(${parameters}) => ${value.without(copiedCell, copiedIndex)}`;
      return js`${convertCopied}(${heap}, ${this.out.copiedCells(step)}, { ${row}, ${record} }, ${convert});`;
    };
    const block = (last: Code): Code => js`{
      ${statements}
      ${last}
    }`;
    if (ignoresFaults) return store(js`${orAbsent}(() => ${statements === NOTHING ? result : block(js`return ${result};`)})`);
    return statements === NOTHING ? store(result) : block(store(result));
  }

  /** Declares a function with the parameters that its body uses, and returns a call to it. */
  private declare(name: Code, comment: string, returns: Code, body: Code): Code {
    const parameters = PARAMETERS.filter((parameter) => body.has(parameter.name));
    const declared = parameters.map((parameter) => js`${parameter.name}: ${parameter.type}`);
    this.functions.push(js`${doc(comment)}
      function ${name}(${join(declared, ", ")}): ${returns} {
        ${body}
      }`);
    const passed = parameters.map((parameter) => parameter.name);
    return js`${name}(${join(passed, ", ")})`;
  }

  private dealOut(statements: readonly Code[]): Code {
    const hands: Code[][] = [];
    let size = MOST_CHARACTERS;
    for (const statement of statements) {
      size += statement.text.length;
      if (size > MOST_CHARACTERS) {
        hands.push([]);
        size = statement.text.length;
      }
      hands.at(-1)!.push(statement);
    }
    if (hands.length <= 1) return join(statements, "\n");
    const call = (hand: Code[]): Code =>
      this.declare(this.out.names.exact("someSteps"), "Few enough steps for V8 to optimise.", js`void`, join(hand, "\n"));
    return this.dealOut(hands.map((hand) => js`${call(hand)};`));
  }
}
