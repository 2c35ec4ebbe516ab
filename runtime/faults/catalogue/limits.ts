// Where a run gives up.

import { ANY_VALUE, Fault } from "../fault.js";

export function tooManyRejects(limit: number, last: Fault): Fault {
  return new Fault({
    ...last,
    code: "too-many-rejects",
    cause: `${last.cause}, and with this row more than the ${limit} allowed are rejected`,
    advice: [...last.advice, { set: { maxRejects: ANY_VALUE }, purpose: "to allow more" }],
  });
}

export function groupTooLarge(): Fault {
  return new Fault({
    code: "group-too-large",
    cause: "the row group that begins here is over 256 MiB, and all of it must be held back",
    advice: ["Check that groupColumn names the right column."],
  });
}
