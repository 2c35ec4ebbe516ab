import type { Place } from "../../runtime/errors.js";
import type { Chain, Operation, Plan, Read } from "../analyse/plan.js";
import { findTransformer } from "../transformers/index.js";
import { type Code, helpers, js, literal, NOTHING } from "./code.js";
import { Namer } from "./namer.js";
import { ABSENT, binding, constant, fromInteger, fromText, heap, isBlank, record, row, state } from "./symbols.js";

const { lazyTable } = helpers("values/lookup-table", "lazyTable");
const { viaText } = helpers("values/text-forms", "viaText");

/** A table with more entries goes to the end of the module, in blocks. */
const MOST_READABLE_ENTRIES = 500;
const BLOCK_ENTRIES = 2000;

/** Collects a module's declarations while its row code is written. */
export class Emitter {
  readonly plan: Plan;
  readonly isFast: boolean;
  readonly names = new Namer();
  /** Made once for the module, once for each run, and once for each input. */
  readonly moduleLevel: Code[] = [];
  readonly preparations: Code[] = [];
  readonly inputLevel: Code[] = [];
  readonly largeTables: Code[] = [];
  /** The names under which the plan's user functions are imported. */
  readonly functionNames = new Map<number, Code>();
  /** The column being written, which names what is declared for it. */
  subject = "";
  /** Where a lookup miss goes, inside `fallback`. */
  missLabel: Code | undefined;
  /** Variables and labels of the function being written. */
  locals = new Namer([]);
  private readonly declared = new Map<string, Code>();

  constructor(plan: Plan, isFast: boolean) {
    this.plan = plan;
    this.isFast = isFast;
  }

  beginFunction(subject: string): void {
    this.subject = subject;
    this.locals = new Namer([]);
  }

  /** Makes something once, however often it is asked for. */
  once(key: string, make: () => Code): Code {
    if (!this.declared.has(key)) this.declared.set(key, make());
    return this.declared.get(key)!;
  }

  moduleConstant(role: string, initial: Code, hint = this.subject): Code {
    return this.once(`module ${initial.text}`, () => this.declare(this.moduleLevel, this.names.capitals(hint, role), initial));
  }

  inputConstant(role: string, initial: Code, hint = this.subject): Code {
    return this.once(`input ${initial.text}`, () => this.inputState(role, initial, hint));
  }

  /** Unlike a constant, never shared with an equal one. */
  inputState(role: string, initial: Code, hint = this.subject): Code {
    return this.declare(this.inputLevel, this.names.camel(hint, role), initial);
  }

  text(value: string | null): Code {
    return value === null
      ? ABSENT
      : this.inputConstant("Text", js`${constant}(${heap}, ${value})`, /[a-z]/i.test(value) ? value : this.subject);
  }

  /** A statement that adds text to the heap's open value. */
  appendText(text: string): Code {
    if (/^[ -~]$/.test(text)) return js`${heap}.appendByte(${text.charCodeAt(0)}); // ${text}`;
    return js`${heap}.appendValue(${this.text(text)});`;
  }

  place(place: Place): Code {
    return this.moduleConstant("PLACE", literal(place));
  }

  offset(name: string): Code {
    return this.inputConstant("At", js`${binding}.offset(${name})`, name);
  }

  /** A function that gives one of the plan's tables. */
  table(index: number): Code {
    return this.once(`table ${index}`, () => {
      const { hint, entries } = this.plan.tables[index]!;
      const isLarge = entries.length > MOST_READABLE_ENTRIES;
      const blocks = isLarge
        ? Array.from({ length: Math.ceil(entries.length / BLOCK_ENTRIES) }, (_, block) =>
            entries.slice(block * BLOCK_ENTRIES, (block + 1) * BLOCK_ENTRIES).join("\n"),
          )
        : entries;
      const initial = js`${lazyTable}([
        ${blocks.map((block) => js`${block},`)}
      ])`;
      return this.declare(isLarge ? this.largeTables : this.moduleLevel, this.names.capitals(hint, "TABLE"), initial);
    });
  }

  read({ input, otherwise, word, builtin }: Read): Code {
    if (input !== undefined) {
      const at = this.offset(input);
      return otherwise ? js`(${at} >= 0 ? ${row} + ${at} : ${this.read(otherwise)})` : js`${row} + ${at}`;
    }
    if (word !== undefined) return js`${heap}.words[${record} + ${word}]!`;
    if (builtin === undefined) return ABSENT;
    return this.integer(
      js`${state}.${{ index: js`index`, groupFirstIndex: js`groupFirstIndex!`, groupRows: js`groupRows ?? 1` }[builtin]}`,
    );
  }

  integer(number: Code): Code {
    return this.isFast ? js`${fromInteger}(${heap}, ${number})` : js`${fromText}(${heap}, String(${number}))`;
  }

  /** Calls a transformer's byte form, or in a small mapper its string form. */
  eitherForm(byteForm: Code, textForm: Code, value: Code): Code {
    return this.isFast ? js`${byteForm}(${heap}, ${value})` : js`${viaText}(${heap}, ${value}, ${textForm})`;
  }

  /** Statements that run operations on the variable `value`. */
  operations(operations: readonly Operation[], value: Code): Code[] {
    return operations.map(({ type, data, place }) => {
      const transformer = findTransformer(type)!;
      const statements = transformer.express
        ? js`${value} = ${transformer.express(data, value, this, place)};`
        : transformer.emit!(data, value, this, place);
      if (!transformer.skipsBlank?.(data) || transformer.keepsBlank) return statements;
      const test = js`if (!${isBlank}(${heap}, ${value}))`;
      if (transformer.express) return js`${test} ${statements}`;
      return js`${test} {
        ${statements}
      }`;
    });
  }

  /** Statements that run operations on `start`, and the expression for their result. */
  evaluate(start: () => Code, operations: readonly Operation[], name: string): { statements: Code; result: Code } {
    const [first] = operations;
    const opener = first && findTransformer(first.type)!;
    const opensAlone = opener?.express !== undefined && opener.ignoresInput?.(first!.data);
    const initial = opensAlone
      ? opener.express!(first!.data, NOTHING, this, first!.place)
      : opener?.ignoresInput?.(first!.data)
        ? ABSENT
        : start();
    const rest = operations.slice(opensAlone ? 1 : 0);
    if (rest.length === 0) return { statements: NOTHING, result: initial };
    const value = this.locals.exact(name);
    const steps = this.operations(rest, value);
    const isAssigned = steps.some(({ text }) => text.includes(`${value.text} = `));
    const statements = js`${isAssigned ? js`let` : js`const`} ${value} = ${initial};
      ${steps}`;
    return { statements, result: value };
  }

  chain({ start, operations }: Chain, name: string): { statements: Code; result: Code } {
    return this.evaluate(() => this.read(start), operations, name);
  }

  /** Puts an expression in a variable, unless it is one. */
  bound({ statements, result }: { statements: Code; result: Code }, name: string): { statements: Code; result: Code } {
    if (/^\w+( \+ \w+)?$/.test(result.text)) return { statements, result };
    const value = this.locals.exact(name);
    return { statements: js`const ${value} = ${result};`, result: value };
  }

  private declare(level: Code[], name: Code, initial: Code): Code {
    level.push(js`const ${name} = ${initial};`);
    return name;
  }
}
