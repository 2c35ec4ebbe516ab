// The table of sizes in docs/shipping.md.
import { createRequire } from "node:module";
import { build } from "esbuild";
import { buildArtifacts } from "../../compiler/bundle/artifacts.js";
import { checkMapping } from "../../compiler/front-end.js";
import type { CompileOptions } from "../../compiler/public-types.js";

/** Node's own zlib differs between versions and processors, and the table must be the same everywhere. */
const { gzip } = createRequire(import.meta.url)("pako") as { gzip(bytes: Uint8Array, options: { level: number }): Uint8Array };

const MAPPINGS = [{ path: "renames.yaml", text: "columns: { x: a, y: b }" }, { path: "bench/workloads/catalog.yaml" }];
const MAPPING_EXPORTS = "{ columns, mapText, mapRows, mapStream, createTransform";

interface Kind {
  readonly flags: string;
  readonly options: Omit<CompileOptions, "output">;
  /** What a bundle takes of the mapper: in words, and as code. */
  readonly uses: readonly (readonly [words: string, names: string])[];
}

const ALL = ["everything", "*"] as const;
const ROWS = ["`mapRows`", "{ mapRows }"] as const;
const WITHOUT_CHECKS = "all but `inspect` and `checkRows`";

const KINDS: readonly Kind[] = [
  { flags: "none", options: {}, uses: [["anything", "*"]] },
  {
    flags: "`--library`",
    options: { library: true },
    uses: [ALL, [WITHOUT_CHECKS, `${MAPPING_EXPORTS}, mapFile }`], ROWS, ["`columns`", "{ columns }"]],
  },
  { flags: "`--target web`", options: { target: "web" }, uses: [ALL, [WITHOUT_CHECKS, `${MAPPING_EXPORTS} }`], ROWS] },
  { flags: "`--target web --lean`", options: { target: "web", lean: true }, uses: [ALL, ROWS] },
];

async function mapperOf({ path, text }: (typeof MAPPINGS)[number], options: Kind["options"]): Promise<string> {
  const { plan, files } = await checkMapping(path, text === undefined ? {} : { text });
  return (await buildArtifacts(plan!, files, { ...options, output: "mapper.mjs" })).get("mapper.mjs")!;
}

/** The bytes of a bundle that exports these names of a mapper, minified and gzipped. */
export async function bundledSize(mapper: string, names: string): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: `export ${names} from "mapper";` },
    ...{ bundle: true, minify: true, format: "esm", write: false },
    plugins: [
      {
        name: "mapper",
        setup(hooks) {
          hooks.onResolve({ filter: /^mapper$/ }, ({ path }) => ({ path, namespace: "mapper" }));
          hooks.onLoad({ filter: /./, namespace: "mapper" }, () => ({ contents: mapper }));
        },
      },
    ],
  });
  return gzip(outputFiles![0]!.contents, { level: 9 }).length;
}

async function rowsOf({ flags, options, uses }: Kind): Promise<string[]> {
  const mappers = await Promise.all(MAPPINGS.map((mapping) => mapperOf(mapping, options)));
  const rows: string[] = [];
  for (const [words, names] of uses) {
    const sizes = await Promise.all(mappers.map((mapper) => bundledSize(mapper, names)));
    rows.push(`| ${[flags, words, ...sizes.map((size) => `${Math.ceil(size / 1000)} kB`)].join(" | ")} |`);
  }
  return rows;
}

/** Rewrites the rows of the table that follows the mark. */
export async function withSizes(page: string): Promise<string> {
  const rows = (await Promise.all(KINDS.map(rowsOf))).flat();
  return page.replace(/(<!-- sizes -->\n(?:\|.*\n){2})(?:\|.*\n)*/, (_, head: string) => `${head}${rows.join("\n")}\n`);
}
