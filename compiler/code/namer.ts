import { type Code, HELPER_NAMES, variable } from "./code.js";
import { scatter } from "./scatter.js";

const LONGEST_STEM = 48;

/** Gives out identifiers. The role comes last, so no name is a keyword, whatever the hint. */
export class Namer {
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();
  private readonly outer: Namer | undefined;

  constructor(taken: Iterable<string> = HELPER_NAMES, outer?: Namer) {
    this.taken = new Set(taken);
    this.outer = outer;
  }

  /** For a scope inside this one. Its names are free again after it. */
  inner(): Namer {
    return new Namer([], this);
  }

  /** `camel("Unit Price", "At")` is `unitPriceAt`. */
  camel(hint: string, role: string): Code {
    const words = wordsOf(hint).map((word, index) => (index === 0 ? word : word[0]!.toUpperCase() + word.slice(1)));
    return this.exact(words.join("") + role);
  }

  /** `capitals("Unit Price", "PLACE")` is `UNIT_PRICE_PLACE`. */
  capitals(hint: string, role: string): Code {
    return this.exact(`${wordsOf(hint).join("_").toUpperCase()}_${role}`);
  }

  /** For the compiler's own words only. A taken one gets a number. */
  exact(word: string): Code {
    let name = word;
    for (let count = this.counts.get(word) ?? 1; this.has(name); this.counts.set(word, count)) name = `${word}${++count}`;
    this.taken.add(name);
    return variable(name);
  }

  private has(name: string): boolean {
    return this.taken.has(name) || this.outer?.has(name) === true;
  }
}

function wordsOf(hint: string): string[] {
  const spaced = hint
    .slice(0, LONGEST_STEM)
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/([a-z])([A-Z])/g, "$1 $2");
  const words: string[] = spaced.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  // Hints that differ only in what is lost would be told apart by numbers, which shift when a column is added.
  if (hint.length > LONGEST_STEM || /[^\P{L}a-z]/u.test(spaced.toLowerCase())) words.push(scatter(hint).toString(36).slice(-4));
  return /^[a-z]/.test(words[0] ?? "") ? words : ["the", ...words];
}
