import fc from "fast-check";

export const textOf = (pieces, maxLength = 12) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((some) => some.join(""));

const AWKWARD = [
  ..."ab Z09,;\t|\"'\\\n\r=-+.#",
  "\r\n",
  "é",
  "ß",
  "€",
  "日",
  "📦",
  "\0",
  "\u00a0",
  "a long run of plain text, past one SIMD block",
];

export const cell = fc.oneof(textOf([..."abc123"]), textOf(AWKWARD));

/** Rows of equal width. */
export const table = fc
  .integer({ min: 1, max: 6 })
  .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 12 }));

export const namesFor = (rows) => rows[0].map((_, position) => `c${position}`);
