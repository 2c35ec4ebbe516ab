import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { PACKAGE_ROOT } from "../../compiler/package-root.js";
import { COMPILE_HELP, IMPORT_EXTENSIONS, MODULE_FORMATS, TARGETS } from "../../schema/project.js";
import { EXPLAIN_SUMMARY, explainCommand } from "./explain.js";
import { INIT_SUMMARY, initCommand } from "./init.js";
import { RUN_SUMMARY, runCommand } from "./run.js";

const CHECK_HELP = "Write nothing, and fail if the files are stale or missing";

function milliseconds(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  csvmap ${line}`).join("\n")}`;
}

function readsMappings(command: Command): Command {
  return command
    .option("--sample <CSV>", COMPILE_HELP.sample)
    .option("--compat", COMPILE_HELP.compat)
    .option("--timeout <MS>", COMPILE_HELP.timeout, milliseconds);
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

  program.command("init").description(INIT_SUMMARY).argument("<SAMPLE>");
  program.command("run").description(RUN_SUMMARY).argument("<MAPPING>").argument("[INPUT...]");
  program.command("explain").description(EXPLAIN_SUMMARY).argument("<MAPPING>").argument("[INPUT]");

  readsMappings(
    program.command("check").description("Find the mistakes in mappings").argument("<MAPPING...>", "paths or http(s) URLs"),
  )
    .option("--expect <FILE#Type>", COMPILE_HELP.expect)
    .option("--strict", COMPILE_HELP.strict)
    .option("--json", "Print the diagnostics as JSON, to standard output")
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
    .requiredOption("-o, --output <FILE>", COMPILE_HELP.output)
    .addOption(new Option("--target <TARGET>", COMPILE_HELP.target).choices(TARGETS))
    .addOption(new Option("--format <FORMAT>", COMPILE_HELP.format).choices(MODULE_FORMATS))
    .addOption(new Option("--import-extension <ENDING>", COMPILE_HELP.importExtension).choices(IMPORT_EXTENSIONS))
    .option("--workbooks", COMPILE_HELP.workbooks)
    .option("--library", COMPILE_HELP.library)
    .option("--lean", COMPILE_HELP.lean)
    .option("--fast", COMPILE_HELP.fast)
    .option("--force", COMPILE_HELP.force)
    .option("--strict", COMPILE_HELP.strict)
    .option("--check", CHECK_HELP)
    .option("--watch", "Compile again when the mapping or one of its files changes")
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

  program
    .command("build")
    .description("Check, test and compile every mapping of a project")
    .option("--config <FILE>", "The project file", "csvmap.yaml")
    .option("--strict", COMPILE_HELP.strict)
    .option("--check", CHECK_HELP)
    .option("--watch", "Build again when one of the project's files changes")
    .addHelpText("after", "\nA project file is like:\n  mappers:\n    - { mapping: feeds/acme.yaml, output: src/acme.ts }")
    .addHelpText("after", examples("build", "build --check --strict"))
    .action(async (options) => {
      status = await (await import("./build.js")).buildCommand(options);
    });

  // These have a mapper's flags, and so its parser.
  const [name, ...rest] = argv[0] === "help" ? [...argv.slice(1, 2), "--help"] : argv;
  if (name === "run") return runCommand(rest);
  if (name === "explain") return explainCommand(rest);
  if (name === "init") return initCommand(rest);
  try {
    await program.parseAsync(argv, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : 2;
  }
  return status;
}
