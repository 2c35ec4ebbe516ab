import { concat, NO_BYTES } from "../../base/bytes.js";

/** With more than this waiting, the run waits too. */
const LARGEST_BACKLOG = 1 << 20;

export interface WriteBehind {
  write(bytes: Uint8Array): void;
  keepUp(): Promise<void>;
  settle(): Promise<void>;
}

/** Sends in the background, so that a pipe's reader or zlib works while the next rows are mapped. Two buffers take turns. */
export function writeBehind(send: (bytes: Uint8Array) => Promise<void>): WriteBehind {
  let [filling, spare] = [NO_BYTES, NO_BYTES];
  let length = 0;
  /** It stays once it has failed, so every later wait fails too. */
  let sending: Promise<void> | undefined;
  let hasFailed = false;

  function sendWaiting(): void {
    if (sending || length === 0) return;
    const bytes = filling.subarray(0, length);
    [filling, spare, length] = [spare, filling, 0];
    sending = send(bytes).then(() => {
      sending = undefined;
      sendWaiting();
    });
    sending.catch(() => {
      hasFailed = true;
    });
  }

  return {
    write(bytes) {
      if (length + bytes.length > filling.length)
        filling = concat(filling.subarray(0, length), new Uint8Array(length + 2 * bytes.length));
      filling.set(bytes, length);
      length += bytes.length;
    },
    async keepUp() {
      sendWaiting();
      if (hasFailed || length > LARGEST_BACKLOG) await sending;
    },
    async settle() {
      for (sendWaiting(); sending; ) await sending;
    },
  };
}
