import { type Dialect, TOP_LINES } from "../contracts/rows.js";
import { isFilled } from "./shapes.js";
import { NEARBY_LINES, TopLines } from "./top-lines.js";

/** So many rows with text are enough to find a table's start. */
export const TOP_ROWS = TOP_LINES + NEARBY_LINES + 1;

/** Cells that were never split have no marks. */
const NO_DIALECT: Dialect = { delimiter: "", quote: "" };

export interface TopRow {
  readonly texts: readonly string[];
  readonly line: number;
  /** How many lines right above it gave no row. */
  readonly gap: number;
}

/** The top lines of an input that comes as cells. A line's offset is its number. */
export class TopCells extends TopLines {
  private readonly rows: Iterator<TopRow>;
  private readonly width: number;

  /** In a grid all rows are equally wide, as they would be in a CSV file of it. */
  constructor(rows: readonly TopRow[], isGrid: boolean) {
    super(NO_DIALECT);
    this.rows = rows.values();
    this.width = isGrid ? rows.reduce((widest, { texts }) => Math.max(widest, texts.length), 0) : 0;
  }

  protected readNext(): boolean {
    const next = this.rows.next();
    if (next.done) return false;
    const { texts, line, gap } = next.value;
    const cells = [...texts, ...new Array<string>(Math.max(0, this.width - texts.length)).fill("")];
    this.addEmpty(gap);
    if (texts.some(isFilled)) this.add({ offset: line, dialect: NO_DIALECT, cells, isSound: true, isOpen: false });
    else this.addEmpty(1);
    return true;
  }
}
