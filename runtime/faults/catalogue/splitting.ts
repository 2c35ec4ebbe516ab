// What can go wrong when rows are shared among files.

import { show } from "../../base/show.js";
import { ANY_VALUE, Fault } from "../fault.js";
import { unwritable } from "./system.js";

export function nameTooLong(value: string, mostBytes: number): Fault {
  const cause = `${show(value)} would make a file's name longer than ${mostBytes} bytes`;
  return new Fault({ code: "unwritable-value", value, cause, advice: ["Shorten it in the mapping, as with substring."] });
}

export function namesClash(first: string, second: string): Fault {
  const difference = first.normalize() === second.normalize() ? "Unicode form" : "case";
  const cause = `${show(first)} and ${show(second)} differ only in ${difference}, so on many disks their files would be one`;
  return new Fault({ code: "cannot-write", cause, advice: ["Make them the same in the mapping, as with slugify."] });
}

export function tooManyFiles(most: number, isByColumn: boolean): Fault {
  const advice = isByColumn
    ? { set: { splitBy: ANY_VALUE }, purpose: "with a column that has fewer values" }
    : { set: { splitRows: ANY_VALUE }, purpose: "with more rows" };
  return unwritable(`there would be more than ${most} files`, advice);
}

export function noFiles(): Fault {
  return new Fault({ code: "detected", cause: "no row was written, so there is no file" });
}

export function earlierFileLeft(): Fault {
  const advice = ["If an earlier run wrote it, remove it and those after it."];
  return new Fault({ code: "detected", cause: "this file follows the last one of this run, and is left as it was", advice });
}

export function totalsAcrossFiles(): Fault {
  return new Fault({
    code: "split-totals",
    cause:
      "the layout ends each file with values of its last row, but running values and aggregates do not start again with each file",
    advice: ["Count with written. For a total of each file, make each file a row group, and move the trailer to afterGroup."],
  });
}
