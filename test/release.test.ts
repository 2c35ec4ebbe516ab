// Each of these folders was written against one release, and stands for what users have stored and programmed.
import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { compile } from "../compiler/index.js";
import { CSVMAP, folderWith, ROOT } from "./support/project.js";
import { typeErrors } from "./support/typescript.js";

describe.each([
  ["release", "b49ef280a720aff99e6c994319bb69ab8089c980"],
  ["release-f902cc5", "e4ff220824f9d4071c4de78119b161de392a71b9"],
])("test/%s", (path, digest) => {
  const release = join(ROOT, "test", path);

  function copyOf(path, files = {}) {
    const folder = folderWith(files);
    cpSync(join(release, path), folder.path, { recursive: true });
    return folder;
  }

  test("nothing in it has been edited", () => {
    const hash = createHash("sha1");
    for (const name of readdirSync(release, { recursive: true }).sort())
      if (statSync(join(release, name)).isFile()) hash.update(readFileSync(join(release, name)));
    expect(hash.digest("hex")).toBe(digest);
  });

  // A sample is a folder with mapping.yaml, its inputs, a command, and under expected/ the files that it must write.
  test.each(readdirSync(join(release, "samples")))("the sample %s", async (name) => {
    const folder = copyOf(`samples/${name}`);
    expect((await compile(folder.at("mapping.yaml"), { output: folder.at("mapper.js") })).ok).toBe(true);
    const expected = readdirSync(folder.at("expected"));
    for (const mapper of ["node mapper.js", "node --no-expose-wasm mapper.js", `node '${CSVMAP}' run mapping.yaml`]) {
      expect(await folder.shell(`rm -f ${expected.join(" ")}; ${mapper} ${folder.read("arguments")}`)).toMatchObject({ status: 0 });
      for (const file of expected) expect(folder.read(file), file).toBe(folder.read(`expected/${file}`));
    }
  });

  test("the typed program type-checks and runs", async () => {
    const folder = copyOf(".", { "package.json": '{"type":"module"}', "node_modules/.keep": "" });
    symlinkSync(ROOT, folder.at("node_modules/csvmap"));
    expect(await folder.csvmap("compile", "mapping.yaml", "-o", "mapper.mjs", "--fast")).toMatchObject({ status: 0 });
    const withNode = { types: ["node"], typeRoots: [join(ROOT, "node_modules/@types")], skipLibCheck: true };
    expect(typeErrors([folder.at("program.ts")], withNode)).toEqual([]);
    folder.write("program.js", transformSync(folder.read("program.ts"), { loader: "ts" }).code);
    expect(await folder.node("program.js")).toMatchObject({ status: 0, err: "" });
  });
});
