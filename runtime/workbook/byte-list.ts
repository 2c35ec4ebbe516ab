/** Bytes that are added at the end. Adding may replace `bytes`. */
export class ByteList {
  bytes: Uint8Array;
  length = 0;

  constructor(capacity = 256) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Makes room for so many more, and returns the array. */
  reserve(more: number): Uint8Array {
    if (this.length + more > this.bytes.length) {
      const larger = new Uint8Array(Math.max(this.length + more, 2 * this.bytes.length));
      larger.set(this.since(0));
      this.bytes = larger;
    }
    return this.bytes;
  }

  /** For a cell's worth of bytes, where a loop beats a call into the host. */
  add(source: Uint8Array, start: number, end: number): void {
    const bytes = this.reserve(end - start);
    let to = this.length;
    for (let at = start; at < end; at++) bytes[to++] = source[at]!;
    this.length = to;
  }

  addAll(source: Uint8Array): void {
    this.reserve(source.length).set(source, this.length);
    this.length += source.length;
  }

  addAscii(text: string): void {
    const bytes = this.reserve(text.length);
    for (let at = 0; at < text.length; at++) bytes[this.length++] = text.charCodeAt(at);
  }

  /** It is good until the list next changes. */
  since(start: number): Uint8Array {
    return this.bytes.subarray(start, this.length);
  }
}
