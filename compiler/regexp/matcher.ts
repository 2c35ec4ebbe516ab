import { type Code, helpers, join, js, regExpLiteral, variable } from "../code/code.js";
import { Namer } from "../code/namer.js";
import type { Emitter } from "../language/expression.js";
import type { ByteClass, Element, Lowered } from "../language/pattern.js";

const { byteSet, isWordBoundary } = helpers("values/regexp", "byteSet", "isWordBoundary");
const { isDigit } = helpers("base/bytes", "isDigit");

export const bytes = variable("bytes");
export const start = variable("start");
export const end = variable("end");

/** An address: a variable and a fixed distance from it. */
export interface Position {
  readonly base: Code;
  readonly offset: number;
}

export const address = ({ base, offset }: Position): Code => (offset === 0 ? base : js`${base} + ${offset}`);

/** Where one way through the pattern has got to. Each way has its own code, so its groups are known here. */
export interface Progress {
  readonly at: Position;
  readonly opened: ReadonlyMap<number, Position>;
  readonly closed: ReadonlyMap<number, Position>;
  /** Where the last repeated group's part of the list of rounds ends. */
  readonly lastRound?: Code | undefined;
}

/** Statements that jump away on a match, and otherwise fall through, if they can fail at all. */
export interface Attempt {
  readonly code: Code;
  readonly canFail: boolean;
}

type Repeat = Extract<Element, { kind: "bytes" }>;

type Rounds = Extract<Element, { kind: "rounds" }>;

const MOST_UNROLLED = 8;

/** Writes a backtracking matcher as nested loops and tests. */
export class Matcher {
  private readonly out: Emitter;
  private readonly lowered: Lowered;
  private readonly onMatch: (progress: Progress) => Code;
  private readonly locals: Namer;

  constructor(out: Emitter, lowered: Lowered, onMatch: (progress: Progress) => Code, locals = new Namer([])) {
    this.locals = locals;
    this.out = out;
    this.lowered = lowered;
    this.onMatch = onMatch;
  }

  attempt(from: Code): Attempt {
    return this.sequence(this.lowered.elements, { at: { base: from, offset: 0 }, opened: new Map(), closed: new Map() });
  }

  /** Takes every element of fixed length as one condition, then goes on with the first that is not. */
  private sequence(elements: readonly Element[], before: Progress): Attempt {
    const [opened, closed] = [new Map(before.opened), new Map(before.closed)];
    const tests: Code[] = [];
    let { at } = before;
    let room: Code | undefined;
    let taken = 0;
    for (const element of elements) {
      if (element.kind === "choice" || element.kind === "rounds") break;
      if (element.kind === "bytes" && (element.min !== element.max || element.min > MOST_UNROLLED)) break;
      taken++;
      if (element.kind === "bytes") {
        if (at.base === end && element.min > 0) tests.push(js`${end} < ${start}`);
        for (let count = 0; count < element.min; count++, at = { ...at, offset: at.offset + 1 })
          tests.push(this.test(element.of, address(at)));
        if (at.base !== end) room = js`${address(at)} <= ${end}`;
      } else if ("group" in element) (element.kind === "open" ? opened : closed).set(element.group, at);
      else if (element.kind === "start") tests.push(...(address(at) === start ? [] : [js`${address(at)} === ${start}`]));
      else if (element.kind !== "end")
        tests.push(js`${element.kind === "inside" && js`!`}${isWordBoundary}(${bytes}, ${start}, ${end}, ${address(at)})`);
      else if (at.base !== end) [room, at] = [js`${address(at)} === ${end}`, { base: end, offset: 0 }];
    }
    const rest = this.branch(elements.slice(taken), { ...before, at, opened, closed });
    const conditions = [...(room ? [room] : []), ...tests];
    if (conditions.length === 0) return rest;
    const code = js`if (${join(conditions, conditions.length > 3 ? " &&\n" : " && ")}) {
      ${rest.code}
    }`;
    return { code, canFail: true };
  }

  private branch([first, ...rest]: readonly Element[], progress: Progress): Attempt {
    if (first?.kind === "bytes") return this.repeat(first, rest, progress);
    if (first?.kind === "rounds") return this.rounds(first, rest, progress);
    if (first?.kind !== "choice") return { code: this.onMatch(progress), canFail: false };
    const attempts: Attempt[] = [];
    for (const option of first.options)
      if (attempts.at(-1)?.canFail ?? true) attempts.push(this.sequence([...option, ...rest], progress));
    return {
      code: join(
        attempts.map(({ code }) => code),
        "\n",
      ),
      canFail: attempts.at(-1)!.canFail,
    };
  }

