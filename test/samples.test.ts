import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT } from "./support/project.js";

// A sample is a folder with mapping.yaml, its inputs, a command, and under expected/ the files that it must write.
// Released mappings must keep working, so a sample's mapping is never edited.
const SAMPLES = join(ROOT, "test/samples");

test.each(readdirSync(SAMPLES))("%s", async (name) => {
  const folder = folderWith();
  cpSync(join(SAMPLES, name), folder.path, { recursive: true });
  expect(await folder.csvmap("compile", "mapping.yaml", "-o", "mapper.js")).toMatchObject({ status: 0 });
  const expected = readdirSync(folder.at("expected"));
  for (const mapper of ["node mapper.js", "node --no-expose-wasm mapper.js", `node '${ROOT}/dist/csvmap.cjs' run mapping.yaml`]) {
    expect(await folder.shell(`rm -f ${expected.join(" ")}; ${mapper} ${folder.read("arguments")}`)).toMatchObject({ status: 0 });
    for (const file of expected) expect(folder.read(file), file).toBe(folder.read(`expected/${file}`));
  }
});
