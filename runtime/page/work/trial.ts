// Rows that are not in the file are put through the mapping, to learn what it would make of them.

import type { Mapping } from "../../api/mapping.js";
import { Examiner } from "../../check/examiner.js";
import type { JobOptions } from "../../contracts/row-state.js";
import { type Header, NO_FLAGS } from "../../contracts/rows.js";
import { CsvmapError } from "../../faults/error.js";
import { Job } from "../../job/job.js";
import { setCell } from "../../memory/heap.js";
import { fromText } from "../../memory/text.js";
import { noOutputs } from "./outputs.js";

/** Gives each row's faults, as the positions of the cells that they come from. */
export type Trial = (rows: readonly (readonly string[])[]) => (number | undefined)[][];

/** These come from the other rows of the trial. */
const NOT_ITS_OWN = ["not-unique", "group-rejected"];

export function trialOf({ program, host }: Mapping, options: JobOptions, header: Header): Trial {
  return (rows) => {
    const faults = rows.map((): (number | undefined)[] => []);
    const examiner = new Examiner(program);
    const { later } = examiner.program;
    const job = new Job({
      program: { ...examiner.program, ...(later && { later: { ...later, reject() {} } }) },
      host,
      options,
      targets: noOutputs(program),
      listener: { warn() {}, reject: examiner.reject },
    });
    const { heap } = job.state;
    try {
      job.sink.begin(header);
      for (const [index, cells] of rows.entries()) {
        const row = heap.spans(cells.length);
        for (const [position, cell] of cells.entries()) setCell(heap, row + 2 * position, fromText(heap, cell));
        job.sink.row(row, index + 1, NO_FLAGS);
        job.sink.flush();
      }
      job.finish();
    } catch (error) {
      // Made-up rows may end a run. The rest are then judged by their looks alone.
      if (!(error instanceof CsvmapError)) throw error;
    }
    for (const { line, issues } of examiner.takeBadRows())
      faults[line - 1] = issues.filter(({ code }) => !NOT_ITS_OWN.includes(code)).map(({ position }) => position);
    return faults;
  };
}
