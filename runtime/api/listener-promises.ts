/** The promises that a run's listeners have returned. The run goes on meanwhile, and the first that rejects is its failure. */
export class ListenerPromises {
  private readonly onFailure: ((reason: unknown) => void) | undefined;
  private readonly pending = new Set<Promise<unknown>>();
  private readonly interrupts = new Set<(reason: unknown) => void>();
  private failure: { readonly reason: unknown } | undefined;

  constructor(onFailure?: (reason: unknown) => void) {
    this.onFailure = onFailure;
  }

  /** Takes whatever a listener has returned. */
  watch(result: unknown): void {
    if (typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then !== "function") return;
    const watched: Promise<unknown> = Promise.resolve(result)
      .catch((reason) => this.fail(reason))
      .then(() => this.pending.delete(watched));
    this.pending.add(watched);
  }

  /** Rejects as soon as one of the promises does, even while `work` still waits for its source. */
  guard<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.failure) reject(this.failure.reason);
      this.interrupts.add(reject);
      work.then(resolve, reject).then(() => this.interrupts.delete(reject));
    });
  }

  /** Waits until all that there are so far have been fulfilled. */
  async fulfilled(): Promise<void> {
    await this.guard(Promise.all(this.pending));
  }

  private fail(reason: unknown): void {
    if (this.failure) return;
    this.failure = { reason };
    for (const interrupt of this.interrupts) interrupt(reason);
    this.onFailure?.(reason);
  }
}
