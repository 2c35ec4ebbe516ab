import type { InputPhase } from "../../runtime/contracts/row-state.js";
import type { Place } from "../../runtime/faults/fault.js";
import { type Code, join, js, literal, variable } from "../code/code.js";
import { Namer } from "../code/namer.js";
import { ABSENT, binding, copiedIndex, debts, fromInteger, heap, record, row, state } from "../code/symbols.js";
import type { Emitter } from "../language/expression.js";
import type { Computation, Plan, StagePlan } from "../language/plan.js";
import type { Builtin, Read, Table } from "../language/values.js";
import { blocksOf, isLarge, tableBuilder } from "../tables/emit.js";
import { ExpressionWriter } from "./expression-writer.js";

/** A table whose entries the module imports, and their name there. */
export interface SharedTable {
  readonly table: Table;
  readonly name: Code;
}

const BUILTIN_CODE: Record<Exclude<Builtin, "inputName">, Code> = {
  index: js`${fromInteger}(${heap}, ${state}.index)`,
  groupFirstIndex: js`${fromInteger}(${heap}, ${state}.groupFirstIndex)`,
  groupRows: js`${fromInteger}(${heap}, ${state}.groupRows)`,
  inputLine: js`${fromInteger}(${heap}, ${state}.line)`,
};

/** Collects the module's declarations, while the code that needs them is written. */
export class ModuleWriter extends ExpressionWriter implements Emitter {
  /** With the keys of the stage that is being written. */
  plan: Plan;
  readonly names = new Namer();
  /** Made once for the module, and once for each input. */
  readonly moduleLevel: Code[] = [];
  inputLevel: Code[] = [];
  readonly largeTables: Code[] = [];
  /** What loads each named lookup's tables. */
  readonly swappables: { readonly name: string; readonly load: Code }[] = [];
  /** The names under which the plan's user functions are imported. */
  readonly functionNames = new Map<number, Code>();
  /** By the paths of their files. */
  readonly sharedTables = new Map<string, SharedTable>();
  subject = "";
  missLabel: Code | undefined;
  /** The step whose code is being written, and the same if it is a copy. */
  private step: number | undefined;
  private copy: number | undefined;
  private declared = new Map<string, Code>();
  private readonly declaredForModule = new Map<string, Code>();

  constructor(plan: Plan) {
    super();
    this.plan = plan;
  }

  get fillPhase(): InputPhase {
    return this.plan.filling.written.includes(this.step!) ? "written" : "read";
  }

  beginFunction(subject: string, computation?: Computation): void {
    this.subject = subject;
    this.step = computation?.step;
    this.copy = computation?.word === undefined ? this.step : undefined;
    this.beginLocals();
  }

  /** For code that stands outside of `bind`, and so cannot use its constants. Gives that code after those of its own. */
  apart(write: () => Code): Code {
    const { inputLevel, declared } = this;
    this.inputLevel = [];
    this.declared = new Map();
    const code = write();
    const whole = join([...this.inputLevel, code], "\n");
    this.inputLevel = inputLevel;
    this.declared = declared;
    return whole;
  }

  /** The code that follows is that of a later stage, whose `bind` is its own. */
  beginStage(stage: StagePlan): void {
    this.plan = { ...this.plan, ...stage };
    this.inputLevel = [];
    this.declared = new Map();
  }

  once(key: string, make: () => Code, declared = this.declared): Code {
    if (!declared.has(key)) declared.set(key, make());
    return declared.get(key)!;
  }

  moduleConstant(role: string, initial: Code, hint = this.subject): Code {
    return this.once(
      `module ${initial.text}`,
      () => this.declare(this.moduleLevel, this.names.capitals(hint, role), initial),
      this.declaredForModule,
    );
  }

  inputConstant(role: string, initial: Code, hint = this.subject): Code {
    return this.once(`input ${initial.text}`, () => this.register(role, initial, hint));
  }

  register(role: string, initial: Code, hint = this.subject): Code {
    return this.declare(this.inputLevel, this.names.camel(hint, role), initial);
  }

  columnState(role: string, id: string, make: (key: Code) => Code, hint = this.subject): Code {
    if (this.copy === undefined) return this.inputConstant(role, make(literal(id)), hint);
    const all = js`${this.copiedCells(this.copy)}.map(({ key }) => ${make(js`${`${id} `} + key`)})`;
    return js`${this.inputConstant(role, all, hint)}[${copiedIndex}]!`;
  }

