import { total } from "./aggregates.js";
import { runChain } from "./transformers.js";
import { attempt, isBlank, remembered } from "./values.js";

/**
 * The columns that the mapping makes of one row, each worked out when it is first read.
 * Only a row that is being written has `written`, the `Cells` of the rows before it.
 */
export class Cells {
  values = new Map();
  uniqueValues = new Map();

  constructor(row, rules, { checks = false, written = undefined } = {}) {
    Object.assign(this, { row, rules, checks, written });
    const beforeInGroup = written?.at(-1)?.row.group === row.group ? written?.at(-1) : undefined;
    this.onceResults = new Map(beforeInGroup?.onceResults);
    this.place = written && {
      index: written.length,
      groupFirstIndex: beforeInGroup?.place.groupFirstIndex ?? written.length,
      groupRows: row.group.rows.length,
    };
  }

  of(step) {
    return remembered(this.values, step, () => {
      // What a step names is worked out before it, even if it takes a branch that does not read it.
      for (const named of this.rules.namedBy(step)) this.of(named);
      return this.upTo(step, step.chain.length);
    });
  }

  /** A step's value after the first `count` of its transformers. */
  upTo(step, count) {
    if (count === 0) return step.from && this.scope((name) => this.rules.atStart(name, step)).read(step.from);
    return runChain(this.upTo(step, count - 1), [step.chain[count - 1]], this.transformerScope(step, count - 1));
  }

  /** What names mean under one of the rules. */
  scope(stepCalled) {
    const { row, rules, place } = this;
    const given = (name) => (name in row.cells ? row.cells[name] : String({ ...place, inputLine: row.line }[name]));
    return {
      read: (name) => (stepCalled(name) ? this.of(stepCalled(name)) : given(name)),
      formatOf: (name) => (name && !stepCalled(name) ? rules.formatOf(name) : undefined),
    };
  }

  transformerScope(step, position) {
    return {
      ...this.scope((name) => this.rules.inTransformer(name, step)),
      checks: this.checks,
      place: this.place,
      claim: (value) => this.claim(step, value),
      once: (name, work) => remembered(this.onceResults, name, work),
      filledAbove: () => this.filledAbove(step, position),
      aggregate: (keys) => this.aggregate(keys),
    };
  }

  claim(step, value) {
    this.uniqueValues.set(step, value);
    return !this.written?.some((other) => other.uniqueValues.get(step) === value);
  }

  aggregate(keys) {
    const { rows, totals } = this.row.group;
    const contributions = () => rows.map((row) => row.contributions.get(keys));
    return remembered(totals, keys, () => total(keys, contributions()));
  }

  /** The last value that was not blank where this `fillDown` stands, whatever became of its row. */
  filledAbove(step, position) {
    for (let row = this.row.above; row; row = row.above) {
      const work = () => new Cells(row, this.rules).upTo(step, position);
      const value = remembered(row.fillings, step, () => attempt(work, () => undefined));
      if (!isBlank(value)) return value;
    }
    return undefined;
  }
}
