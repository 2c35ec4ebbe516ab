import type { Counts } from "../contracts/rows.js";
import { byId, element, table } from "./dom.js";
import type { News, Task } from "./messages.js";

const workerUrl = URL.createObjectURL(new Blob([JSON.parse(byId("worker").textContent!)], { type: "text/javascript" }));
const chooser = byId<HTMLInputElement>("file");
const bar = byId<HTMLProgressElement>("bar");
let worker: Worker | undefined;
let current: File | undefined;

const count = (rows: number): string => `${rows.toLocaleString("en")} row${rows === 1 ? "" : "s"}`;

function describe(summary: Counts): string {
  const added = summary.expanded ? `, and ${summary.expanded.toLocaleString("en")} added` : "";
  const others = (["rejected", "filtered", "skipped"] as const).filter((key) => summary[key] > 0);
  return `${count(summary.read)} read${added}: ${["written" as const, ...others].map((key) => `${summary[key].toLocaleString("en")} ${key}`).join(", ")}.`;
}

function stop(status: string): void {
  worker?.terminate();
  worker = undefined;
  byId("running").hidden = true;
  byId("status").textContent = status;
}

function fail(message: string): void {
  stop("The file could not be mapped.");
  byId("error").textContent = message;
}

function finish({ summary, files, inputNames, rejected }: Extract<News, { kind: "done" }>): void {
  stop(describe(summary));
  const links = files.map(({ label, name, blob }) =>
    element("a", { className: "button", href: URL.createObjectURL(blob), download: name }, label),
  );
  byId("files").replaceChildren(...links);
  links[0]?.focus();
  if (rejected.length === 0) return;
  const rows = rejected.map(({ line, reason, cells }) => [String(line), reason, ...cells]);
  byId("rejects").hidden = false;
  byId("rejects-note").textContent =
    `${summary.rejected > rejected.length ? `The first ${rejected.length} of ${count(summary.rejected)}. ` : ""}They are not in the result. Save them, mend them, and map that file too.`;
  byId("rejects-table").replaceChildren(table("Rejected rows", ["Line", "Reason", ...inputNames], rows));
}

function hear(news: News): void {
  if (news.kind === "done") finish(news);
  else if (news.kind === "failed") fail(news.message);
  else if (news.kind === "warning") byId("notes").append(element("li", { className: news.level }, news.message));
  else if (news.kind === "input") {
    byId("preview").hidden = news.sample.names.length === 0;
    byId("input-table").replaceChildren(table("The input's first rows", news.sample.names, news.sample.rows));
  } else if (news.kind === "output") {
    const samples = news.samples.filter(({ names }) => names.length > 0);
    const views = samples.flatMap(({ group, names, rows }) => [
      ...(samples.length > 1 ? [element("h3", {}, group)] : []),
      table(`The first rows of the output ${group}`, names, rows),
    ]);
    byId("output-table").replaceChildren(...views);
  } else {
    bar.value = news.progress.bytes / (news.progress.totalBytes || 1);
    byId("count").textContent = `${Math.floor(100 * bar.value)}%, ${count(news.progress.read)}`;
  }
}

function start(file: File | undefined): void {
  if (!file) return;
  current = file;
  stop("Mapping…");
  for (const link of byId("files").querySelectorAll("a")) URL.revokeObjectURL(link.href);
  for (const id of ["files", "notes", "error", "count", "input-table", "output-table"]) byId(id).replaceChildren();
  byId("preview").hidden = byId("rejects").hidden = true;
  byId("run").hidden = byId("running").hidden = false;
  byId("file-name").textContent = file.name;
  bar.value = 0;

  const chosen = (id: string): string | undefined => byId<HTMLSelectElement>(id).value || undefined;
  const task: Task = {
    file,
    input: { encoding: chosen("encoding"), delimiter: chosen("delimiter") },
    output: { excel: byId<HTMLInputElement>("excel").checked || undefined },
  };
  const own = new Worker(workerUrl);
  own.onmessage = ({ data }: MessageEvent<News>) => worker === own && hear(data);
  own.onerror = ({ message }) => fail(message || "The browser did not start the worker.");
  own.postMessage(task);
  worker = own;
}

chooser.addEventListener("change", () => {
  start(chooser.files?.[0]);
  // So that the same file can be chosen again once it is mended.
  chooser.value = "";
});
byId("choose").addEventListener("click", () => chooser.click());
byId("options").addEventListener("change", () => start(current));
byId("cancel").addEventListener("click", () => {
  stop("Cancelled.");
  byId("choose").focus();
});
for (const type of ["dragover", "dragleave", "drop"] as const) {
  addEventListener(type, (event) => {
    event.preventDefault();
    byId("drop").classList.toggle("over", type === "dragover");
    if (type !== "drop") return;
    const files = event.dataTransfer?.files ?? [];
    start(files[0]);
    if (files.length > 1)
      byId("notes").append(element("li", { className: "warning" }, "Only the first of the dropped files is mapped."));
  });
}
