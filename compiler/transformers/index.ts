import type { AnyTransformer } from "../language/transformer.js";
import { aggregate } from "./aggregate.js";
import { asType } from "./as.js";
import { assert } from "./assert.js";
import { boolean } from "./boolean.js";
import { choose } from "./case.js";
import { chainTransformer } from "./chain.js";
import { column } from "./column.js";
import { constant } from "./constant.js";
import { counter } from "./counter.js";
import { date } from "./date.js";
import { defaultValue } from "./default.js";
import { fallback } from "./fallback.js";
import { fillDown } from "./fill-down.js";
import { formula } from "./formula.js";
import { userFunction } from "./function.js";
import { groupCounter } from "./group-counter.js";
import { joinColumns } from "./join.js";
import { listOfPieces } from "./list.js";
import { lookup } from "./lookup.js";
import { lower } from "./lower.js";
import { multipartString } from "./multipart-string.js";
import { nullable } from "./nullable.js";
import { number } from "./number.js";
import { oncePerGroup } from "./once-per-group.js";
import { print } from "./print.js";
import { random } from "./random.js";
import { randomDelay } from "./random-delay.js";
import { regexp } from "./regexp.js";
import { replace } from "./replace.js";
import { required } from "./required.js";
import { slugify } from "./slugify.js";
import { split } from "./split.js";
import { substring } from "./substring.js";
import { template } from "./template.js";
import { titleCase } from "./title-case.js";
import { trim } from "./trim.js";
import { unique } from "./unique.js";
import { upper } from "./upper.js";

/** By what they are for, as the reference page has them. */
export const TRANSFORMER_GROUPS = {
  Values: [constant, column, template, joinColumns, multipartString, formula, lookup],
  Text: [trim, upper, lower, titleCase, slugify, substring, split, replace, regexp, listOfPieces],
  Types: [number, date, boolean, asType, nullable],
  Choices: [defaultValue, choose, fallback, chainTransformer],
  Checks: [required, assert, unique],
  "Other rows": [counter, groupCounter, fillDown, aggregate, oncePerGroup],
  Tools: [userFunction, random, print, randomDelay],
};

export const TRANSFORMERS = Object.values(TRANSFORMER_GROUPS).flat();

const BY_TYPE = new Map<string, AnyTransformer>(TRANSFORMERS.map((transformer) => [transformer.type, transformer]));

export function findTransformer(type: string): AnyTransformer | undefined {
  return BY_TYPE.get(type);
}
