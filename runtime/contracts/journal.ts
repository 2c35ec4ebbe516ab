/** State that a row changes, and that must be as before if the row is not written. */
export interface Undoable {
  /** `entry` is what it gave the journal when it made the change. */
  undo(entry: number): void;
}

/** Lists the changes that are not yet for good. They are taken back in the reverse order. */
export class Journal {
  /** Tells one stretch of changes from the next. */
  commits = 0;
  private readonly owners: Undoable[] = [];
  private readonly entries: number[] = [];
  private length = 0;

  note(owner: Undoable, entry: number): void {
    this.owners[this.length] = owner;
    this.entries[this.length++] = entry;
  }

  /** A point to roll back to. */
  mark(): number {
    return this.length;
  }

  /** Without a mark, it goes back to the last commit. */
  rollBack(mark = 0): void {
    while (this.length > mark) this.owners[--this.length]!.undo(this.entries[this.length]!);
  }

  commit(): void {
    this.length = 0;
    this.commits++;
  }
}
