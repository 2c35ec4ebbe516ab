import type { Target } from "../../contracts/formats.js";
import { CsvmapError } from "../../faults/error.js";
import type { Fault } from "../../faults/fault.js";
import { feedBytes } from "../../job/feed.js";
import { Job } from "../../job/job.js";
import { cellsOutput, type Sample } from "../../write/cells-output.js";
import type { FileRequest } from "../files/file-request.js";
import { nodeHost } from "../system/host.js";
import { openInput } from "../system/input.js";
import { type Paint, printable, widthOf } from "./terminal.js";

const WIDEST_CELL = 32;
const PREVIEW_ROWS = 10;
const PIECE_BYTES = 256;

const fitCell = (cell: string): string => {
  const characters = [...printable(cell.slice(0, 4 * WIDEST_CELL).replace(/\r\n?|\n/g, "↵"))];
  if (widthOf(characters.join("")) <= WIDEST_CELL) return characters.join("");
  while (widthOf(characters.join("")) >= WIDEST_CELL) characters.pop();
  return `${characters.join("")}…`;
};

export interface Preview extends Sample {
  /** The bad rows, each with the number of good ones above it. */
  readonly bad: { readonly fault: Fault; readonly rowsAbove: number }[];
  /** What has ended the run below these rows. */
  readonly failure?: CsvmapError;
}

/** Columns that do not fit the screen go on in another table below. */
export const formatTable = ({ names, rows, bad }: Preview, screenWidth: number, paint: Paint): string => {
  const lines = [names, ...rows].map((cells) => cells.map(fitCell));
  const widths = names.map((_, column) => Math.max(1, ...lines.map((cells) => widthOf(cells[column]!))));
  lines.splice(
    1,
    0,
    widths.map((width) => "─".repeat(width)),
  );
  const bands: number[][] = [];
  let used = 0;
  widths.forEach((width, column) => {
    if (column === 0 || used + width > screenWidth) {
      bands.push([]);
      used = 0;
    }
    bands.at(-1)!.push(column);
    used += width + 2;
  });
  const format = (band: readonly number[], cells: readonly string[], line: number): string => {
    const text = band
      .map((column) => cells[column] + " ".repeat(widths[column]! - widthOf(cells[column]!)))
      .join("  ")
      .trimEnd();
    return `${line < 2 ? paint(line === 0 ? "strong" : "faint", text) : text}\n`;
  };
  const marksBelow = (line: number): string[] =>
    bad
      .filter(({ rowsAbove }) => Math.min(rowsAbove, rows.length) === line - 1)
      .map(({ fault }) => `${paint("error", `✗ line ${fault.place.line}: ${fault.code}`)}\n`);
  return bands.map((band) => lines.flatMap((cells, line) => [format(band, cells, line), ...marksBelow(line)]).join("")).join("\n");
};

/** Maps only as far as the preview needs. */
export const sampleRows = async (request: FileRequest, group: string | undefined): Promise<Preview> => {
  const { program, inputs, options, listener, fetchRules = {} } = request;
  const sample: Preview = { names: [], rows: [], bad: [] };
  const isFull = (): boolean => Math.max(sample.rows.length, sample.bad.length) >= PREVIEW_ROWS;
  const reject = (fault: Fault): void => {
    const rowsAbove = job.counts.written;
    if (rowsAbove < PREVIEW_ROWS && !isFull()) sample.bad.push({ fault, rowsAbove });
  };
  const target: Target = { group, open: (heap) => cellsOutput(heap, sample, PREVIEW_ROWS) };
  const job: Job = new Job({ program, host: nodeHost, options, targets: [target], listener: { ...listener, reject } });
  for (const location of inputs) {
    const { name, charset, chunks, slices, close } = await openInput(location, fetchRules);
    try {
      for await (const _step of feedBytes(job, job.reader(name, { declared: charset }), {
        name,
        chunks,
        slices,
        pieceBytes: PIECE_BYTES,
      }))
        if (isFull()) return sample;
    } catch (error) {
      // An error below the last row that is shown is none of the preview's business.
      if (!(error instanceof CsvmapError) || sample.names.length === 0) throw error;
      return isFull() ? sample : { ...sample, failure: error };
    } finally {
      close();
    }
  }
  job.finish();
  return sample;
};
