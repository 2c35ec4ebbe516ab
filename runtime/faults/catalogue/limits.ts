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

export function tooManyKeys(user: string): Fault {
  const advice = ["Use a shorter key, or map the input in parts that share no key."];
  return new Fault({ code: "too-many-keys", cause: `the keys that ${user} must remember are over 1 GiB`, advice });
}

export function outOfMemory(): Fault {
  const cause = "one row or row group needs more than 2 GiB of memory";
  return new Fault({ code: "group-too-large", cause, advice: ["Check expand and groupColumn."] });
}

export function withItsGroup(line: number): Fault {
  const advice = ["Mend that row, and map them all again."];
  return new Fault({
    code: "group-rejected",
    cause: `the row on line ${line} is at fault, and this one is in its row group`,
    wanted: String(line),
    advice,
  });
}

export function withItsTwin(line: number): Fault {
  const cause = "an earlier row has the same distinct key, and that one is rejected";
  return new Fault({ code: "group-rejected", cause, wanted: String(line), advice: ["Map both again."] });
}

export function groupUnknown(fault: Fault): Fault {
  return new Fault({
    ...fault,
    advice: [...fault.advice, "The row cannot be set aside, as it is not known which row group would lack it."],
  });
}

export function groupTooLarge(): Fault {
  return new Fault({
    code: "group-too-large",
    cause: "the row group that begins here is over 256 MiB, and all of it must be held back",
    advice: ["Check that groupColumn names the right column."],
  });
}
