// Runs the command in this process, with the file system's calls made to fail one by one.
import fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { parseArguments } from "../runtime/node/command/arguments.js";
import { execute } from "../runtime/node/command/execute.js";
import { allFlags } from "../runtime/node/command/flags.js";
import { OWN_MANNERS } from "../runtime/options/manners.js";
import { readCsv } from "../runtime/read/full-reader.js";
import { streamRows } from "../runtime/rows/pipeline.js";
import { textTarget } from "../runtime/write/text-output.js";
import { folderWith } from "./support/project.js";

const CALLS = "access close fchmod fchown fstat ftruncate link open read readlink rename stat unlink write".split(" ");
const INPUT = "a,b\n1,2\n3,4,only here\n5,6\n";
const copyTo = (group) => ({ kind: "copy", groups: [group], at: "", ...(group === "keys" && { include: ["a"] }) });
const program = {
  defaults: { input: {}, output: {} },
  manners: OWN_MANNERS,
  formats: { read: readCsv },
  write: textTarget,
  columns: {
    names: [],
    needs: [],
    groups: ["default", "keys"].map((name) => ({ name, required: [], optional: [], isOpen: true })),
    steps: [copyTo("default"), copyTo("keys")],
  },
  rows: { recordSize: 4, stages: { lead: streamRows }, bind: () => ({ map() {} }) },
  lookups: { swappable: [], bytes: 0 },
};
const systemError = (code) => Object.assign(new Error(`${code}: injected, call`), { code });

afterEach(() => vi.restoreAllMocks());

/** `fault` gets each call's number, name and arguments, and may give the code of its error. */
async function run(before, fault, platform = process.platform) {
  const folder = folderWith(before);
  const seen = { calls: 0, said: "" };
  for (const name of CALLS) {
    const real = fs[`${name}Sync`];
    vi.spyOn(fs, `${name}Sync`).mockImplementation((...args) => {
      if (name === "write" && args[0] === 2) {
        seen.said += Buffer.from(args[1]);
        return args[1].length;
      }
      const code = args[0] === 1 || args[0] === 2 ? undefined : fault(seen.calls++, name, args);
      if (code && name === "close") real(...args);
      if (code) throw systemError(code);
      return real(...args);
    });
  }
  vi.spyOn(process, "platform", "get").mockReturnValue(platform);
  const argv = ["in.csv", "-o", "in.csv", "-o", "keys=keys.csv", "--rejects", "bad.csv"].map((word) =>
    word.replace(/\w+\.csv/, folder.at("$&")),
  );
  const status = await execute(program, parseArguments(argv, allFlags()), { script() {}, sources: [] });
  vi.restoreAllMocks();
  const files = Object.fromEntries(fs.readdirSync(folder.path).map((name) => [name, folder.read(name)]));
  const shown = Object.fromEntries(Object.entries(files).filter(([name]) => !name.startsWith(".")));
  return { ...seen, status, files, shown, path: folder.path };
}

const RIGHT = { "in.csv": "a,b\n1,2\n5,6\n", "keys.csv": "a\n1\n5\n", "bad.csv": expect.stringMatching(/,3,4,only here\n$/) };
const ALL_OLD = { "in.csv": INPUT, "keys.csv": "old keys, and longer than the new\n", "bad.csv": "old\n" };
const DISKS = {
  "an ordinary disk": () => undefined,
  "a disk without hard links": (name) => (name === "link" ? "EPERM" : undefined),
  "files that are mount points": (name) => ({ link: "EXDEV", rename: "EBUSY" })[name],
};
const code = fc.constantFrom("EIO", "ENOSPC", "EPERM", "EBUSY", "EMFILE", "EACCES");

test.each(
  Object.keys(DISKS).flatMap((disk) => [
    [disk, ALL_OLD],
    [disk, { "in.csv": INPUT }],
  ]),
)("on %s, a fault at any one call leaves all the new files or all the old", async (disk, before) => {
  // What does not exist yet is no mount point.
  const usual = (name, args) =>
    name === "rename" && !args.some((path) => Object.keys(before).some((old) => path.endsWith(`/${old}`)))
      ? undefined
      : DISKS[disk](name);
  const sound = await run(before, (_number, name, args) => usual(name, args));
  expect([sound.status, sound.files]).toEqual([0, RIGHT]);
  const statuses = new Set();
  for (const [at, injected] of fc.sample(code, 2 * sound.calls).entries()) {
    let failed;
    const result = await run(before, (number, name, args) => {
      if (number !== at % sound.calls) return usual(name, args);
      failed = name;
      return injected;
    });
    statuses.add(result.status);
    const label = `${injected} at call ${at % sound.calls}, ${failed}: ${result.said}`;
    expect(failed === "unlink" ? result.shown : result.files, label).toEqual(result.status === 0 ? RIGHT : before);
    if (result.status !== 0) expect(result.said, label).toMatch(/^error\[cannot-(read|write)\]: .*\.csv: /m);
  }
  expect([...statuses].sort()).toEqual([0, 1]);
});

test("when the disk fails for good in mid-commit, the error says where the old rows are", async () => {
  let renames = 0;
  const { status, said, files, path } = await run(ALL_OLD, (_number, name) =>
    name === "rename" && ++renames > 1 ? "EIO" : undefined,
  );
  const [backup] = Object.entries(files).find(([, text]) => text === INPUT);
  expect([status, said]).toEqual([1, expect.stringContaining(`its old contents are in ${join(path, backup)}`)]);
});

test("on Windows a rename is tried again, and a file that stays locked leaves all as it was", async () => {
  let refusals = 2;
  const opened = [];
  const heldBriefly = (_number, name, args) => {
    if (name === "open") opened.push(args[1]);
    return name === "rename" && refusals-- > 0 ? "EPERM" : undefined;
  };
  const passing = await run(ALL_OLD, heldBriefly, "win32");
  expect([passing.status, passing.files, opened.includes("r+")]).toEqual([0, RIGHT, false]);

  const isLocked = (name, args) =>
    (name === "rename" || args[1] === "r+") && args.some((path) => String(path).endsWith("/bad.csv"));
  const locked = await run(ALL_OLD, (_number, name, args) => (isLocked(name, args) ? "EBUSY" : undefined), "win32");
  expect([locked.status, locked.files, locked.said]).toEqual([1, ALL_OLD, expect.stringContaining("close it there")]);
});
