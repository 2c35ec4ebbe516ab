import { type Code, doc, helpers, join, js, NOTHING } from "../code/code.js";
import { binding, heap, record, row, state, Value } from "../code/symbols.js";
import { emitCondition } from "../conditions/emit.js";
import type { Computation, Plan, Rehearsal } from "../language/plan.js";
import type { ModuleWriter } from "./module-writer.js";

const { orAbsent } = helpers("values/or-absent", "orAbsent");
const { whenKeyChanges, whenOrderBreaks } = helpers("values/row-groups", "whenKeyChanges", "whenOrderBreaks");

/** V8 optimises only a few functions at a time, so in a wider mapping the columns share functions. */
const MOST_COLUMN_FUNCTIONS = 48;
/** Nor does it optimise a function past a size, of which this is a fraction. */
const MOST_CHARACTERS = 8000;

/** Declares a function with those of `row` and `record` that its body uses, and returns a call to it. */
function declareFunction(name: Code, comment: string, returns: Code, body: Code, functions: Code[]): Code {
  const parameters = [row, record].filter((parameter) => body.has(parameter));
  functions.push(js`${doc(comment)}
    function ${name}(${join(
      parameters.map((parameter) => (parameter === row ? js`row: ${Value}` : js`record: number`)),
      ", ",
    )}): ${returns} {
      ${body}
    }`);
  return js`${name}(${join(parameters, ", ")})`;
}

function method(name: Code, body: Code): Code {
  const parameters = body.has(record) ? js`${body.has(row) ? js`row` : js`_row`}, record` : body.has(row) && js`row`;
  return js`${name}(${parameters}) {
    ${body}
  },`;
}

class RowCodeWriter {
  readonly functions: Code[] = [];
  private readonly out: ModuleWriter;
  private readonly columns = new Map<number, { computation: Computation; statements: Code; result: Code }>();

  constructor(out: ModuleWriter) {
    const { computations } = out.plan;
    this.out = out;
    for (const computation of computations) {
      const { name, at, step } = computation;
      out.beginFunction(name);
      const { statements, result } = out.chain(computation);
      const comment = `${JSON.stringify(name)}, from ${at}`;
      if (computations.length > MOST_COLUMN_FUNCTIONS) {
        this.columns.set(step, { computation, statements: join([doc(comment), statements], "\n"), result });
        continue;
      }
      const body = join([statements, js`return ${result};`], "\n");
      const call = declareFunction(out.names.camel(name, "Column"), comment, Value, body, this.functions);
      this.columns.set(step, { computation, statements: NOTHING, result: call });
    }
  }

  methods({ computations, filter, grouping, remembered }: Plan): Code[] {
    const { out } = this;
    const methods = [method(js`map`, this.dealOut(computations.map(({ step }) => this.ifWanted(step, this.run(step)))))];
    if (filter) {
      out.beginFunction("filter");
      methods.push(method(js`keeps`, this.rehearsed(filter.rehearsals, emitCondition(filter.condition, NOTHING, out))));
    }
    if (grouping) {
      const { type, key, rehearsals } = grouping;
      const boundary = out.inputConstant(
        "Boundary",
        type === "constant" ? js`${whenKeyChanges}(${state})` : js`${whenOrderBreaks}(${state}, ${type})`,
        "group",
      );
      methods.push(method(js`startsGroup`, this.rehearsed(rehearsals, js`${boundary}(${out.read(key)})`)));
    }
    if (remembered.length > 0) {
      methods.push(method(js`remember`, this.dealOut(remembered.map((step) => this.ifWanted(step, this.run(step, true))))));
    }
    return methods;
  }

  private run(step: number, ignoresFaults = false): Code {
    const { computation, statements, result } = this.columns.get(step)!;
    const store = (value: Code): Code => js`${heap}.setWord(${record} + ${computation.word}, ${value});`;
    const block = (last: Code): Code => js`{
      ${statements}
      ${last}
    }`;
    if (ignoresFaults) return store(js`${orAbsent}(() => ${statements === NOTHING ? result : block(js`return ${result};`)})`);
    return statements === NOTHING ? store(result) : block(store(result));
  }

  private ifWanted(step: number, statement: Code): Code {
    const { name, alwaysRuns } = this.columns.get(step)!.computation;
    return alwaysRuns ? statement : js`if (${this.out.inputConstant("IsWanted", js`${binding}.runs(${step})`, name)}) ${statement}`;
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
    const declare = (hand: Code[]): Code =>
      declareFunction(
        this.out.names.exact("someSteps"),
        "Few enough steps for V8 to optimise.",
        js`void`,
        join(hand, "\n"),
        this.functions,
      );
    return this.dealOut(hands.map((hand) => js`${declare(hand)};`));
  }

  private rehearsed(rehearsals: readonly Rehearsal[], result: Code): Code {
    if (rehearsals.length === 0) return js`return ${result};`;
    const blocks = rehearsals.map(({ unlessInput, steps }) => {
      const body = this.dealOut(steps.map((step) => this.ifWanted(step, this.run(step))));
      if (unlessInput === undefined) return body;
      return js`if (${this.out.offset(unlessInput)} < 0) {
        ${body}
      }`;
    });
    return js`${state}.beginRehearsal();
      ${blocks}
      ${state}.endRehearsal();
      return ${result};`;
  }
}

/** The body of the program's `bind`: a function for each computed column, and the methods that call them. */
export function emitRowCode(out: ModuleWriter): Code {
  const writer = new RowCodeWriter(out);
  const methods = js`return {
    ${writer.methods(out.plan)}
  };`;
  const body = join([join(out.inputLevel, "\n"), ...writer.functions, methods], "\n\n");
  return join([body.has(heap) && js`const { heap } = ${state};`, body], "\n");
}
