import type { AST } from "@eslint-community/regexpp";
import { encode } from "../../runtime/base/bytes.js";
import { byteSet } from "../../runtime/values/regexp.js";
import type { Element, Lowered } from "../language/pattern.js";

/** Each way through the choices gets code of its own. */
const MOST_PATHS = 16;
const MOST_ELEMENTS = 48;
const UNSUPPORTED = {};

export function leastLength(elements: readonly Element[]): number {
  return elements.reduce(
    (sum, element) =>
      sum +
      (element.kind === "bytes" ? element.min : element.kind === "choice" ? Math.min(...element.options.map(leastLength)) : 0),
    0,
  );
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

class Lowering {
  needsAscii: boolean;
  size = 0;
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
    this.size++;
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
    const once = this.element(element);
    // An optional group that can match nothing follows rules of its own.
    if (min !== 0 || max !== 1 || leastLength(once) === 0) throw UNSUPPORTED;
    return [{ kind: "choice", options: greedy ? [once, []] : [[], once] }];
  }

  /** Asks RegExp which bytes match, so the meaning of classes and flags is not written twice. */
  private repeat(node: AST.Character | AST.CharacterSet | AST.CharacterClass, min: number, max: number, isLazy: boolean): Element {
    if (node.type === "Character" && node.value > 0xffff) throw UNSUPPORTED;
    if (!staysInAscii(node)) this.needsAscii = true;
    const source = node.type !== "Character" || /^\w$/.test(node.raw) ? node.raw : `\\u${node.value.toString(16).padStart(4, "0")}`;
    const bytes = [...byteSet(new RegExp(source, this.classFlags))].flatMap((isIn, byte) => (isIn ? byte : []));
    return { kind: "bytes", of: { source, bytes }, min, max: Number.isFinite(max) ? max : null, isLazy };
  }
}

/** Nothing if the pattern needs more than classes, repeats of them, groups, choices and anchors. */
export function lower(pattern: AST.Pattern, flags: string): Lowered | undefined {
  if (/[vy]/.test(flags)) return undefined;
  const lowering = new Lowering(flags);
  try {
    const elements = lowering.alternatives(pattern.alternatives);
    if (lowering.size > MOST_ELEMENTS || pathCount(elements) > MOST_PATHS) return undefined;
    return { elements, classFlags: lowering.classFlags, needsAscii: lowering.needsAscii || leastLength(elements) === 0 };
  } catch (error) {
    if (error === UNSUPPORTED) return undefined;
    throw error;
  }
}