  copiedCells(step: number): Code {
    return this.inputConstant("Cells", js`${binding}.copied(${step})`, "copied");
  }

  inputFunction(declaration: Code): void {
    this.inputLevel.push(declaration);
  }

  userFunction(index: number): Code {
    if (!this.functionNames.has(index))
      this.functionNames.set(index, this.names.camel(this.plan.functions[index]!.export, "Function"));
    return this.functionNames.get(index)!;
  }

  swappable(name: string, load: Code): void {
    if (!this.swappables.some((other) => other.load.text === load.text)) this.swappables.push({ name, load });
  }

  text(value: string | null): Code {
    return value === null
      ? ABSENT
      : this.inputConstant("Text", js`${heap}.constant(${value})`, /[a-z]/i.test(value) ? value : this.subject);
  }

  appendText(text: string): Code {
    if (/^[ -~]$/.test(text)) return js`${heap}.appendByte(${text.charCodeAt(0)}); // ${text}`;
    return js`${heap}.appendValue(${this.text(text)});`;
  }

  fail(fault: Code, place: Place): Code {
    return js`throw ${fault}.at(${this.place(place)});`;
  }

  refuse(fault: Code, place: Place): Code {
    return this.isEarly
      ? js`${debts}.oweCheck(${record}, ${this.step}, ${fault}.at(${this.place(place)}));`
      : this.fail(fault, place);
  }

  checking(statements: Code): Code {
    if (!this.isEarly) return statements;
    return js`try {
      ${statements}
    } catch (error) {
      ${debts}.oweCheck(${record}, ${this.step}, error);
    }`;
  }

  whenWritten(value: Code, effect: (value: Code) => Code): Code {
    if (!this.isEarly) return js`${effect(value)};`;
    const kept = variable("kept");
    const call = effect(kept);
    return js`${debts}.oweEffect(${record}, ${this.step}, ${value}, (${call.has(kept) && kept}) => ${call});`;
  }

  place(place: Place): Code {
    return this.moduleConstant("PLACE", literal(place));
  }

  offset(name: string): Code {
    return this.inputConstant("At", js`${binding}.offset(${name})`, name);
  }

  sharedEntries(index: number): Code | undefined {
    const table = this.plan.tables[index]!;
    const path = table.sharedAs;
    if (path === undefined) return undefined;
    if (!this.sharedTables.has(path)) this.sharedTables.set(path, { table, name: this.names.capitals(table.hint, "ENTRIES") });
    return this.sharedTables.get(path)!.name;
  }

  table(index: number): Code {
    return this.once(
      `table ${index}`,
      () => {
        const table = this.plan.tables[index]!;
        const shared = this.sharedEntries(index);
        const blocks =
          shared ??
          js`[
        ${blocksOf(table).map((block) => js`${block},`)}
      ]`;
        const level = isLarge(table) && !shared ? this.largeTables : this.moduleLevel;
        return this.declare(level, this.names.capitals(table.hint, "TABLE"), js`/* @__PURE__ */ ${tableBuilder(table)}(${blocks})`);
      },
      this.declaredForModule,
    );
  }

  read({ input, copy, otherwise, word, builtin, param }: Read): Code {
    if (input !== undefined && copy !== undefined) {
      const own = this.inputConstant("Word", js`${binding}.copiedWord(${copy}, ${input})`, input);
      return js`(${own} >= 0 ? ${heap}.words[${record} + ${own}]! : ${this.read(otherwise!)})`;
    }
    if (input !== undefined) {
      const at = this.offset(input);
      const cell = js`${row} + ${at}`;
      const fallback = otherwise ? this.read(otherwise) : cell;
      return fallback.text === cell.text ? cell : js`(${at} >= 0 ? ${cell} : ${fallback})`;
    }
    if (word !== undefined) return js`${heap}.words[${record} + ${word}]!`;
    if (param !== undefined) return this.inputConstant("Param", js`${heap}.constant(${state}.param(${param}))`, param);
    if (builtin === "inputName") return this.inputConstant("Text", js`${heap}.constant(${binding}.fileName)`, builtin);
    return builtin === undefined ? ABSENT : BUILTIN_CODE[builtin];
  }

  protected get out(): Emitter {
    return this;
  }

  private get isEarly(): boolean {
    return this.step !== undefined && this.plan.early.has(this.step);
  }

  private declare(level: Code[], name: Code, initial: Code): Code {
    level.push(js`const ${name} = ${initial};`);
    return name;
  }
}
