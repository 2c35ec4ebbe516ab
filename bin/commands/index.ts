import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { PACKAGE_ROOT } from "../../compiler/package-root.js";
import { RUN_SUMMARY, runCommand } from "./run.js";

function milliseconds(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  csvmap ${line}`).join("\n")}`;
}

function readsMappings(command: Command): Command {
  return command
    .option("--sample <CSV>", "take input.columns from this file's header")
    .option("--compat", "keep csv-mapper's ways")
    .option("--timeout <MS>", "how long to wait for a server", milliseconds);
}

/** Returns the exit status. Each command is loaded only if it is the one. */
export async function dispatch(argv: readonly string[]): Promise<number> {
  let status = 0;
  const { version, description } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));
  const program = new Command("csvmap")
    .description(`${description}.`)
    .version(version)
    .exitOverride()
    .showHelpAfterError("(see --help)");
  program.addHelpText(
    "after",
    examples("init supplier.csv --like shop.csv -o m.yaml", "run m.yaml supplier.csv --preview", "compile m.yaml -o mapper.js"),
  );

  program
    .command("init")
    .description("Draft a mapping from a sample file")
    .argument("<SAMPLE>", "a CSV file as you get it")
    .option("--like <TARGET>", "a CSV file with the columns that you need")
    .option("-o, --output <MAPPING>", "where to write the draft, if not to standard output")
    .option("--force", "overwrite the file if it exists")
    .option("--encoding <LABEL>", "the sample's encoding, if it is not detected")
    .option("--delimiter <TEXT>", "the sample's delimiter, if it is not detected")
    .addHelpText("after", examples("init supplier.csv -o m.yaml", "init supplier.csv --like shop.csv -o m.yaml"))
    .action(async (sample, options) => {
      status = await (await import("./init.js")).initCommand(sample, options);
    });

  program.command("run").description(RUN_SUMMARY).argument("<MAPPING>").argument("[INPUT...]");

  readsMappings(
    program.command("check").description("Find the mistakes in mappings").argument("<MAPPING...>", "paths or http(s) URLs"),
  )
    .option("--expect <FILE#Type>", "prove that the output rows fit this TypeScript type")
    .option("--json", "print the diagnostics as JSON, to standard output")
    .addHelpText("after", examples("check m.yaml --sample supplier.csv", "check m.yaml --expect src/shop.ts#Product"))
    .action(async (mappings, options) => {
      status = await (await import("./check.js")).checkCommand(mappings, options);
    });

  readsMappings(
    program.command("test").description("Run the tests that mappings hold").argument("<MAPPING...>", "paths or http(s) URLs"),
  )
    .addHelpText("after", examples("test mappings/*.yaml"))
    .action(async (mappings, options) => {
      status = await (await import("./test.js")).testCommand(mappings, options);
    });

  readsMappings(
    program.command("compile").description("Write a mapper that needs no csvmap").argument("<MAPPING>", "a path or an http(s) URL"),
  )
    .requiredOption("-o, --output <FILE>", "ending in .js, .mjs, .cjs, .ts or .html")
    .addOption(new Option("--target <TARGET>", "where it will run; by default, node").choices(["node", "web"]))
    .option("--fast", "has no effect: every mapper has the fast paths")
    .addOption(new Option("--format <FORMAT>", "by default, the one Node would assume there").choices(["esm", "cjs"]))
    .option("--force", "overwrite files that csvmap did not write")
    .option("--check", "write nothing, and fail if the files are stale or missing")
    .option("--watch", "compile again when the mapping or one of its files changes")
    .addHelpText(
      "after",
      examples(
        "compile m.yaml -o mapper.js",
        "compile m.yaml -o src/mapper.ts --target web",
        "compile m.yaml -o mapper.html",
        "compile m.yaml -o mapper.js --check",
      ),
    )
    .action(async (mapping, options) => {
      status = await (await import("./compile.js")).compileCommand(mapping, options);
    });

  if (argv[0] === "help" && argv[1] === "run") return runCommand(["--help"]);
  try {
    await program.parseAsync(argv, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : 2;
  }
  return status;
}
