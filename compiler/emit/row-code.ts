import type { Computation, Plan, Rehearsal } from "../analyse/plan.js";
import { type Code, doc, helpers, join, js, NOTHING } from "./code.js";
import { emitCondition } from "./conditions.js";
import type { Emitter } from "./emitter.js";
import { binding, heap, record, row, state, Value } from "./symbols.js";

const { setWord } = helpers("map/record", "setWord");
const { orAbsent } = helpers("values/faults", "orAbsent");
const { whenKeyChanges, whenOrderBreaks } = helpers("values/row-groups", "whenKeyChanges", "whenOrderBreaks");

/** V8 does not optimise a function past a size, so a wide mapping's calls are dealt out. */
const CALLS_PER_FUNCTION = 48;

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
  private readonly out: Emitter;
  private readonly calls = new Map<number, { computation: Computation; call: Code }>();

  constructor(out: Emitter) {
    this.out = out;
    for (const computation of out.plan.computations) {
      const { name, at, step } = computation;
      out.beginFunction(name);
      const { statements, result } = out.chain(computation, "value");
      const body = join([statements, js`return ${result};`], "\n");
      this.calls.set(step, {
        computation,
        call: declareFunction(out.names.camel(name, "Column"), `${JSON.stringify(name)}, from ${at}`, Value, body, this.functions),
      });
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
      methods.push(
        method(
          js`remember`,
          this.dealOut(
            remembered.map((step) =>
              this.ifWanted(
                step,
                this.run(step, (call) => js`${orAbsent}(() => ${call})`),
              ),
            ),
          ),
        ),
      );
    }
    return methods;
  }

  private run(step: number, wrap = (call: Code): Code => call): Code {
    const { computation, call } = this.calls.get(step)!;
    return js`${setWord}(${heap}, ${record} + ${computation.word}, ${wrap(call)});`;
  }

  private ifWanted(step: number, statement: Code): Code {
    const { name, alwaysRuns } = this.calls.get(step)!.computation;
    return alwaysRuns ? statement : js`if (${this.out.inputConstant("IsWanted", js`${binding}.runs[${step}]`, name)}) ${statement}`;
  }

  private dealOut(statements: readonly Code[]): Code {
    if (statements.length <= CALLS_PER_FUNCTION) return join(statements, "\n");
    const calls: Code[] = [];
    for (let first = 0; first < statements.length; first += CALLS_PER_FUNCTION) {
      const body = join(statements.slice(first, first + CALLS_PER_FUNCTION), "\n");
      calls.push(
        js`${declareFunction(this.out.names.exact("someSteps"), "Few enough steps for V8 to optimise.", js`void`, body, this.functions)};`,
      );
    }
    return this.dealOut(calls);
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
export function emitRowCode(out: Emitter): Code {
  const writer = new RowCodeWriter(out);
  const methods = js`return {
    ${writer.methods(out.plan)}
  };`;
  const body = join([join(out.inputLevel, "\n"), ...writer.functions, methods], "\n\n");
  return join([body.has(heap) && js`const { heap } = ${state};`, body], "\n");
}
