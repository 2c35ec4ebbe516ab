// What can go wrong in sorting, in later stages and in layouts.

import { show, showList } from "../../base/show.js";
import { Fault } from "../fault.js";
import { badValue } from "./cells.js";

export function tooMuchHeld(): Fault {
  return new Fault({
    code: "too-much-held",
    cause: "the rows that sort and groupBy must hold in memory are over 1 GiB",
    advice: [
      "Filter more of them out, or sort the file first with a tool that can use the disk, such as DuckDB, and then use groupColumn.",
    ],
  });
}

export function inLaterStage(fault: Fault): Fault {
  const advice = "A later stage cannot reject a row. To have such rows set aside, move this check to the first stage.";
  return new Fault({ ...fault, advice: [...fault.advice, advice] });
}

export function helperIsCopied(): Fault {
  return new Fault({
    code: "repeated-column",
    cause: "this is both a copied column and an entry of let, and a later stage or a layout reads it",
    advice: ["Give the entry another name, or leave the column out with excludeCols."],
  });
}

export function notInLayout(names: readonly string[]): Fault {
  return new Fault({
    code: "unknown-column",
    cause: "the layout reads this, but there is no such column",
    advice: [`There are ${showList(names)}.`],
  });
}

export function lineEndInLayout(value: string): Fault {
  const advice = "Replace it in the column, or give the layout an escape.";
  return badValue("unwritable-value", value, "holds a line end, which would add a line to the layout", advice);
}

export function notForXml(value: string, character: string): Fault {
  return badValue("unwritable-value", value, `holds ${show(character)}, which XML cannot hold`, "Replace it in the column.");
}
