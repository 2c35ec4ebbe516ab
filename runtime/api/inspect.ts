import { abortable } from "../base/waiting.js";
import { inputsOf, matchHeaders } from "../check/matches.js";
import type { InputReader } from "../contracts/formats.js";
import { findGroup } from "../contracts/groups.js";
import type { Program, RowStages } from "../contracts/program.js";
import type { Header } from "../contracts/rows.js";
import { faultOf } from "../faults/error.js";
import type { Fault } from "../faults/fault.js";
import { Job } from "../job/job.js";
import type { Heap, Value } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import type { Inspection } from "../public-types.js";
import { type AnyRunOptions, type Mapping, toWarning } from "./mapping.js";
import { openSource } from "./sources.js";

const MOST_ROWS = 20;
const PIECE_BYTES = 1 << 14;

/** Takes the place of a program's stages, and keeps the rows as they were read. */
class Sample implements RowStages {
  header: Header | undefined;
  reader: InputReader | undefined;
  readonly rows: string[][] = [];
  readonly lines: number[] = [];
  heap!: Heap;

  begin(header: Header): void {
    this.header = header;
  }

  row(row: Value, line: number): void {
    this.malformed(row, this.header!.names.length, line);
  }

  malformed(row: Value, count: number, line: number): void {
    this.rows.push(rowTexts(this.heap, row, count));
    this.lines.push(line);
  }

  startsGroup(): undefined {}
  resume(): void {}
  writeRecords(): void {}
  flush(): void {}
  finish(): void {}
}

/** It reads as the program does, but maps nothing, and so needs no parameters or tables. */
function onlyReading({ defaults, manners, formats, columns, rows }: Program, sample: Sample): Program {
  return {
    defaults,
    manners,
    columns,
    formats: { ...formats, read: (request) => (sample.reader = formats.read(request)) },
    rows: { ...rows, waits: false, stages: { lead: () => sample } },
    lookups: { swappable: [], bytes: 0 },
  };
}

const isAboutGuess = ({ code, advice }: Fault): boolean =>
  code !== "bad-encoding" && advice.some((some) => typeof some !== "string" && "input.encoding" in some.set);

export async function toInspection<Name extends string>(
  { program, host }: Mapping,
  given: unknown,
  { input, group, signal }: Pick<AnyRunOptions, "input" | "group" | "signal"> = {},
): Promise<Inspection<Name>> {
  const source = openSource(given);
  const sample = new Sample();
  const faults: Fault[] = [];
  const warn = (fault: Fault): void => void faults.push(fault);
  try {
    signal?.throwIfAborted();
    const maxRows = Math.min(MOST_ROWS, input?.maxRows ?? program.defaults.input.maxRows ?? MOST_ROWS);
    const job = new Job({
      program: onlyReading(program, sample),
      host,
      options: { input: { ...input, maxRows }, signal },
      targets: [{ group, open: () => ({ bind: () => [], write() {} }) }],
      listener: { warn },
    });
    sample.heap = job.state.heap;
    const feed = source.feed(job, PIECE_BYTES);
    try {
      while (!(await abortable(feed.next(), signal)).done);
    } catch (error) {
      // What is wrong below the header is for a run to refuse.
      if (!sample.header || !faultOf(error)) throw error;
      warn(faultOf(error)!);
    }
    job.state.heap.release();
    const { settings } = job;
    const { rows, lines, reader } = sample;
    const header = sample.header!;
    const { dialect, sheet, sheets, line, names } = header;
    const inputs = inputsOf(program.columns.groups, settings);
    const matched = matchHeaders({ inputs, group: findGroup(program, group), header, settings, warn });
    return {
      encoding: dialect && reader?.encoding,
      isEncodingGuessed: faults.some(isAboutGuess),
      delimiter: dialect?.delimiter,
      sheet,
      sheets,
      headerLine: line,
      headers: [...names],
      rows,
      lines,
      warnings: faults.map(toWarning),
      ...matched,
    } as Inspection<Name>;
  } finally {
    source.close();
  }
}
