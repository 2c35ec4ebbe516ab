// Chains, conditions, formulas and templates are all one kind of tree.

import type { InputPhase } from "../../runtime/contracts/row-state.js";
import type { Place } from "../../runtime/faults/fault.js";
import type { WrittenFormat } from "../../runtime/values/decimal.js";
import type { Code } from "../code/code.js";
import type { Namer } from "../code/namer.js";
import type { Effect } from "./effects.js";
import type { Known, Read, Table } from "./values.js";

/** What an expression's code gives: text in the heap, a register with an exact number, a JavaScript boolean or a JavaScript integer. */
export type Form = "text" | "exact" | "test" | "whole";

/** What one kind of node does. In a chain, each node gets the result of the one before as the current value. */
export interface Operator<Data> {
  readonly name: string;
  /** Text, unless it says otherwise. */
  readonly form?: Form;
  /** It has no use for the current value, though its arguments may. */
  readonly ignoresCurrent?: boolean | ((data: Data) => boolean);
  /** It may find fault with a row. */
  readonly canFail?: boolean | ((data: Data) => boolean);
  readonly effect?: Effect;
  /** Its result is the current value. */
  readonly passesOn?: boolean;
  /** It makes digits of its argument, which may be a packed fraction. */
  readonly spells?: boolean;
  /** A blank current value is handed on untouched. */
  readonly skipsBlank?: boolean | ((data: Data) => boolean);
  /** Its code leaves a blank as it is anyway, so there is no need to test for one. */
  readonly keepsBlank?: boolean;
  /** The result for a constant current value: null is absent, and undefined leaves it to run time. */
  fold?(data: Data, text: string): string | null | undefined;
  /** An expression for the result. An operator has either this or `emit`. */
  express?(node: Expr<Data>, current: Code, out: Emitter): Code;
  /** Statements that leave the result in the variable `value`, which holds the current value until then. */
  emit?(node: Expr<Data>, value: Code, out: Emitter): Code;
  /** A vector with the results for a whole batch. It may decline any row, and must where the row code would fail. */
  kernel?(node: Expr<Data>, current: Code, out: BatchEmitter): Code;
  /** For a kernel that cannot do all that the operator can. */
  hasKernel?(data: Data): boolean;
}

export interface Expr<Data = unknown> {
  readonly op: AnyOperator;
  readonly args: readonly Expr[];
  /** What the operator needs besides its arguments. It is plain data. */
  readonly data: Data;
  readonly known: Known;
  /** What a row error says of it. */
  readonly place: Place;
  /** It is a step of the mapping's, and this is how `csvmap explain` names it. */
  readonly written?: string;
  readonly canFail: boolean;
  /** It, or a part of it, changes something that later rows or the user can see. */
  readonly leavesTrace: boolean;
  readonly readsCurrent: boolean;
}

/** An operator whose data is not known here. Each node holds the data that suits its own. */
export type AnyOperator = Operator<never>;

/** Statements, and the expression for what they work out. */
export interface Evaluation {
  readonly statements: Code;
  readonly result: Code;
}

/** What the whole mapping has settled, and any expression may need. */
export interface Constants {
  /** The mapper carries the reader and the writer of workbooks. */
  readonly hasWorkbooks: boolean;
  /** It reads only UTF-8 text with the delimiter that it is told. */
  readonly isLean?: boolean;
  readonly tables: readonly Table[];
  /** The formats that the mapping's own `number` gives to input cells, by `cellsKey`. */
  readonly numberFormats: ReadonlyMap<string, WrittenFormat>;
  readonly columnsWithOtherPoint: ReadonlySet<string | undefined>;
}

/** What an operator's code is written with. It collects the declarations that the code relies on. */
export interface Emitter {
  readonly plan: Constants;
  /** For what is declared outside of the column's function. */
  readonly names: Namer;
  /** For the variables and labels of the function being written. */
  readonly locals: Namer;
  /** The column being written, which names what is declared for it. */
  readonly subject: string;
  /** Where a lookup miss goes, inside `fallback`. */
  missLabel: Code | undefined;
  /** What `{}` stands for in the formula that is being written. */
  given: Code;

  /** Makes something once, however often it is asked for. */
  once(key: string, make: () => Code): Code;
  /**
   * These give the name of a constant that is made once for the module, or once for each input. Equal ones with one hint are shared.
   * The hint is the subject, unless one is given that says all about the constant. So a new column renames nothing.
   */
  moduleConstant(role: string, initial: Code, hint?: string): Code;
  inputConstant(role: string, initial: Code, hint?: string): Code;
  /** Like `inputConstant`, for an object that its user changes, and so must have for itself. */
  register(role: string, initial: Code, hint?: string): Code;
  /** A name for a number that shifts when the mapping gains a column. */
  numbered(role: string, value: number, hint?: string): Code;
  /** The same for the place of an aggregate among those of its stage. */
  aggregate(index: number): Code;
  /** What a transformer keeps between rows under a key. In a copy, each column has its own. */
  columnState(role: string, id: string, make: (key: Code) => Code, hint?: string): Code;
  /** Declares a function that can use the input's constants. */
  inputFunction(declaration: Code): void;
  /** The name under which one of the plan's user functions is imported. */
  userFunction(index: number): Code;
  /** Has a named lookup's table loaded before any row. */
  swappable(name: string, load: Code): void;
  /** One of the plan's tables, as a function that opens it for a heap. */
  table(index: number): Code;
  /** A table's packed entries, if they are imported from a file that mappers share. */
  sharedEntries(index: number): Code | undefined;

  /** A fixed value. Null is absent. */
  text(value: string | null): Code;
  /** The name of a byte, such as `COMMA`. */
  byte(byte: number): Code;
  /** A statement that adds text to the heap's open value. */
  appendText(text: string): Code;
  /** A statement that throws a row error. */
  fail(fault: Code, place: Place): Code;
  /** The same for a check, which counts only if the row is written. Until that is known, the step goes on. */
  refuse(fault: Code, place: Place): Code;
  /** For statements that belong to a check, and may throw. */
  checking(statements: Code): Code;
  /** A statement that does something with a value once its row has its turn to be written. */
  whenWritten(value: Code, effect: (value: Code) => Code): Code;
  /** The phase in which the step sees every row, if it has a `fillDown`. */
  readonly fillPhase: InputPhase;
  place(place: Place): Code;
  read(read: Read): Code;
  /** What to add to a row for an input column's cell. It is negative if the input lacks the column. */
  offset(name: string): Code;

  /** Code for an expression. What needs statements becomes a function of its own. `current` is the current value. */
  express(expr: Expr, current: Code): Code;
  /** Statements that leave the result in the variable `value`, which is the current value until then. */
  assign(expr: Expr, value: Code): Code;
  /** Leaves the result in a new variable. */
  evaluate(expr: Expr, current: Code, name: string): Evaluation;
  /** Like `evaluate`, but one expression needs no variable. */
  workOut(expr: Expr, current: Code): Evaluation;
  /** Statements that give the result a name, by which `express` knows it from then on. */
  bind(expr: Expr, current: Code, hint: string, role: string): Code;
  isBound(expr: Expr): boolean;
}

/** What an operator's code for a batch is written with. Every piece of code that it gives or takes is a vector. */
export interface BatchEmitter {
  /** Declares the constants, which the row code shares. */
  readonly row: Emitter;
  readonly totals: readonly Code[];
  given: Code;
  vector(expr: Expr, current: Code): Code;
  /** For a vector that is used more than once. */
  named(vector: Code, hint?: string): Code;
  text(value: string | null): Code;
  read(read: Read): Code;
}
