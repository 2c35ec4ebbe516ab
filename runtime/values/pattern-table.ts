import { once } from "../base/once.js";
import { messageOf } from "../base/show.js";
import { badTablePattern } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";
import { ABSENT, store } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import type { Table } from "./exact-table.js";
import { filledEntries, MISS } from "./lookup-table.js";

function compiled(source: string, flags: string): RegExp {
  try {
    return new RegExp(source, flags);
  } catch (error) {
    throw failure(badTablePattern(source, messageOf(error).split(": ").at(-1)!));
  }
}

function buildPatterns(blocks: readonly string[], flags: string): Table {
  const built = once(() => filledEntries(blocks).map(({ key, value }) => ({ pattern: compiled(key, flags), value })));
  return (heap) => {
    const rules = built();
    // Neighbouring columns of a row ask about the same text.
    let lastText: string | undefined;
    let lastRule: (typeof rules)[number] | undefined;
    return {
      find(key) {
        const text = toText(heap, key);
        if (text !== lastText) [lastText, lastRule] = [text, rules.find(({ pattern }) => pattern.test(text))];
        return !lastRule ? MISS : lastRule.value ? store(heap, lastRule.value) : ABSENT;
      },
    };
  };
}

/** Finds the first row whose key, a regular expression, matches the value. */
export function patternTable(blocks: readonly string[]): Table {
  return buildPatterns(blocks, "");
}

export function caselessPatternTable(blocks: readonly string[]): Table {
  return buildPatterns(blocks, "i");
}
