import { show } from "../../runtime/base/show.js";
import { copyFilter } from "../../runtime/bind/layout.js";
import type { WrittenFormat } from "../../runtime/values/decimal.js";
import { numberSample } from "../../runtime/values/number-advice.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import type { Cells, Origin } from "./values.js";

/** A `number` transformer. */
interface Conversion {
  readonly format: WrittenFormat;
  /** The input cells that it reads in every row, if it does. */
  readonly cells: Cells | undefined;
  /** The column that its value started from. */
  readonly column: string | undefined;
  readonly span: Span;
}

/** A formula's operand, a numeric test or an aggregate, which has no format of its own. */
interface Reading {
  readonly origin: Origin;
  readonly column: string | undefined;
  readonly span: Span;
}

export const cellsKey = (cells: Cells): string => JSON.stringify(cells);

function covers({ cells: own }: Conversion, cells: Cells): boolean {
  if (own === undefined) return false;
  return typeof cells === "string" && typeof own !== "string" ? copyFilter(own)(cells) : cellsKey(own) === cellsKey(cells);
}

/** Lets everything that reads an input column as a number read it as the mapping's own `number` does. */
export class NumberFormats {
  readonly conversions: Conversion[] = [];
  readonly readings: Reading[] = [];

  /** To be called when the whole mapping is analysed. Version 2 infers no format, and only warns. */
  settle(reporter: Reporter, { infers }: { readonly infers: boolean }): Map<string, WrittenFormat> {
    const settled = new Map<string, WrittenFormat>();
    const settleOne = ({ origin: { point, written, cells, unless }, column, span }: Reading): void => {
      const format = cells === undefined || !infers ? undefined : this.agreedFormat(cells);
      if (format) settled.set(cellsKey(cells!), format);
      // A name that the mapping computes, and never reads from the input, is hardly an input column too.
      else if (point === undefined && !written && !(unless && !this.conversions.some((other) => other.column === column)))
        this.warnOfRival(reporter, column, span);
      if (unless) settleOne({ origin: unless.origin, column, span });
    };
    for (const reading of this.readings) settleOne(reading);
    return settled;
  }

  /** The columns that may be read as numbers whose decimal mark is not the point. Undefined stands for any that has no name. */
  get columnsWithOtherPoint(): Set<string | undefined> {
    const others = this.conversions.filter(({ format }) => format.decimal !== ".");
    return new Set([...others, ...(others.length > 0 ? this.readings : [])].map(({ column }) => column));
  }

  /** The one format that the mapping's `number` gives these cells. */
  agreedFormat(cells: Cells): WrittenFormat | undefined {
    const formats = this.conversions.filter((conversion) => covers(conversion, cells)).map(({ format }) => format);
    return new Set(formats.map((format) => JSON.stringify(format))).size === 1 ? formats[0] : undefined;
  }

  /** A number that is grouped by commas cannot be misread as a plain one, so such a format counts only for its own column. */
  private warnOfRival(reporter: Reporter, column: string | undefined, span: Span): void {
    const rival =
      this.conversions.find((other) => other.column === column && (other.format.decimal !== "." || other.format.thousands)) ??
      this.conversions.find(({ format }) => format.decimal !== ".");
    if (!rival) return;
    reporter.report("unsettled-number", span, {
      name: column === undefined ? "the value" : show(column),
      line: reporter.lineName(rival.span, span),
      form: numberSample(rival.format),
    });
  }
}
