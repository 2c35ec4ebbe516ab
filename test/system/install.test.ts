import { once } from "node:events";
import { copyFileSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join, posix } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { folderWith, from, mappingText, ROOT, start, until, use } from "../support/project.js";
import { typeErrors } from "../support/typescript.js";

const TARBALL = `csvmap-${JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version}.tgz`;

/** What to fetch for each row of the README's table. npm 12 does not run on Node 20. */
const MANAGERS = {
  "npm 11, 12": "npm@12.2.3 node@24.21.0",
  "pnpm 12": "pnpm@12.30.1",
  "Yarn 4": "@yarnpkg/cli-dist@4.18.1",
  "Yarn 1": "yarn@1.22.22",
};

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
    `git clone -q repo.git clone && cd clone && ln -s '${ROOT}/node_modules' . && npm pack --silent --pack-destination ..`,
  );
});

/** The commands in each cell of a row of that table. */
function readmeCommands(manager) {
  const row = readFileSync(join(ROOT, "README.md"), "utf8")
    .split("\n")
    .find((line) => line.startsWith(`| ${manager} |`));
  const [tarball, git, help] = row
    .split("|")
    .slice(2)
    .map((cell) => cell.replaceAll("`", "").replaceAll("<br>", " && ").trim());
  return { tarball, git, help };
}

/** Yarn 4 takes no `file:` URL for a repository, so it gets a server. */
async function repositoryUrl(manager) {
  if (manager !== "Yarn 4") return `file://${origin.at("repo.git")}`;
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const flags = ["--verbose", "--export-all", "--listen=127.0.0.1", `--port=${port}`, `--base-path=${origin.path}`];
  const { child, soFar } = start("git", ["daemon", ...flags]);
  onTestFinished(() => child.kill());
  await until(() => soFar().err !== "");
  return `git://127.0.0.1:${port}/repo.git`;
}

const SCRIPT = `import { check, compile } from "csvmap";
import vite from "csvmap/vite";
import webpack from "csvmap/webpack";
const results = [await check("m.yaml"), await compile("m.yaml", { output: "page.html" })];
const { files } = await compile("m.yaml", { output: "m.mjs", write: false });
console.log([...results.map(({ ok }) => ok), files.size, vite().name, typeof webpack({ strict: true }).apply].join());
`;
const COMMON_JS =
  'console.log(typeof require("csvmap").build, require("csvmap/rollup")().name, require("csvmap/schema.json").title);';

describe.each(Object.entries(MANAGERS))("by the README's words for %s", (manager, packages) => {
  const tools = folderWith({ "package.json": '{"private":true,"allowScripts":{"node":true,"pnpm":true}}' });
  const { tarball, git, help } = readmeCommands(manager);
  beforeAll(() => succeed(tools, `npm install --no-audit --no-fund --prefer-offline ${packages}`));

  async function installAndCompile(install) {
    const project = folderWith({
      "package.json": '{"private":true}',
      "m.yaml": mappingText([from("a", "z", use("slugify"))]),
      "build.mjs": SCRIPT,
      "typed.mts": SCRIPT,
      "require.cjs": COMMON_JS,
    });
    copyFileSync(origin.at(TARBALL), project.at(TARBALL));
    // As at a terminal: under CI, some managers refuse to make a lock file.
    // Yarn 1 would take an earlier tarball of this name from its cache.
    const run = (line) =>
      succeed(
        project,
        `unset CI; export YARN_CACHE_FOLDER='${tools.at("cache")}' PATH='${tools.at("node_modules/.bin")}':$PATH; ${line}`,
      );
    await run(install);
    expect(await run(help)).toContain("compile");
    await run(help.replace("--help", "compile m.yaml -o mapper.mjs"));
    await run(help.replace("csvmap --help", "csv-mapper -h"));
    const isPlugAndPlay = manager === "Yarn 4";
    const node = isPlugAndPlay ? "yarn node" : "node";
    expect(await run(`${node} build.mjs && ${node} require.cjs`)).toBe(
      "true,true,2,csvmap,function\nfunction csvmap csvmap mapping\n",
    );
    // No bundler is installed here.
    if (!isPlugAndPlay) expect(typeErrors([project.at("typed.mts")])).toEqual([]);

    const shipped = folderWith({
      "mapper.mjs": project.read("mapper.mjs"),
      "mapper.d.mts": project.read("mapper.d.mts"),
      "use.mts": 'export { mapRows } from "./mapper.mjs";',
    });
    expect(await succeed(shipped, "printf 'a\\nRed Mug\\n' | node mapper.mjs")).toBe("z\nred-mug\n");
    expect(typeErrors([shipped.at("use.mts")])).toEqual([]);
  }

  test("the tarball compiles a mapper that runs where csvmap is absent", { timeout: 900_000 }, () => installAndCompile(tarball));

  // Each of these installs all the development tools and builds, so only npm's runs unless all are asked for.
  test.runIf(manager.startsWith("npm") || process.env.CSVMAP_ALL_INSTALLS)("so does git", { timeout: 900_000 }, async () =>
    installAndCompile(git.replaceAll("URL", await repositoryUrl(manager))),
  );
});

test("every relative link in the packed pages leads to a packed file", async () => {
  const packed = (await succeed(origin, `tar -xvzf ${TARBALL}`)).trim().split("\n");
  expect(packed.filter((path) => path.includes("node_modules"))).toEqual([]);
  const links = packed
    .filter((path) => path.endsWith(".md"))
    .flatMap((page) => {
      const prose = origin.read(page).replace(/^```.*?^```/gms, "");
      const found = [...prose.matchAll(/(?:\]\(|\bsrc=")(?!https?:)([^)"#\s]+)/g)];
      return found.map(([, link]) => ({ page, target: posix.join(posix.dirname(page), link) }));
    });
  expect(links.map(({ target }) => target)).toEqual(
    expect.arrayContaining(["package/docs/page.png", "package/examples/README.md"]),
  );
  const isPacked = (target) => packed.some((path) => path === target || path.startsWith(posix.join(target, "/")));
  expect(links.filter(({ target }) => !isPacked(target))).toEqual([]);
});

test("publint and arethetypeswrong find nothing", async () => {
  await succeed(origin, `'${ROOT}/node_modules/.bin/publint' run ${TARBALL} --strict`);
  expect(
    await succeed(
      origin,
      `'${ROOT}/node_modules/.bin/attw' ${TARBALL} --no-definitely-typed --exclude-entrypoints schema.json project.schema.json`,
    ),
  ).toContain("No problems found");
});
