import { beforeAll, expect, test } from "vitest";
import { folderWith, from, mappingText, ROOT, use } from "../support/project.js";
import { typeErrors } from "../support/typescript.js";

const origin = folderWith();

async function succeed(folder, line) {
  const { status, out, err } = await folder.shell(line);
  expect(status, `${line}\n${err}`).toBe(0);
  return out;
}

beforeAll(async () => {
  // A repository of the working tree as git would see it, which also serves a checkout that is no repository.
  const git = `git --git-dir=repo.git --work-tree='${ROOT}' -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false`;
  await succeed(origin, `git init -q --bare repo.git && ${git} add -A && ${git} commit -qm test`);
  // Packing builds, so it must not happen in the checkout that the other tests are using.
  await succeed(
    origin,
    `git clone -q repo.git clone && cd clone && ln -s '${ROOT}/node_modules' . && npm pack --silent --pack-destination .. && cd .. && mv csvmap-*.tgz csvmap.tgz`,
  );
});

test.each([
  ["a tarball", () => origin.at("csvmap.tgz")],
  ["a git URL", () => `git+file://${origin.at("repo.git")}`],
])("installed from %s, it compiles a mapper that runs where csvmap is absent", { timeout: 900_000 }, async (_name, source) => {
  const script =
    'import { check, compile } from "csvmap";\nconst results = [await check("m.yaml"), await compile("m.yaml", { output: "page.html" })];\nconsole.log(results.map(({ ok }) => ok).join());\n';
  const project = folderWith({
    "package.json": '{"private":true}',
    "m.yaml": mappingText([from("a", "z", use("slugify"))]),
    "build.mjs": script,
    "typed.mts": script,
  });
  await succeed(project, `npm install --no-audit --no-fund --prefer-offline '${source()}'`);
  await succeed(project, "npx --no csvmap compile m.yaml -o mapper.mjs && node_modules/.bin/csv-mapper -h");
  expect(
    await succeed(project, `node build.mjs && node -p 'typeof require("csvmap").compile + require("csvmap/schema.json").title'`),
  ).toBe("true,true\nfunctioncsvmap mapping\n");
  expect(typeErrors([project.at("typed.mts")])).toEqual([]);

  const shipped = folderWith({
    "mapper.mjs": project.read("mapper.mjs"),
    "mapper.d.mts": project.read("mapper.d.mts"),
    "use.mts": 'export { mapRows } from "./mapper.mjs";',
  });
  expect(await succeed(shipped, "printf 'a\\nRed Mug\\n' | node mapper.mjs")).toBe("z\nred-mug\n");
  expect(typeErrors([shipped.at("use.mts")])).toEqual([]);
});

test("publint and arethetypeswrong find nothing", async () => {
  await succeed(origin, `'${ROOT}/node_modules/.bin/publint' run csvmap.tgz --strict`);
  expect(
    await succeed(
      origin,
      `'${ROOT}/node_modules/.bin/attw' csvmap.tgz --no-definitely-typed --exclude-entrypoints schema.json project.schema.json`,
    ),
  ).toContain("No problems found");
});
