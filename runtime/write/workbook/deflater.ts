import { concat } from "../../base/bytes.js";
import type { ByteSink } from "../../contracts/formats.js";
import type { Host } from "../../contracts/host.js";

/** Makes one raw deflate stream of the blocks that it is given. */
export interface Deflater {
  /** Set if it works in the background. It settles when all that it was given so far has been taken. */
  readonly pending?: Promise<void> | undefined;
  push(block: Uint8Array): void;
  /** Calls back once the sink has the last byte. */
  end(done: () => void): void;
}

/** A last block that holds nothing. */
const END_OF_STREAM = [0x03, 0x00];

/** It keeps nothing between two blocks, so an output may be split into thousands of workbooks. */
function blockDeflater(deflateBlock: (bytes: Uint8Array) => Uint8Array, sink: ByteSink): Deflater {
  return {
    push: (block) => sink(deflateBlock(block)),
    end(done) {
      sink(Uint8Array.from(END_OF_STREAM));
      done();
    },
  };
}

class StreamDeflater implements Deflater {
  pending: Promise<void> | undefined;
  private readonly writer: WritableStreamDefaultWriter<BufferSource>;
  private readonly passedOn: Promise<void>;

  constructor(sink: ByteSink) {
    const { readable, writable } = new CompressionStream("deflate-raw");
    this.writer = writable.getWriter();
    this.passedOn = readable.pipeTo(new WritableStream({ write: (bytes) => sink(bytes) }));
    this.passedOn.catch(() => {});
  }

  push(block: Uint8Array): void {
    this.waitFor(this.writer.write(concat(block) as Uint8Array<ArrayBuffer>));
  }

  end(done: () => void): void {
    this.waitFor(Promise.all([this.writer.close(), this.passedOn]).then(done));
  }

  /** A failure fails all later work too, so only the latest needs to be heard, and none if the run has stopped. */
  private waitFor(work: Promise<void>): void {
    this.pending = work;
    work.catch(() => {});
  }
}

export function deflaterFor({ deflateBlock }: Host, sink: ByteSink): Deflater {
  return deflateBlock ? blockDeflater(deflateBlock, sink) : new StreamDeflater(sink);
}
