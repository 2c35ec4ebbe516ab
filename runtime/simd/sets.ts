// The kernels that not every mapper needs, by their file in ./assembly, where each is described.

import { CASING_HEX } from "./casing.built.js";
import type { Kernels, Scan } from "./kernels.js";
import { linkKernels } from "./link.js";
import { SCAN_DIALECTS_HEX } from "./scan-dialects.built.js";
import { TRANSCODE_HEX } from "./transcode.built.js";
import { UTF8_HEX } from "./utf8.built.js";
import { WRITE_HEX } from "./write.built.js";

export type Write = (firstRecord: number, end: number, stride: number, task: number) => number;

export interface TranscodeKernels {
  fromSingleBytes(start: number, end: number, out: number, table: number): number;
  keepNearHighBytes(start: number, end: number, out: number): number;
  swapBytePairs(start: number, end: number): void;
  fromUtf16(start: number, end: number, out: number): number;
  toUtf16(start: number, end: number, out: number): number;
  toSingleBytes(start: number, end: number, out: number, table: number): number;
  fitsTable(record: number, sources: number, sourcesEnd: number, table: number): number;
  needsNoQuotes(record: number, sources: number, sourcesEnd: number, delimiter: number): number;
}

export interface CasingKernels {
  changeCase(start: number, length: number, out: number, firstLetter: number): number;
  slugify(start: number, length: number, out: number): number;
}

/** They are asked for with every cell, so their owner keeps them. */
export function casingKernels(owner: {
  readonly kernels: Kernels | undefined;
  casing?: CasingKernels | undefined;
}): CasingKernels | undefined {
  owner.casing ??= owner.kernels && linkKernels<CasingKernels>(owner.kernels, CASING_HEX);
  return owner.casing;
}

export const dialectScan = (kernels: Kernels): Scan =>
  linkKernels<{ scanAnyDialect: Scan }>(kernels, SCAN_DIALECTS_HEX).scanAnyDialect;
export const transcodeKernels = (kernels: Kernels): TranscodeKernels => linkKernels(kernels, TRANSCODE_HEX);
export const utf8Kernels = (kernels: Kernels): { isUtf8(start: number, length: number): number } => linkKernels(kernels, UTF8_HEX);
export const writeKernels = (kernels: Kernels): { writeCsv: Write; writeJson: Write } => linkKernels(kernels, WRITE_HEX);
