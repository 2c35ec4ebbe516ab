// The worker's entry: it takes a task, and answers with news.

import { messageOf } from "../../base/show.js";
import type { WritingProgram } from "../../contracts/program.js";
import { faultOf } from "../../faults/error.js";
import type { TableShape } from "../../values/lookup-file.js";
import { webHost } from "../../web/host.js";
import { tableAsCsv } from "../../workbook/table.js";
import type { Mishap, News, Report, Task } from "../messages.js";
import { placedReason } from "./plain-words.js";
import { PageRun } from "./run.js";
import { survey } from "./survey.js";

/** A table that must be given. */
interface Table {
  readonly name: string;
  readonly shape: TableShape;
}

const tell = (news: News): void => postMessage(news);

async function serve(program: WritingProgram, tables: readonly Table[], task: Task): Promise<Report> {
  const mapping = { program, host: webHost };
  const read = tables.map(async ({ name, shape }) => {
    const bytes = new Uint8Array(await task.tables.get(name)!.arrayBuffer());
    return [name, await tableAsCsv(webHost, `lookup ${name}`, bytes, shape)];
  });
  const lookups = Object.fromEntries(await Promise.all(read));
  const [seen, input] = await survey(mapping, task);
  const options = { input, lookups, params: task.params, seed: task.seed };
  return new PageRun(mapping, task, options, (progress) => tell({ kind: "progress", progress })).report(seen);
}

/** A browser refuses to read a file that has been saved since it was chosen, and says only that something failed. */
async function explain(error: unknown, { file, tables }: Task): Promise<Mishap> {
  for (const some of [file, ...tables.values()]) {
    try {
      await some.slice(0, 1).arrayBuffer();
    } catch {
      const text = `${some.name} has been saved again or moved since you chose it. Choose it once more. Your corrections are kept.`;
      return { kind: "mishap", title: "The file has changed", text };
    }
  }
  const fault = faultOf(error);
  if (!fault) return { kind: "mishap", title: "The work could not be finished", text: messageOf(error) };
  // Before the file is read, only a table or a parameter can be at fault.
  const table = fault.place.input?.replace(/^lookup /, "The table ");
  return {
    kind: "mishap",
    title: "Check the settings above",
    text: `${table ? `${table} cannot be used. ` : ""}${placedReason(fault)}`,
  };
}

export function servePage(program: WritingProgram, tables: readonly Table[]): void {
  addEventListener("message", async ({ data: task }: MessageEvent<Task>) => {
    tell(await serve(program, tables, task).catch((error) => explain(error, task)));
  });
}
