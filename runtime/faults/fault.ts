import type { InputOptions, OutputOptions, Warning } from "../public-types.js";
import type { RunCode } from "./codes.js";

export interface Place {
  readonly input?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: string | undefined;
  /** The column being made, if it is not the one being read. */
  readonly target?: string | undefined;
  /** The place in the mapping. */
  readonly mapping?: string | undefined;
  /** The input's cell that is at fault: the file's name for its column, and its index in the row. */
  readonly header?: string | undefined;
  readonly position?: number | undefined;
}

/** Lists the values that would do, unless they are too many. Few ask, so the list is made only then. */
export type Allowed = () => readonly string[] | undefined;

export type OptionName =
  | `input.${keyof InputOptions}`
  | `output.${keyof OutputOptions}`
  | "group"
  | "lookups"
  | "maxRejects"
  | "params"
  | "rejects"
  | "seed"
  | "splitBy"
  | "splitRows"
  | "startIndex"
  | "summary"
  | "threads"
  | "timeout"
  // The compiler's.
  | "expect"
  | "force"
  | "format"
  | "importExtension"
  | "output"
  | "target";

/** The value of an option that only the user can choose. */
export const ANY_VALUE = null;

export type OptionValue = string | number | boolean | readonly string[] | Readonly<Record<string, string>> | typeof ANY_VALUE;

/** A way out by options. Whoever tells of the fault words it in their own terms, and leaves it out if they have no such options. */
export interface OptionAdvice {
  readonly set: { readonly [Name in OptionName]?: OptionValue };
  /** Ends the sentence, as in "to allow more" or "if the quotes are text". */
  readonly purpose: string;
}

/** A way out that needs no option is a sentence. */
export type Advice = OptionAdvice | string;

export interface FaultFacts {
  readonly code: RunCode;
  /** What is wrong, in words that suit every reader. */
  readonly cause: string;
  /** The option whose name comes before the cause. */
  readonly option?: OptionName | undefined;
  /** The cell that is at fault. */
  readonly value?: string | undefined;
  /** What would put it right, for those who word the fault anew: a sample, a pattern, words, a message, or another row's line. */
  readonly wanted?: string | undefined;
  readonly allowed?: Allowed | undefined;
  /** Its value is made of several cells, none of which is to blame alone. */
  readonly isOfSeveral?: boolean | undefined;
  /** The faults of the row's other cells that could not be read. */
  readonly others?: readonly Fault[] | undefined;
  /** The likeliest comes first. */
  readonly advice?: readonly (Advice | undefined)[] | undefined;
  readonly place?: Place | undefined;
}

/**
 * Something that a run has to tell, as data. All of them are made in ./catalogue.
 * A fault that is thrown as it is concerns one row. It is no Error, because a stack trace costs more than mapping many rows.
 */
export class Fault {
  readonly code: RunCode;
  readonly cause: string;
  readonly option: OptionName | undefined;
  readonly value: string | undefined;
  readonly wanted: string | undefined;
  readonly allowed: Allowed | undefined;
  readonly isOfSeveral: boolean | undefined;
  readonly others: readonly Fault[] | undefined;
  readonly advice: readonly Advice[];
  readonly place: Place;

  constructor({ code, cause, option, value, wanted, allowed, isOfSeveral, others, advice = [], place = {} }: FaultFacts) {
    this.code = code;
    this.cause = cause;
    this.option = option;
    this.value = value;
    this.wanted = wanted;
    this.allowed = allowed;
    this.isOfSeveral = isOfSeveral;
    this.others = others;
    this.advice = (advice.includes(undefined) ? advice.filter((some) => some !== undefined) : advice) as readonly Advice[];
    this.place = place;
  }

  /** The same fault, with more known of its place. It runs for every rejected row, where spreading would be slow. */
  at(more: Place): Fault {
    const { code, cause, option, value, wanted, allowed, isOfSeveral, others, advice } = this;
    const { input, line, column, target, mapping, header, position } = this.place;
    const place = Object.assign({ input, line, column, target, mapping, header, position }, more);
    return new Fault({ code, cause, option, value, wanted, allowed, isOfSeveral, others, advice, place });
  }

  /** For a file that the run's options do not apply to. */
  withoutOptionAdvice(): Fault {
    return new Fault({ ...this, advice: this.advice.filter((some) => typeof some === "string") });
  }
}

/** The first of a row's unreadable cells speaks for them all. */
export function together([first, ...others]: readonly Fault[]): Fault | undefined {
  return first && others.length > 0 ? new Fault({ ...first, others }) : first;
}

export type Warn = (fault: Fault) => void;

/** A note tells what was detected, and a warning what may be wrong. */
export function levelOf({ code }: Fault): Warning["level"] {
  return code === "detected" ? "note" : "warning";
}

/** Throws on whatever is not a row's own fault. */
export function asFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  throw error;
}
