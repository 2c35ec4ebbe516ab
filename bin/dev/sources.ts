// Source files that the build makes, and git ignores.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import anyAscii from "any-ascii";
import asc from "assemblyscript/asc";
import { PACKAGE_ROOT, readRuntimeFile } from "../../compiler/package-root.js";
import { MAPPING_SCHEMA } from "../../schema/mapping.js";

/** Has every helper inlined, and makes a class a plain struct. The decorators are added here because TypeScript's tools refuse them. */
function withDecorators(name: string, source: string): string {
  const helpers = /(shared|dialects|vectors|text)\.ts$/.test(name) ? /^(export )?function /gm : /^function /gm;
  return source.replace(helpers, "@inline $&").replace(/^export class /gm, "@unmanaged $&");
}

/** Enough that most runs never grow it. Growing detaches a buffer, after which V8 checks every typed-array access for that. */
const MEMORY_PAGES = "64";

/** Each set of kernels is a module of its own, which works in the memory of the first. */
const SETS = ["casing", "scan-dialects", "transcode", "utf8", "write"];
const BATCH_SETS = ["rows", "tests", "texts", "numbers", "memory", "groups", "expand", "tables"];

async function kernels(entry: string, constant: string, memoryFlags: readonly string[]): Promise<string> {
  let binary: Uint8Array | undefined;
  const flags = ["--outFile", "kernels.wasm", "-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--converge"];
  const { error, stderr } = await asc.main(
    [`runtime/simd/assembly/${entry}.ts`, "--baseDir", PACKAGE_ROOT, ...flags, ...memoryFlags],
    {
      readFile(name) {
        const path = join(PACKAGE_ROOT, name);
        return existsSync(path) ? withDecorators(name, readFileSync(path, "utf8")) : null;
      },
      writeFile(_name, contents) {
        if (contents instanceof Uint8Array) binary = contents;
      },
    },
  );
  if (error || !binary) throw new Error(`AssemblyScript failed:\n${stderr.toString()}`);
  return `/** WebAssembly, built from the AssemblyScript in csvmap's runtime/simd/assembly. */
export const ${constant}_HEX: string = "${Buffer.from(binary).toString("hex")}";\n`;
}

/** Compiling the schema would take longer than all the rest of a small run. */
function validator(): string {
  const ajv = new Ajv({
    allErrors: true,
    keywords: ["enumDescriptions", "onlyIn", "takesFormula"],
    allowUnionTypes: true,
    messages: false,
    inlineRefs: false,
    unicode: false,
    logger: false,
    code: { source: true, esm: true },
  });
  const code = standalone.default(ajv, ajv.compile(MAPPING_SCHEMA));
  return `// @ts-nocheck
import type { ErrorObject } from "ajv";
${code}
export function schemaErrors(mapping: unknown): ErrorObject[] {
  return validate(mapping) ? [] : validate.errors;
}
`;
}

/** The version of any-ascii is pinned, because slugs must never change. */
function letters(): string {
  const bySpelling = new Map<string, string>();
  for (let code = 0x80; code <= 0xffff; code++) {
    const letter = String.fromCharCode(code);
    if (
      !/(?=\p{L})[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]/u.test(letter) ||
      letter !== letter.toLowerCase() ||
      letter !== letter.normalize("NFC")
    )
      continue;
    const spelling = anyAscii(letter)
      .toLowerCase()
      .replace(/[^a-z0-9]/g, "");
    bySpelling.set(spelling, (bySpelling.get(spelling) ?? "") + letter);
  }
  const lines = [...bySpelling].map(([spelling, some]) => `  ${JSON.stringify(spelling)}: ${JSON.stringify(some)},\n`);
  return `/** Lower-case Latin, Greek and Cyrillic letters. The spellings are those of AnyAscii (ISC licence, Hunter WB). */
export const LETTERS_BY_SPELLING: Readonly<Record<string, string>> = {\n${lines.join("")}};\n`;
}

function runtimeDigest(): string {
  const hash = createHash("sha256");
  const names = readdirSync(join(PACKAGE_ROOT, "runtime"), { recursive: true, encoding: "utf8" }).map((name) =>
    name.replaceAll("\\", "/"),
  );
  for (const name of names.sort()) if (name.endsWith(".ts") && !name.endsWith(".built.ts")) hash.update(readRuntimeFile(name));
  return `/** Changes whenever the runtime's source does. */\nexport const RUNTIME_DIGEST = "${hash.digest("hex")}";\n`;
}

export async function builtSources(): Promise<Map<string, string>> {
  const sets = new Map<string, string>();
  for (const entry of [...SETS, ...BATCH_SETS.map((set) => `batch/${set}`)]) {
    const constant = basename(entry).replace("-", "_").toUpperCase();
    const source = await kernels(entry, constant, ["--importMemory", "--noExportMemory"]);
    sets.set(join(PACKAGE_ROOT, `runtime/simd/${entry.replace("/", "-")}.built.ts`), source);
  }
  return new Map([
    [join(PACKAGE_ROOT, "runtime/simd/binary.built.ts"), await kernels("index", "KERNELS", ["--initialMemory", MEMORY_PAGES])],
    ...sets,
    [join(PACKAGE_ROOT, "runtime/values/letters.built.ts"), letters()],
    [join(PACKAGE_ROOT, "compiler/load/validator.built.ts"), validator()],
    [join(PACKAGE_ROOT, "compiler/bundle/digest.built.ts"), runtimeDigest()],
  ]);
}