  private repeat(element: Repeat, rest: readonly Element[], progress: Progress): Attempt {
    const { of, min, max, isLazy } = element;
    const from = progress.at;
    const at = this.locals.exact("at");
    const next = this.sequence(rest, { ...progress, at: { base: at, offset: 0 } });
    const below = max !== null && js`${at} < ${address({ ...from, offset: from.offset + max })}`;
    const goesOn = (): Code => join([js`${at} < ${end}`, below, this.test(of, at)], " && ");
    const enough = js`${at} >= ${address({ ...from, offset: from.offset + min })}`;
    if (isLazy) {
      const code = js`for (let ${at} = ${address(from)}; ; ${at}++) {
        ${next.code}
        ${next.canFail && js`if (!(${goesOn()})) break;`}
      }`;
      return { code, canFail: next.canFail };
    }
    const backtracks = next.canFail && min !== max && canGiveBack(of, rest);
    const guarded = js`${backtracks ? js`for (; ${enough}; ${at}--)` : js`if (${enough})`} {
      ${next.code}
    }`;
    const code = js`let ${at} = ${address(from)};
      while (${goesOn()}) ${at}++;
      ${backtracks || min > 0 ? guarded : next.code}`;
    return { code, canFail: min > 0 || next.canFail };
  }

  /** Notes where each round of a group ends, and then tries what follows from the last of those back. */
  private rounds({ body, min, max }: Rounds, rest: readonly Element[], progress: Progress): Attempt {
    const { out, locals } = this;
    const ends = out.moduleConstant("ENDS", js`/* @__PURE__ */ new Array<number>()`, "round");
    const [round, label, from, at] = [
      locals.exact("round"),
      locals.exact("rounds"),
      locals.exact("roundStart"),
      locals.exact("at"),
    ];
    const after = (count: number): Code => (progress.lastRound ? js`${progress.lastRound} + ${count + 1}` : js`${count}`);
    const onRound = (reached: Progress): Code => js`${ends}[++${round}] = ${address(reached.at)};
      continue ${label};`;
    const once = new Matcher(out, { ...this.lowered, elements: body }, onRound, locals).attempt(from);
    const next = this.sequence(rest, { ...progress, at: { base: at, offset: 0 }, lastRound: round });
    const goingOn = join([next.code.has(at) && js`const ${at} = ${ends}[${round}]!;`, next.code], "\n");
    const enough = js`${round} >= ${after(min)}`;
    const guarded = js`${next.canFail ? js`for (; ${enough}; ${round}--)` : js`if (${enough})`} {
      ${goingOn}
    }`;
    const canFail = min > 0 || next.canFail;
    const code = js`let ${round} = ${after(0)};
      ${ends}[${round}] = ${address(progress.at)};
      ${label}: while (${max === null ? js`true` : js`${round} < ${after(max)}`}) {
        const ${from} = ${ends}[${round}]!;
        ${once.code}
        break;
      }
      ${canFail ? guarded : goingOn}`;
    const [first] = body;
    if (min === 0 || first?.kind !== "bytes" || first.min === 0) return { code, canFail };
    // A search tries every place, and most fail at once.
    const ifBegun = js`if (${this.test(first.of, address(progress.at))}) {
      ${code}
    }`;
    return { code: ifBegun, canFail };
  }

  private test({ source, bytes: members }: ByteClass, at: Code): Code {
    if (members.length === 1) return js`${bytes}[${at}] === ${this.out.byte(members[0]!)}`;
    if (String.fromCharCode(...members) === "0123456789") return js`${isDigit}(${bytes}[${at}]!)`;
    const ascii = js`/* @__PURE__ */ ${byteSet}(${regExpLiteral(source, this.lowered.classFlags)})`;
    const set = members.includes(0x80) ? js`/* @__PURE__ */ (${ascii}).fill(1, 0x80)` : ascii;
    return js`${this.out.moduleConstant("BYTES", set)}[${bytes}[${at}]!] === 1`;
  }
}

/** False if what follows could never match a character that the repeat gave back. */
function canGiveBack({ bytes: members }: ByteClass, rest: readonly Element[]): boolean {
  const next = rest.find((element) => !("group" in element));
  if (next?.kind === "bytes") return next.min === 0 || next.of.bytes.some((byte) => members.includes(byte));
  return next?.kind !== "end";
}
