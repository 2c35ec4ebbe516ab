import { contribution } from "./aggregates.js";
import { Cells } from "./cells.js";
import { rowMeets } from "./conditions.js";
import { expansion } from "./expand.js";
import { aggregatesOf, nameRules, stepsOf } from "./steps.js";
import { attempt, fail, isBlank } from "./values.js";

const STARTS_GROUP = {
  constant: (key, before) => key.some((value, at) => value !== before[at]),
  filled: ([value]) => !isBlank(value),
  asc: ([value], [before]) => Number.parseInt(value, 10) < Number.parseInt(before, 10),
  desc: ([value], [before]) => Number.parseInt(value, 10) > Number.parseInt(before, 10),
};

const mentions = (mapping, word) => JSON.stringify(mapping).includes(word);
const rejectsGroups = (mapping) => mapping.groupColumn?.write === "first" || mentions(mapping, '"aggregate"');
const holdsGroups = (mapping) => rejectsGroups(mapping) || mentions(mapping, "groupRows");

class Stop {
  constructor(readonly error) {}
}

/** A *record* is a row of the input. `expand` makes *rows* of it, which are written or rejected together. */
class Run {
  written = [];
  rejected = [];
  counts = { read: 0, written: 0, rejected: 0, filtered: 0, skipped: 0 };
  waiting = [];
  /** Records that are to be admitted again, since they were dropped only as repeats of a rejected one. */
  again = [];
  keyOwners = new Map();

  constructor(mapping, header, options) {
    const { header: expandedHeader, rowsOf } = expansion(mapping.expand, header);
    const { steps, columns } = stepsOf(mapping, expandedHeader);
    Object.assign(this, { mapping, header, options, rowsOf, steps, columns, rules: nameRules(steps, expandedHeader) });
    Object.assign(this, { holdsGroups: holdsGroups(mapping), rejectsGroups: rejectsGroups(mapping) });
    if (mapping.expand) this.counts.expanded = 0;
  }

  read(texts, line) {
    this.counts.read++;
    if (texts.every(isBlank)) {
      this.counts.skipped++;
      return;
    }
    const record = { line, rows: [], error: undefined };
    const surplus = texts.length - this.header.length;
    if (surplus > 0 || (surplus < 0 && this.mapping.input?.shortRows === "error")) this.admitMalformed(record, texts);
    else this.admit(record, this.linked(this.makeRows(record, texts)));
    this.wait(record);
    this.admitAgain();
  }

  wait(record) {
    if (!record.isWithdrawn) this.waiting.push(record);
    if (!this.holdsGroups || !this.mapping.groupColumn || !this.group) this.settleWaiting();
  }

  admitAgain() {
    while (this.again.length > 0) {
      const { line, made } = this.again.shift();
      const record = { line, rows: [], error: undefined };
      this.admit(
        record,
        made.map((row) => Object.assign(row, { group: undefined, repeats: undefined })),
      );
      this.wait(record);
    }
  }

  finish() {
    while (this.waiting.length > 0) {
      this.settleWaiting();
      this.admitAgain();
    }
  }

  makeRows({ line }, texts) {
    const given = Object.fromEntries(this.header.map((name, at) => [name, texts[at]]));
    return this.rowsOf(given).map((cells) => ({ cells, line, contributions: new Map(), fillings: new Map() }));
  }

  /** Tells each row of the one above it, for `fillDown`. */
  linked(rows) {
    for (const row of rows) [row.above, this.lastRow] = [this.lastRow, row];
    return rows;
  }

  admit(record, made) {
    record.made = made;
    if (!this.mapping.groupColumn) this.group = undefined;
    for (const row of made) {
      if (record.isWithdrawn || (record.error && !this.rejectsGroups)) continue;
      attempt(
        () => this.select(row, record),
        (code) => this.loseGroupKey(record, code, [row]),
      );
    }
  }

  admitMalformed(record, texts) {
    const rows = this.linked(this.makeRows(record, texts));
    const countedFromEnd = this.makeRows(record, texts.slice(-this.header.length));
    this.loseGroupKey(record, texts.length > this.header.length ? "long-row" : "short-row", [...rows, ...countedFromEnd]);
  }

  /** For a record that fails before it has joined a group. If it may be the first of a `filled` one, the others are lost too. */
  loseGroupKey(record, code, rows) {
    const { groupColumn } = this.mapping;
    if (this.rejectsGroups && (groupColumn || !this.options.collectsRejects)) throw new Stop({ line: record.line, code });
    record.error ??= code;
    record.isRejected = true;
    const hasFilledKey = () => rows.some((row) => STARTS_GROUP.filled(this.keyOf(row)));
    if (groupColumn?.type === "filled") this.isHeadless ||= attempt(hasFilledKey, () => true);
  }

  /** Where an error rejects the whole group, its row goes on to find that group. */
  deferringErrors(record, work) {
    if (!this.rejectsGroups || !this.options.collectsRejects) return work();
    return attempt(work, (code) => {
      record.error ??= code;
      return true;
    });
  }

  stageScope(row) {
    return new Cells(row, this.rules).scope(this.rules.inRowStage);
  }

  keyOf(row, names = this.mapping.groupColumn.cols ?? [this.mapping.groupColumn.col]) {
    return names.map((name) => this.stageScope(row).read(name) ?? "");
  }

  select(row, record) {
    const { filter, distinct } = this.mapping;
    const passes = () => (!filter || rowMeets(filter, this.stageScope(row))) && (!distinct || this.claimKey(row, record));
    const isKept = this.deferringErrors(record, passes);
    if (isKept) this.joinGroup(row, record);
    if (record.isWithdrawn) return;
    record.rows.push(row);
    if (isKept) this.deferringErrors(record, () => this.contribute(row));
  }

