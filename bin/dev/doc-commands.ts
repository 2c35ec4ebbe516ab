import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { PACKAGE_ROOT } from "../../compiler/package-root.js";

const BLOCKS = /(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```/gs;

/** A project with csvmap installed and the examples' files at its top. */
function createProject(): string {
  const folder = mkdtempSync(join(tmpdir(), "csvmap-docs-"));
  for (const example of ["shop", "bank"]) cpSync(join(PACKAGE_ROOT, "examples", example), folder, { recursive: true });
  mkdirSync(join(folder, "node_modules", ".bin"), { recursive: true });
  symlinkSync(PACKAGE_ROOT, join(folder, "node_modules", "csvmap"));
  for (const name of ["csvmap", "csv-mapper"])
    symlinkSync(join(PACKAGE_ROOT, "dist", `${name}.cjs`), join(folder, "node_modules", ".bin", name));
  return folder;
}

/**
 * Gives a page with the true output after each `$ command` of its console blocks.
 * A block after `<!-- file: NAME -->` is first saved under that name.
 */
export function withCommandOutput(markdown: string): string {
  const folder = createProject();
  const env = { ...process.env, PATH: join(folder, "node_modules", ".bin") + delimiter + process.env["PATH"] };
  const run = (command: string): string => {
    const { stdout } = spawnSync("sh", ["-c", `exec 2>&1; ${command}`], { cwd: folder, env, encoding: "utf8" });
    return `$ ${command}\n${stdout.replaceAll("\r\n", "\n").replace(/[^\n]$/, "$&\n")}`;
  };
  try {
    return markdown.replace(BLOCKS, (block, file: string | undefined, language: string, body: string) => {
      if (file) writeFileSync(join(folder, file), body);
      return language === "console"
        ? `\`\`\`console\n${[...body.matchAll(/^\$ (.*)$/gm)].map(([, command]) => run(command!)).join("")}\`\`\``
        : block;
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
