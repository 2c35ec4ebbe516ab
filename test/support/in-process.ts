import fs from "node:fs";
import { vi } from "vitest";
import { dispatch } from "../../bin/commands/index.js";
import { reportFailure } from "../../runtime/node/command/voice.js";

/** Runs a command of csvmap in this process, where TypeScript is loaded and warm. It takes over the working folder, so run one at a time. */
export async function csvmapIn(folder, ...args) {
  const written = { 1: [], 2: [] };
  const { writeSync } = fs;
  const before = process.cwd();
  process.chdir(folder.path);
  const spy = vi.spyOn(fs, "writeSync").mockImplementation((descriptor, bytes, offset = 0, ...rest) => {
    if (!written[descriptor]) return writeSync(descriptor, bytes, offset, ...rest);
    written[descriptor].push(Buffer.from(bytes.subarray(offset)));
    return bytes.length - offset;
  });
  try {
    const status = await dispatch(args).catch(reportFailure);
    return { status, out: Buffer.concat(written[1]).toString(), err: Buffer.concat(written[2]).toString() };
  } finally {
    spy.mockRestore();
    process.chdir(before);
  }
}
