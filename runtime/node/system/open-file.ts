import { called, fs, type SystemError, tidy } from "./builtins.js";
import { STDERR } from "./standard-streams.js";

/** A descriptor that is never used once it is closed, since by then its number may be another file's. */
export class OpenFile {
  private readonly descriptor: number;
  private isClosed = false;
  private isBusy = false;

  constructor(descriptor: number) {
    this.descriptor = descriptor;
  }

  /** Opening a named pipe waits for its other end, so this does not block. */
  static async open(path: string, flags: string): Promise<OpenFile> {
    return new OpenFile(await called((done) => fs.open(path, flags, done)));
  }

  get number(): number {
    if (this.isClosed) throw new Error("the file is closed");
    return this.descriptor;
  }

  /** Makes a call that goes on in the background. */
  async call(start: (descriptor: number, done: (error: SystemError | null, result: number) => void) => void): Promise<number> {
    const { number } = this;
    this.isBusy = true;
    try {
      return await called((done) => start(number, done));
    } finally {
      this.isBusy = false;
      if (this.isClosed) tidy(() => this.release());
    }
  }

  /** A call that is under way keeps the descriptor until it ends. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    if (!this.isBusy) this.release();
  }

  private release(): void {
    if (this.descriptor > STDERR) fs.closeSync(this.descriptor);
  }
}

export function writeWhole(descriptor: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) at += fs.writeSync(descriptor, bytes, at);
}

/** Runs the work on a file that is open meanwhile. */
export function withFile<Result>(path: string, flags: string | number, work: (descriptor: number) => Result): Result {
  const descriptor = fs.openSync(path, flags, 0o600);
  try {
    return work(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
