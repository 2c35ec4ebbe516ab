import type { AST } from "@eslint-community/regexpp";
import { encode } from "../../runtime/base/bytes.js";
import { byteSet } from "../../runtime/values/regexp.js";
import type { Element, Lowered } from "../language/pattern.js";
import { matchesOneWay } from "./one-way.js";

/** Each way through the choices gets code of its own. */
const MOST_PATHS = 16;
const MOST_ELEMENTS = 48;
const UNSUPPORTED = {};

function leastLengthOf(element: Element): number {
  if (element.kind === "rounds") return element.min * leastLength(element.body);
  return element.kind === "bytes" ? element.min : element.kind === "choice" ? Math.min(...element.options.map(leastLength)) : 0;
}

export function leastLength(elements: readonly Element[]): number {
  return elements.reduce((sum, element) => sum + leastLengthOf(element), 0);
}

function pathCount(elements: readonly Element[]): number {
  return elements.reduce(
    (product, element) =>
      product * (element.kind === "choice" ? element.options.reduce((sum, option) => sum + pathCount(option), 0) : 1),
    1,
  );
}

function staysInAscii(node: AST.Node): boolean {
  if (node.type === "Character") return node.value < 0x80;
  if (node.type === "CharacterClassRange") return node.max.value < 0x80;
  if (node.type === "CharacterSet") return (node.kind === "digit" || node.kind === "word") && !node.negate;
  return node.type === "CharacterClass" && !node.negate && node.elements.every(staysInAscii);
}

const HIGH_BYTES = Array.from({ length: 0x80 }, (_, index) => 0x80 + index);

/**
 * Lets the negated classes take any byte beyond ASCII. That is right for a run that counts nothing, and that must end
 * before an ASCII character or as far on as it can get, so never inside a character. Nothing if one of them is no such run.
 */
function withWideRuns(elements: readonly Element[], negated: ReadonlySet<Element>): Element[] | undefined {
  const endsWell = (next: Element | undefined): boolean =>
    !next ||
    next.kind === "end" ||
    (next.kind === "bytes" && next.min > 0 && !negated.has(next) && next.of.bytes.every((byte) => byte < 0x80));
  let count = 0;
  const widened = elements.map((element, position) => {
    if (element.kind !== "bytes" || !negated.has(element) || element.min > 1 || element.max !== null || element.isLazy)
      return element;
    if (!endsWell(elements.slice(position + 1).find((next) => !("group" in next)))) return element;
    count++;
    return { ...element, of: { ...element.of, bytes: [...element.of.bytes, ...HIGH_BYTES] } };
  });
  // In the middle of a character, `\B` holds.
  return count === negated.size && (count === 0 || !JSON.stringify(elements).includes('"inside"')) ? widened : undefined;
}

class Lowering {
  needsAscii: boolean;
  /** Classes such as `[^,]`, which match every character beyond ASCII. */
  readonly negated = new Set<Element>();
  private size = 0;
  readonly classFlags: string;
  private readonly flags: string;
  private groups = 0;

  constructor(flags: string) {
    this.flags = flags;
    this.classFlags = flags.replace(/[^isu]/g, "");
    // Together these flags let k match the Kelvin sign.
    this.needsAscii = flags.includes("i") && flags.includes("u");
  }

  alternatives(alternatives: readonly AST.Alternative[]): Element[] {
    const options = alternatives.map(({ elements }) => elements.flatMap((element) => this.element(element)));
    return options.length === 1 ? options[0]! : [{ kind: "choice", options }];
  }

