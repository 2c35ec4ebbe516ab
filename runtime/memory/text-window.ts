const WINDOW_BYTES = 1 << 14;
/** A batch that reads no more cells than this, such as for a message, is better off without a window. */
const FEW_READS = 24;

/** Reads and writes stretches of one buffer as strings, in the quickest way that the host has. */
export interface TextViews {
  utf8(start: number, end: number): string;
  /** One character for each byte. Only the ASCII ones mean anything. */
  singleByte(start: number, end: number): string;
  /** Writes UTF-8 where there is room for it, and returns its length. */
  write(text: string, start: number): number;
}

/** A stretch of memory as one string. Taking a substring of it is far cheaper than decoding each cell. */
export class TextWindow {
  private start = 0;
  private end = 0;
  private text = "";
  private reads = 0;

  /** Reads ASCII. The bytes up to `limit` must not change until `clear`. */
  read(views: TextViews, start: number, end: number, limit: number): string {
    // It only moves forwards, so that a held value cannot drag it back for every row.
    if (start < this.start) return views.singleByte(start, end);
    if (end > this.end) {
      if (++this.reads <= FEW_READS) return views.singleByte(start, end);
      this.start = start;
      this.end = Math.max(end, Math.min(limit, start + WINDOW_BYTES));
      this.text = views.singleByte(start, this.end);
    }
    return this.text.slice(start - this.start, end - this.start);
  }

  clear(): void {
    // A batch that needed a window is likely followed by another.
    this.reads = this.reads > FEW_READS ? FEW_READS : 0;
    this.start = 0;
    this.end = 0;
  }
}
