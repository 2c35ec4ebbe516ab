import type { Counts } from "../../contracts/rows.js";
import type { Progress } from "../../public-types.js";
import { STDERR } from "../system/standard-streams.js";
import { emit } from "./terminal.js";

const FIRST_AFTER_MS = 300;
const EVERY_MS = 100;

const CLEAR_LINE = "\r\x1b[K";

const grouped = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
const duration = (seconds: number): string => (seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`);

export const progressText = ({ bytes, totalBytes, read }: Progress, seconds: number): string => {
  const rows = `${grouped(read)} rows, ${grouped(read / seconds)} rows/s`;
  if (!totalBytes || bytes === 0) return `${(bytes / 1e6).toFixed(0)} MB, ${rows}`;
  const share = Math.min(1, bytes / totalBytes);
  return `${Math.floor(100 * share)}%, ${rows}, ${duration((seconds * (1 - share)) / share)} left`;
};

export const summaryText = (counts: Counts, seconds: number): string => {
  const others = (["rejected", "filtered", "skipped"] as const)
    .filter((key) => counts[key] > 0)
    .map((key) => `, ${grouped(counts[key])} ${key}`);
  const added = counts.expanded ? `${grouped(counts.expanded)} added, ` : "";
  return `${grouped(counts.read)} row${counts.read === 1 ? "" : "s"} read, ${added}${grouped(counts.written)} written${others.join("")} in ${seconds.toFixed(2)} s`;
};

/** One line on a terminal, redrawn in place. A short run never shows it. */
export class ProgressLine {
  private readonly began = Date.now();
  private due = this.began + FIRST_AFTER_MS;
  private isShown = false;

  get seconds(): number {
    return (Date.now() - this.began) / 1000;
  }

  update(progress: Progress): void {
    if (Date.now() < this.due) return;
    this.due = Date.now() + EVERY_MS;
    this.isShown = true;
    emit(STDERR, CLEAR_LINE + progressText(progress, this.seconds));
  }

  clear(): void {
    if (this.isShown) emit(STDERR, CLEAR_LINE);
    this.isShown = false;
  }
}