  claimKey(row, record) {
    const key = JSON.stringify(this.keyOf(row, this.mapping.distinct));
    const owner = this.keyOwners.get(key);
    if (owner && !owner.isRejected && !owner.isWithdrawn) {
      const wouldStartGroup = () => this.mapping.groupColumn && (this.startsGroup(this.keyOf(row)) || this.isHeadless);
      row.repeatedIn ??= this.group;
      if (this.holdsGroups && !owner.isWritten) row.repeats ??= attempt(wouldStartGroup, () => true) ? "stray" : "member";
      return false;
    }
    this.keyOwners.set(key, record);
    return true;
  }

  startsGroup(key) {
    return STARTS_GROUP[this.mapping.groupColumn.type ?? "constant"](key, this.lastKey ?? []);
  }

  joinGroup(row, record) {
    const { groupColumn } = this.mapping;
    const key = groupColumn && this.keyOf(row);
    const startsGroup = groupColumn && this.startsGroup(key);
    const keyBefore = this.lastKey;
    this.lastKey = key;
    if (startsGroup) this.isHeadless = false;
    if (this.isHeadless) fail("group-rejected");
    if (startsGroup || !this.group) {
      // A record with rows in two groups ties them together.
      if (this.waiting.length > 0 && !record.rows.some(({ group }) => group)) {
        // What this record repeats may be rejected now, and the strays come before it. So it is admitted again.
        const strays = this.settleWaiting();
        this.again.splice(strays, 0, Object.assign(record, { isWithdrawn: true }));
        this.group = undefined;
        this.lastKey = keyBefore;
        return;
      }
      this.group = { rows: [], totals: new Map() };
    }
    row.group = this.group;
    row.group.rows.push(row);
  }

  contribute(row) {
    const cells = new Cells(row, this.rules, { checks: !this.options.disableAsserts });
    for (const step of this.steps) {
      const scope = cells.scope((name) => this.rules.inAggregate(name, step));
      for (const aggregate of aggregatesOf(step)) row.contributions.set(aggregate, contribution(aggregate, scope));
    }
  }

  settleWaiting() {
    const records = this.waiting.splice(0);
    this.strays = [];
    for (const together of this.rejectsGroups ? [records] : records.map((record) => [record])) this.settle(together);
    if (this.strays.length > 0) this.group = undefined;
    this.again.unshift(...this.strays);
    return this.strays.length;
  }

  /** Only a key names a row's group whatever came before, so only then can a stray find its own group later. */
  isStray({ rows, error }) {
    const isKeyed = (this.mapping.groupColumn?.type ?? "constant") === "constant";
    return isKeyed && !error && !rows.some(({ group }) => group) && rows.some(({ repeats }) => repeats === "stray");
  }

  /** Where rows are rejected one by one, a repeat of a rejected row takes its place. */
  takePlaces(record) {
    const freed = record.rows.filter((row) => row.repeats && this.claimKey(row, record));
    if (freed.length > 0 && this.isStray(record)) return Object.assign(record, { isWithdrawn: true });
    for (const row of freed) if (row.repeats === "member") row.group = row.repeatedIn;
    record.lostRow = freed.find(({ repeats }) => repeats === "stray");
  }

  /** Writes all of these records, or none. */
  settle(records) {
    if (!this.rejectsGroups && this.takePlaces(records[0])) return this.strays.push(records[0]);
    const writtenBefore = this.written.length;
    const hasFailed = records.some((record) => {
      attempt(
        () => this.write(record),
        (code) => Object.assign(record, { error: code }),
      );
      return record.error;
    });
    if (hasFailed) this.written.length = writtenBefore;
    for (const record of records) {
      if (hasFailed && this.isStray(record)) this.strays.push(record);
      else if (record.error || (hasFailed && record.rows.some(({ group, repeats }) => group || repeats))) this.reject(record);
      else this.count(record);
    }
  }

  isWritten(row) {
    return row.group && (this.mapping.groupColumn?.write !== "first" || row.group.rows[0] === row);
  }

  write(record) {
    for (const row of record.rows) {
      if (row === record.lostRow) fail("group-rejected");
      if (!this.isWritten(row)) continue;
      const cells = new Cells(row, this.rules, { checks: !this.options.disableAsserts, written: this.written });
      for (const step of this.steps) cells.of(step);
      this.written.push(cells);
    }
  }

  count(record) {
    const { rows } = Object.assign(record, { isWritten: true });
    for (const row of rows) this.counts[this.isWritten(row) ? "written" : "filtered"]++;
    if (this.mapping.expand) this.counts.expanded += rows.length - 1;
  }

  reject(record) {
    const error = { line: record.line, code: record.error ?? "group-rejected" };
    if (!this.options.collectsRejects && record.error) throw new Stop(error);
    record.isRejected = true;
    this.rejected.push(error);
    this.counts.rejected++;
  }

  result() {
    const { columns, rejected, counts } = this;
    const writers = columns.map((name) => this.steps.findLast((step) => step.name === name && step.form !== "let"));
    return { columns, written: this.written.map((cells) => writers.map((step) => cells.of(step) ?? "")), rejected, counts };
  }
}

/**
 * Maps rows of cells, of which the first is the header.
 * Gives `{ columns, written, rejected, counts }`, or `{ error }` if a row stops the run.
 */
export function interpret(mapping, [header, ...rows], { collectsRejects = false, disableAsserts = false } = {}) {
  const run = new Run(mapping, header, { collectsRejects, disableAsserts });
  try {
    for (const [index, texts] of rows.entries()) run.read(texts, index + 2);
    run.finish();
    return run.result();
  } catch (stop) {
    if (stop instanceof Stop) return { error: stop.error };
    throw stop;
  }
}
