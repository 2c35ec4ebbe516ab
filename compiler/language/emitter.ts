import type { InputPhase } from "../../runtime/contracts/row-state.js";
import type { Place } from "../../runtime/faults/fault.js";
import type { Code } from "../code/code.js";
import type { Namer } from "../code/namer.js";
import type { Operation, Plan, Read } from "./plan.js";

/** Statements, and the expression for what they work out. */
export interface Evaluation {
  readonly statements: Code;
  readonly result: Code;
}

/** What a transformer's code is written with. It collects the declarations that the code relies on. */
export interface Emitter {
  readonly plan: Plan;
  /** For what is declared outside of the column's function. */
  readonly names: Namer;
  /** For the variables and labels of the function being written. */
  readonly locals: Namer;
  /** The column being written, which names what is declared for it. */
  readonly subject: string;
  /** Where a lookup miss goes, inside `fallback`. */
  missLabel: Code | undefined;

  /** Makes something once, however often it is asked for. */
  once(key: string, make: () => Code): Code;
  /** These give the name of a constant that is made once for the module, or once for each input. Equal ones are shared. */
  moduleConstant(role: string, initial: Code, hint?: string): Code;
  inputConstant(role: string, initial: Code, hint?: string): Code;
  /** Like `inputConstant`, for an object that its user changes, and so must have for itself. */
  register(role: string, initial: Code, hint?: string): Code;
  /** What a transformer keeps between rows under a key. In a copy, each column has its own. */
  columnState(role: string, id: string, make: (key: Code) => Code, hint?: string): Code;
  /** Declares a function that can use the input's constants. */
  inputFunction(declaration: Code): void;
  /** The name under which one of the plan's user functions is imported. */
  userFunction(index: number): Code;
  /** Has a named lookup's table loaded before any row. */
  swappable(name: string, load: Code): void;
  /** A function that gives one of the plan's tables. */
  table(index: number): Code;

  /** A fixed value. Null is absent. */
  text(value: string | null): Code;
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

  /** Statements that run operations on the variable `value`. */
  operations(operations: readonly Operation[], value: Code): Code[];
  /** Runs operations on `start`, and leaves the result in a new variable. */
  evaluate(start: () => Code, operations: readonly Operation[], name: string): Evaluation;
}
