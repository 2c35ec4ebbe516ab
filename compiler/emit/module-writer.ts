import { NOT_UTF8 } from "../../runtime/base/bytes.js";
import type { InputPhase } from "../../runtime/contracts/row-state.js";
import type { Place } from "../../runtime/faults/fault.js";
import { nameOfByte, wordsForMarks } from "../code/characters.js";
import { type Code, helpers, join, js, literal, variable } from "../code/code.js";
import { Namer } from "../code/namer.js";
import { ABSENT, binding, copiedIndex, debts, fromInteger, heap, record, row, state } from "../code/symbols.js";
import type { Emitter } from "../language/expression.js";
import type { Computation, Plan, StagePlan } from "../language/plan.js";
import type { Builtin, Read, Table } from "../language/values.js";
import { blocksOf, isLarge, tableBuilder } from "../tables/emit.js";
import { Declarations, ShiftingConstants } from "./declarations.js";
import { ExpressionWriter } from "./expression-writer.js";
import { Slots } from "./slots.js";

const runtimeBytes = helpers("base/bytes", "NOT_UTF8");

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
  /** The names of the stage's steps, words and aggregates. */
  slots: Slots;
  readonly moduleNames = new Namer();
  names = this.moduleNames.inner();
  /** Made once for the module, and once for each input. */
  readonly moduleLevel = new Declarations();
  inputLevel = new Declarations();
  readonly largeTables = new Declarations();
  readonly positions = new ShiftingConstants("Where things stand in the mapping. A comment there changes no other line here.");
  readonly numbers = new ShiftingConstants("The numbers of the steps, of the words that hold their results, and the like.");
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
  /** What sets the module's constants for a later stage or a layout apart from those of the first stage. */
  private prefix = "";
  private declared = new Map<string, Code>();
  private readonly declaredForModule = new Map<string, Code>();

  constructor(plan: Plan) {
    super();
    this.plan = plan;
    this.slots = this.nameSlots();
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
  apart(write: () => Code, ownPrefix = this.prefix): Code {
    const { inputLevel, declared, names, prefix } = this;
    this.beginScope(ownPrefix);
    const code = write();
    const whole = join([this.inputLevel.code, code], "\n");
    Object.assign(this, { inputLevel, declared, names, prefix });
    return whole;
  }

  /** The code that follows is that of a later stage, whose `bind` is its own. */
  beginStage(stage: StagePlan, prefix: string): void {
    this.plan = { ...this.plan, ...stage };
    this.beginScope(prefix);
    this.slots = this.nameSlots();
  }

  once(key: string, make: () => Code, declared = this.declared): Code {
    if (!declared.has(key)) declared.set(key, make());
    return declared.get(key)!;
  }

  moduleConstant(role: string, initial: Code, hint = this.prefixed(this.subject)): Code {
    return this.forModule(this.moduleLevel, role, initial, hint);
  }

  inputConstant(role: string, initial: Code, hint = this.subject): Code {
    return this.once(`input ${hint} ${initial.text}`, () => this.inputLevel.add(this.names.camel(hint, role), initial));
  }

  register(role: string, initial: Code, hint = this.subject): Code {
    return this.inputLevel.add(this.names.camel(hint === this.subject ? hint : `${this.subject} ${hint}`, role), initial);
  }

  columnState(role: string, id: string, make: (key: Code) => Code, hint = this.subject): Code {
    if (this.copy === undefined) return this.inputConstant(role, make(literal(id)), hint);
    const all = js`${this.copiedCells(this.copy)}.map(({ key }) => ${make(js`${`${id} `} + key`)})`;
    return js`${this.inputConstant(role, all, hint)}[${copiedIndex}]!`;
  }

  copiedCells(step: number): Code {
    return this.inputConstant("Cells", js`${binding}.copied(${this.slots.step(step)})`, "copied");
  }

  inputFunction(declaration: Code): void {
    this.inputLevel.addFunction(declaration);
  }

  userFunction(index: number): Code {
    const { path, export: exported } = this.plan.functions[index]!;
    const name = (): Code => this.functionNames.set(index, this.moduleNames.camel(exported, "Function")).get(index)!;
    return this.once(`function ${exported} ${path}`, name, this.declaredForModule);
  }

  swappable(name: string, load: Code): void {
    if (!this.swappables.some((other) => other.load.text === load.text)) this.swappables.push({ name, load });
  }

  text(value: string | null): Code {
    if (value === null) return ABSENT;
    const words = /[\p{L}\d]/u.test(value) ? value : wordsForMarks(value);
    // Columns share only the texts that no other text could be named like.
    const isShared = words !== value || /^[a-z]+( [a-z]+)*$/.test(value);
    return this.inputConstant("Text", js`${heap}.constant(${value})`, isShared ? words : `${this.subject} ${words}`);
  }

  byte(byte: number): Code {
    if (byte === NOT_UTF8) return runtimeBytes.NOT_UTF8;
    const initial = byte < 0x80 ? js`${String.fromCharCode(byte)}.charCodeAt(0)` : literal(byte);
    // Inside `bind` it stays a `const`, which V8 folds. At the top, a bundler would make it a `var`.
    return this.once(`byte ${byte}`, () => this.inputLevel.add(this.names.exact(nameOfByte(byte)), initial));
  }

  appendText(text: string): Code {
    if (/^[ -~]$/.test(text)) return js`${heap}.appendByte(${this.byte(text.charCodeAt(0))});`;
    return js`${heap}.appendValue(${this.text(text)});`;
  }

  fail(fault: Code, place: Place): Code {
    return js`throw ${fault}.at(${this.place(place)});`;
  }

  refuse(fault: Code, place: Place): Code {
    return this.isEarly
      ? js`${debts}.oweCheck(${record}, ${this.slots.step(this.step!)}, ${fault}.at(${this.place(place)}));`
      : this.fail(fault, place);
  }

  checking(statements: Code): Code {
    if (!this.isEarly) return statements;
    return js`try {
      ${statements}
    } catch (error) {
      ${debts}.oweCheck(${record}, ${this.slots.step(this.step!)}, error);
    }`;
  }

  whenWritten(value: Code, effect: (value: Code) => Code): Code {
    if (!this.isEarly) return js`${effect(value)};`;
    const kept = variable("kept");
    const call = effect(kept);
    return js`${debts}.oweEffect(${record}, ${this.slots.step(this.step!)}, ${value}, (${call.has(kept) && kept}) => ${call});`;
  }

  place(place: Place): Code {
    return this.moduleConstant("PLACE", literal({ ...place, mapping: place.mapping && this.position(place.mapping) }));
  }

  /** The name of a `file:line:column`. */
  position(at: string, hint = this.subject): Code {
    return this.forModule(this.positions, "AT", literal(at), this.prefixed(hint));
  }

  numbered(role: string, value: number, hint = this.prefixed(this.subject)): Code {
    return this.forModule(this.numbers, role, literal(value), hint);
  }

  aggregate(index: number): Code {
    return this.slots.aggregate(index);
  }

  offset(name: string): Code {
    return this.inputConstant("At", js`${binding}.offset(${name})`, name);
  }

  sharedEntries(index: number): Code | undefined {
    const table = this.plan.tables[index]!;
    const path = table.sharedAs;
    if (path === undefined) return undefined;
    if (!this.sharedTables.has(path))
      this.sharedTables.set(path, { table, name: this.moduleNames.capitals(table.hint, "ENTRIES") });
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
        return level.add(this.moduleNames.capitals(table.hint, "TABLE"), js`/* @__PURE__ */ ${tableBuilder(table)}(${blocks})`);
      },
      this.declaredForModule,
    );
  }

  read({ input, copy, otherwise, word, builtin, param }: Read): Code {
    if (input !== undefined && copy !== undefined) {
      const own = this.inputConstant("Word", js`${binding}.copiedWord(${this.slots.step(copy)}, ${input})`, input);
      return js`(${own} >= 0 ? ${heap}.words[${record} + ${own}]! : ${this.read(otherwise!)})`;
    }
    if (input !== undefined) {
      const at = this.offset(input);
      const cell = js`${row} + ${at}`;
      const fallback = otherwise ? this.read(otherwise) : cell;
      return fallback.text === cell.text ? cell : js`(${at} >= 0 ? ${cell} : ${fallback})`;
    }
    if (word !== undefined) return js`${heap}.words[${record} + ${this.slots.word(word)}]!`;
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

  private beginScope(prefix: string): void {
    this.prefix = prefix;
    this.names = this.moduleNames.inner();
    this.inputLevel = new Declarations();
    this.declared = new Map();
  }

  private prefixed(hint: string): string {
    return `${this.prefix} ${hint}`.trim();
  }

  private nameSlots(): Slots {
    return new Slots(this.plan, (role, value, hint) => this.numbered(role, value, this.prefixed(hint)));
  }

  private forModule(level: Declarations | ShiftingConstants, role: string, initial: Code, hint: string): Code {
    const declare = (): Code => level.add(this.moduleNames.capitals(hint, role), initial);
    return this.once(`${role} ${hint} ${initial.text}`, declare, this.declaredForModule);
  }
}
