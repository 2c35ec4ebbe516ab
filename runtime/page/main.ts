import type { InputOptions } from "../public-types.js";
import { button, byId, countRows, element } from "./dom.js";
import { brokenReport, type Choices, type News, type Report, type Task } from "./messages.js";
import { onSettingsChange, readSettings } from "./settings.js";
import { showOutcome, showVerdict } from "./show-outcome.js";
import { showPicker, showReading } from "./show-questions.js";
import { showRejected } from "./show-rejected.js";
import { showRows } from "./show-rows.js";

const NO_CHOICES: Choices = { input: {}, mends: new Map() };

const workerUrl = URL.createObjectURL(new Blob([JSON.parse(byId("worker").textContent!)], { type: "text/javascript" }));
const chooser = byId<HTMLInputElement>("file");
const delimiter = byId<HTMLSelectElement>("delimiter");
const bar = byId<HTMLProgressElement>("bar");

let worker: Worker | undefined;
let file: File | undefined;
let choices = NO_CHOICES;
let typed = NO_CHOICES.mends;

function stop(): void {
  worker?.terminate();
  worker = undefined;
  byId("running").hidden = true;
}

function decide(input: InputOptions): void {
  // A correction names its row by line and its cell by position, which another way of splitting the file would move.
  const keepsPlaces = Object.keys(input).every((key) => ["aliases", "skipFooter", "nullValues", "encoding"].includes(key));
  const all = new Map(keepsPlaces ? choices.mends : []);
  for (const [line, mend] of keepsPlaces ? typed : []) all.set(line, new Map([...(all.get(line) ?? []), ...mend]));
  const aliases = input.aliases && { aliases: { ...choices.input.aliases, ...input.aliases } };
  start({ input: { ...choices.input, ...input, ...aliases }, mends: all });
}

function finish(report: Report): void {
  stop();
  showOutcome(report, decide);
  showPicker(report, decide);
  typed = showRejected(report, decide);
  showReading(report, decide);
  showRows(report);
  const { size } = choices.mends;
  if (size > 0) byId("facts").append(element("p", {}, `You have changed ${countRows(size)} here. Your own file stays as it is.`));
  if (size > 0 || Object.keys(choices.input).length > 0) byId("files").append(button("Undo my changes", () => start(NO_CHOICES)));
  byId("details").hidden = false;
  byId("verdict").focus();
}

function hear(news: News): void {
  if (news.kind === "report") finish(news);
  else {
    bar.value = news.progress.bytes / (news.progress.totalBytes || 1);
    byId("count").textContent = `${Math.floor(100 * bar.value)}%, ${countRows(news.progress.read)}`;
  }
}

function start(chosen: Choices): void {
  if (!file) return;
  stop();
  choices = chosen;
  typed = NO_CHOICES.mends;
  delimiter.value = chosen.input.delimiter ?? "";
  const settings = readSettings();
  showVerdict("busy", settings ? "Working…" : "Fill in the settings above");
  byId("file-name").textContent = file.name;
  byId("count").textContent = "";
  byId("details").hidden = true;
  byId("outcome").hidden = false;
  if (!settings) return;
  byId("running").hidden = false;
  bar.value = 0;

  const task: Task = { ...chosen, ...settings, file, output: { excel: byId<HTMLInputElement>("excel").checked || undefined } };
  const own = new Worker(workerUrl);
  own.onmessage = ({ data }: MessageEvent<News>) => worker === own && hear(data);
  own.onerror = ({ message }) => finish(brokenReport(message || "The browser did not let the work start."));
  own.postMessage(task);
  worker = own;
}

function take(files: ArrayLike<File>): void {
  if (files.length === 0) return;
  file = files[0];
  byId("only-first").hidden = files.length === 1;
  start(NO_CHOICES);
}

chooser.addEventListener("change", () => {
  take(chooser.files ?? []);
  // So that the same file can be chosen again once it is mended.
  chooser.value = "";
});
byId("choose").addEventListener("click", () => chooser.click());
onSettingsChange(() => decide({}));
byId("excel").addEventListener("change", () => decide({}));
delimiter.addEventListener("change", () => decide({ delimiter: delimiter.value || undefined }));
byId("cancel").addEventListener("click", () => {
  stop();
  showVerdict("busy", "Cancelled");
  byId("choose").focus();
});

for (const type of ["dragover", "dragleave", "drop"] as const) {
  addEventListener(type, (event) => {
    // Text may be dragged into a cell's box.
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    byId("drop").classList.toggle("over", type === "dragover");
    if (type === "drop") take(event.dataTransfer.files);
  });
}