  private element(node: AST.Element): Element[] {
    if (++this.size > MOST_ELEMENTS) throw UNSUPPORTED;
    switch (node.type) {
      case "Character":
        if (node.value < 0x80 || node.value >= 0xd800 || this.flags.includes("i")) return [this.repeat(node, 1, 1, false)];
        return [...encode(String.fromCharCode(node.value))].map((byte) => ({
          kind: "bytes",
          of: { source: "", bytes: [byte] },
          min: 1,
          max: 1,
          isLazy: false,
        }));
      case "CharacterSet":
      case "CharacterClass":
        return [this.repeat(node, 1, 1, false)];
      case "Group":
        if (node.modifiers) throw UNSUPPORTED;
        return this.alternatives(node.alternatives);
      case "CapturingGroup": {
        const group = ++this.groups;
        return [{ kind: "open", group }, ...this.alternatives(node.alternatives), { kind: "close", group }];
      }
      case "Quantifier":
        return this.quantifier(node);
      case "Assertion":
        if (node.kind === "word") return [{ kind: node.negate ? "inside" : "boundary" }];
        if ((node.kind === "start" || node.kind === "end") && !this.flags.includes("m")) return [{ kind: node.kind }];
        throw UNSUPPORTED;
      default:
        throw UNSUPPORTED;
    }
  }

  private quantifier({ element, min, max, greedy }: AST.Quantifier): Element[] {
    if (element.type === "Character" || element.type === "CharacterSet" || element.type === "CharacterClass") {
      if (greedy || min === max) return [this.repeat(element, min, max, false)];
      return [...(min > 0 ? [this.repeat(element, min, min, false)] : []), this.repeat(element, 0, max - min, true)];
    }
    const groupsBefore = this.groups;
    const once = this.element(element);
    // A group that comes a fixed number of times is written out. One with captures would have to forget them on each round.
    if (min === max && min > 0 && min <= MOST_ELEMENTS && this.groups === groupsBefore)
      return [once, ...Array.from({ length: min - 1 }, () => this.element(element))].flat();
    if (greedy && max > 1 && leastLength(once) > 0 && pathCount(once) <= MOST_PATHS && matchesOneWay(once))
      return [{ kind: "rounds", body: once, min, max: Number.isFinite(max) ? max : null }];
    // An optional group that can match nothing follows rules of its own.
    if (min !== 0 || max !== 1 || leastLength(once) === 0) throw UNSUPPORTED;
    return [{ kind: "choice", options: greedy ? [once, []] : [[], once] }];
  }

  /** Asks RegExp which bytes match, so the meaning of classes and flags is not written twice. */
  private repeat(node: AST.Character | AST.CharacterSet | AST.CharacterClass, min: number, max: number, isLazy: boolean): Element {
    if (node.type === "Character" && node.value > 0xffff) throw UNSUPPORTED;
    const isNegated = node.type === "CharacterClass" && node.negate && node.elements.every(staysInAscii);
    if (!isNegated && !staysInAscii(node)) this.needsAscii = true;
    const source = node.type !== "Character" || /^\w$/.test(node.raw) ? node.raw : `\\u${node.value.toString(16).padStart(4, "0")}`;
    const bytes = [...byteSet(new RegExp(source, this.classFlags))].flatMap((isIn, byte) => (isIn ? byte : []));
    const element: Element = { kind: "bytes", of: { source, bytes }, min, max: Number.isFinite(max) ? max : null, isLazy };
    if (isNegated) this.negated.add(element);
    return element;
  }
}

/** Nothing if the pattern needs more than classes, repeats of them, groups, choices and anchors. */
export function lower(pattern: AST.Pattern, flags: string): Lowered | undefined {
  if (/[vy]/.test(flags)) return undefined;
  const lowering = new Lowering(flags);
  try {
    const elements = lowering.alternatives(pattern.alternatives);
    if (pathCount(elements) > MOST_PATHS) return undefined;
    const widened = lowering.needsAscii ? undefined : withWideRuns(elements, lowering.negated);
    const { classFlags } = lowering;
    if (!widened || leastLength(elements) === 0) return { elements, classFlags, needsAscii: true };
    return { elements: widened, classFlags, needsAscii: false };
  } catch (error) {
    if (error === UNSUPPORTED) return undefined;
    throw error;
  }
}
