import type { Target } from "../../contracts/formats.js";
import { CsvmapError } from "../../faults/error.js";
import { feedBytes } from "../../job/feed.js";
import { Job } from "../../job/job.js";
import { cellsOutput, type Sample } from "../../write/cells-output.js";
import type { FileRequest } from "../files/run-files.js";
import { nodeHost } from "../system/host.js";
import { openInput } from "../system/input.js";
import { type Paint, printable } from "./terminal.js";

const WIDEST_CELL = 32;
const PREVIEW_ROWS = 10;
const PIECE_BYTES = 256;

const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

const characterWidth = (character: string): number => (/[\p{M}\p{Cf}]/u.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1);
const widthOf = (text: string): number => [...text].reduce((width, character) => width + characterWidth(character), 0);

const fitCell = (cell: string): string => {
  const characters = [...printable(cell.slice(0, 4 * WIDEST_CELL).replace(/\r\n?|\n/g, "↵"))];
  if (widthOf(characters.join("")) <= WIDEST_CELL) return characters.join("");
  while (widthOf(characters.join("")) >= WIDEST_CELL) characters.pop();
  return `${characters.join("")}…`;
};

/** Columns that do not fit the screen go on in another table below. */
export const formatTable = ({ names, rows }: Sample, screenWidth: number, paint: Paint): string => {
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
  return bands.map((band) => lines.map((cells, line) => format(band, cells, line)).join("")).join("\n");
};

/** Maps only as far as the preview needs. */
export const sampleRows = async (request: FileRequest, group: string | undefined): Promise<Sample> => {
  const { program, inputs, options, listener, fetchRules = {} } = request;
  const sample: Sample = { names: [], rows: [] };
  const isFull = (): boolean => sample.rows.length >= PREVIEW_ROWS;
  const target: Target = { group, open: (heap) => cellsOutput(heap, sample, PREVIEW_ROWS) };
  const job = new Job({ program, host: nodeHost, options, targets: [target], listener });
  for (const location of inputs) {
    const { name, charset, chunks, close } = await openInput(location, fetchRules);
    try {
      for await (const _step of feedBytes(job, job.reader(name, { declared: charset }), { name, chunks, pieceBytes: PIECE_BYTES }))
        if (isFull()) return sample;
    } catch (error) {
      // A bad row below the last one shown is none of the preview's business.
      if (isFull() && error instanceof CsvmapError) return sample;
      throw error;
    } finally {
      close();
    }
  }
  job.finish();
  return sample;
};
