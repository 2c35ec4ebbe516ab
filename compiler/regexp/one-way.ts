// A group that can match in only one way from any place is repeated without going back into its rounds.

import type { Element } from "../language/pattern.js";

type Bytes = Extract<Element, { kind: "bytes" }>;

const areApart = (one: Bytes, other: Bytes): boolean => !one.of.bytes.some((byte) => other.of.bytes.includes(byte));
const isSingle = (element: Element | undefined): element is Bytes =>
  element?.kind === "bytes" && element.min === 1 && element.max === 1;

/** Whether no text starts with both. */
function exclude([one, ...ones]: readonly Element[], [other, ...others]: readonly Element[]): boolean {
  return isSingle(one) && isSingle(other) && (areApart(one, other) || exclude(ones, others));
}

export function matchesOneWay(elements: readonly Element[]): boolean {
  return elements.every((element, position) => {
    const next = elements[position + 1];
    if (element.kind === "bytes")
      return element.min === element.max || (next?.kind === "bytes" && next.min > 0 && areApart(element, next));
    if (element.kind !== "choice") return false;
    return element.options.every(
      (option, index, all) => matchesOneWay(option) && all.slice(0, index).every((other) => exclude(option, other)),
    );
  });
}
