// Values that run on from one written row to the next. A rejected row leaves no trace in them.

import type { Undoable } from "../contracts/journal.js";
import type { RowState } from "../contracts/row-state.js";
import { ABSENT, type Held, type Value } from "../memory/heap.js";
import { isBlank } from "../memory/text.js";
import { Exact } from "./exact.js";
import type { Figure } from "./figures.js";
import { fromInteger } from "./integer.js";
import { KeySet } from "./key-set.js";

/** Its `take` hears of every row. Rows are rejected only back to the last commit, so one copy of how it was then is enough. */
abstract class Running implements Undoable {
  protected readonly state: RowState;
  /** The current row is the first of its group that it hears of. Under `rows`, it may not hear of all. */
  protected startsGroup = false;
  private group = -1;
  private savedGroup = -1;
  private savedAt = -1;

  constructor(state: RowState) {
    this.state = state;
  }

  undo(): void {
    this.savedAt = -1;
    this.group = this.savedGroup;
    this.restore();
  }

  protected beginRow(): void {
    const { journal, groupFirstIndex } = this.state;
    if (this.savedAt !== journal.commits) {
      this.savedAt = journal.commits;
      this.savedGroup = this.group;
      this.save();
      journal.note(this, 0);
    }
    this.startsGroup = this.group !== groupFirstIndex;
    this.group = groupFirstIndex;
  }

  protected abstract save(): void;
  protected abstract restore(): void;
}

export class Previous extends Running {
  /** For the current row. */
  isFirst = true;
  value = ABSENT;
  private readonly restarts: boolean;
  private readonly last: Held;
  private readonly saved: Held;
  private hasRows = false;
  private hadRows = false;

  constructor(state: RowState, restarts: boolean) {
    super(state);
    this.restarts = restarts;
    this.last = state.heap.hold({ value: ABSENT });
    this.saved = state.heap.hold({ value: ABSENT });
  }

  take(value: Value): void {
    this.beginRow();
    this.isFirst = this.restarts ? this.startsGroup : !this.hasRows;
    this.value = this.isFirst ? ABSENT : this.last.value;
    this.last.value = value;
    this.hasRows = true;
  }

  protected save(): void {
    this.saved.value = this.last.value;
    this.hadRows = this.hasRows;
  }

  protected restore(): void {
    this.last.value = this.saved.value;
    this.hasRows = this.hadRows;
  }
}

export class RunningSum extends Running {
  readonly sum = new Exact();
  private readonly saved = new Exact();
  private readonly restarts: boolean;

  constructor(state: RowState, restarts: boolean) {
    super(state);
    this.restarts = restarts;
  }

  take(figure: Figure): void {
    this.beginRow();
    if (this.restarts && this.startsGroup) this.sum.setSmall(0, 1);
    if (figure) this.sum.add(figure);
  }

  protected save(): void {
    this.saved.set(this.sum);
  }

  protected restore(): void {
    this.sum.set(this.saved);
  }
}

export class Ids implements Undoable {
  private readonly state: RowState;
  private readonly keys: KeySet;

  constructor(state: RowState) {
    this.state = state;
    this.keys = new KeySet(state, "idOf");
  }

  of(key: Value): Value {
    const { heap, journal } = this.state;
    if (isBlank(heap, key)) return ABSENT;
    if (!this.keys.claim(key)) return fromInteger(heap, this.keys.holder + 1);
    journal.note(this, 0);
    return fromInteger(heap, this.keys.count);
  }

  undo(): void {
    this.keys.count--;
  }
}
