import { builtin, called } from "./builtins.js";

const BLOCK_BYTES = 1 << 20;

export function writeFully(descriptor: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) at += builtin("fs").writeSync(descriptor, bytes.subarray(at));
}

/** Writes a file in large blocks on Node's thread pool, so that the system's copying overlaps the mapping. */
export class WriteBehind {
  private readonly descriptor: number;
  private block: Uint8Array | undefined;
  private filled = 0;
  private readonly full: Uint8Array[] = [];
  private readonly spare: Uint8Array[] = [];
  private writing: Promise<void> | undefined;

  constructor(descriptor: number) {
    this.descriptor = descriptor;
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      this.block ??= this.spare.pop() ?? new Uint8Array(BLOCK_BYTES);
      const piece = bytes.subarray(at, at + BLOCK_BYTES - this.filled);
      this.block.set(piece, this.filled);
      this.filled += piece.length;
      at += piece.length;
      if (this.filled < BLOCK_BYTES) return;
      this.full.push(this.block);
      this.block = undefined;
      this.filled = 0;
    }
  }

  /** Waits until at most one block is under way. */
  async settle(): Promise<void> {
    while (this.full.length > 0) {
      await this.writing;
      this.writing = this.send(this.full.shift()!);
      // A failure is thrown by the next wait.
      this.writing.catch(() => {});
    }
  }

  async flush(): Promise<void> {
    await this.settle();
    await this.writing;
    if (this.block) writeFully(this.descriptor, this.block.subarray(0, this.filled));
    this.filled = 0;
  }

  /** Runs `then` once nothing is under way, so that a write cannot land in a file that reuses the descriptor. */
  whenIdle(then: () => void): void {
    this.full.length = 0;
    if (this.writing) this.writing.then(then, then);
    else then();
  }

  private async send(block: Uint8Array): Promise<void> {
    for (let at = 0; at < block.length; )
      at += await called((done) => builtin("fs").write(this.descriptor, block.subarray(at), done));
    if (this.spare.length < 2) this.spare.push(block);
  }
}
