import { endTableAt, namesBelow, skipComments, takeHeaderBelow, withCommentAdvice } from "../faults/catalogue/layout.js";
import type { Advice } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { areNames, heads, isLikeData } from "./row-shapes.js";
import { isFilled, JUDGED_COLUMNS, shapesOf } from "./shapes.js";
import { type SampledRow, TableWatch } from "./table-watch.js";

/** Up to so many rows above a second header are likelier a title than a table. */
const MOST_TITLE_ROWS = 4;

const filledCount = (cells: readonly string[]): number => cells.filter(isFilled).length;

/** Watches a table, and also for a header further down than the one that was taken. */
export class HeaderWatch extends TableWatch {
  /** A long row may be a comment, the header below a title, or that of a second table. */
  override adviseOnLongRow(row: Value, count: number, line: number): Advice[] {
    const { settings, expected, header } = this.request;
    this.endBatch();
    const cells = this.cellsOf(row, count);
    const labels = [cells[0]!, header.names[0]!, ...(this.footerRows > 0 ? [this.footerLabel] : [])];
    const hasComments =
      !settings.comment && labels.some((label) => /^#(\s|#|$)/.test(label) || (label === cells[0] && label.startsWith("#")));
    const comments = hasComments ? [skipComments("#")] : [];
    const isNames = !cells[0]!.startsWith("#") && cells.every(isFilled) && areNames(cells);
    const isSetApart = this.sample?.at(-1)?.isSetApart === true;
    if (!isNames || (this.footerRows === 0 && !isSetApart)) return comments;
    const label = this.footerRows > 0 && !hasComments && isFilled(this.footerLabel) ? this.footerLabel : cells[0]!;
    const mayBeHeader = this.sample !== undefined && expected.needed.length === 0 && header.lastLine !== undefined;
    const [ending, lower] = [endTableAt(label), mayBeHeader ? [takeHeaderBelow(line - 1)] : []];
    const isTitle =
      this.shapes.rows <= MOST_TITLE_ROWS && !heads(header.names, this.sample?.slice(0, -1).map((some) => some.cells) ?? []);
    return [...comments, ...(isTitle ? [...lower, ending] : [ending, ...lower])];
  }

  /** A title block can be as wide as the table. Then the real header is among the first rows, and it alone heads those below. */
  protected override closeSample(sample: readonly SampledRow[]): void {
    const { settings, expected, header, findings } = this.request;
    super.closeSample(sample);
    if (expected.needed.length > 0 || settings.skipLines !== undefined || header.lastLine === undefined) return;
    const isSparse = filledCount(header.names) < header.names.length || header.names.some((name) => /:( |$)/.test(name));
    const rows = sample.map(({ cells }) => cells);
    const names = header.names.slice(0, JUDGED_COLUMNS);
    for (const [index, { cells, line, isSetApart }] of sample.entries()) {
      const followsTitle = isSetApart || (rows[index - 1] ?? names)[0]!.startsWith("#");
      const leastNames = Math.max(2, filledCount(names) + (followsTitle ? 0 : 1));
      if (!(followsTitle || isSparse) || filledCount(cells) < leastNames) continue;
      const below = rows.slice(index + 1);
      if (!heads(cells, below) || rows.slice(0, index).some((row) => isLikeData(row, below))) continue;
      findings.tell(withCommentAdvice(namesBelow(line, header.line), names[0]!).at({ line }));
      this.useShapes(shapesOf(below));
      findings.seen.footerRows = 0;
      return;
    }
  }
}
