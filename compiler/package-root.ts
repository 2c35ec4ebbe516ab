import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** This file and its bundle both lie one folder below the package. */
export const PACKAGE_ROOT = fileURLToPath(new URL("..", import.meta.url));

/** With line ends that are the same on every machine. */
export function readRuntimeFile(path: string): string {
  return readFileSync(join(PACKAGE_ROOT, "runtime", path), "utf8").replaceAll("\r\n", "\n");
}
