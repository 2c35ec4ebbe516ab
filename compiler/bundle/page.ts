import { createHash } from "node:crypto";
import { helpers, js } from "../code/code.js";
import { emitBare } from "../emit/imports.js";
import type { Plan } from "../language/plan.js";
import type { MappingFiles } from "../load/files.js";
import { readRuntimeFile } from "../package-root.js";
import { bundle, bundlePaths } from "./esbuild.js";
import { describeFiltering } from "./page-filtering.js";
import { escapeHtml, settingsFields } from "./page-settings.js";

const { servePage } = helpers("page/worker", "servePage");

const LONGEST_TITLE = 90;

const hashSource = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** One offline page. Its content security policy allows no request, so the file cannot leave the browser. */
export async function buildPage(plan: Plan, files: MappingFiles): Promise<string> {
  const source = emitBare(plan, bundlePaths(files), js`${servePage}(program);`);
  const worker = await bundle({ source, format: "iife", platform: "browser", files });
  const script = await bundle({ source: 'import "./runtime/page/main.js";', format: "iife", platform: "browser" });
  const style = readRuntimeFile("page/page.css");

  const description = plan.description?.trim() ?? "";
  const isTitle = description !== "" && description.length <= LONGEST_TITLE;
  const { required } = plan.inputColumns;
  const about = [isTitle ? "" : description, required.length > 0 ? `The file needs these columns: ${required.join(", ")}.` : ""];
  const parts: Record<string, string> = {
    POLICY: `default-src 'none'; script-src ${hashSource(script)} 'wasm-unsafe-eval'; style-src ${hashSource(style)}; worker-src blob:; base-uri 'none'; form-action 'none'`,
    TITLE: escapeHtml(isTitle ? description.replace(/\.$/, "") : plan.file.replace(/\.\w+$/, "")),
    ABOUT: escapeHtml(about.join(" ").trim()),
    FILTERING: escapeHtml(describeFiltering(plan).join(" ")),
    SETTINGS: settingsFields(plan),
    STYLE: `<style>${style}</style>`,
    SCRIPTS: `<script id="worker" type="application/json">${JSON.stringify(worker).replaceAll("<", "\\u003c")}</script>\n<script>${script}</script>`,
  };
  return readRuntimeFile("page/page.html").replace(
    /%([A-Z]+)%|<!--([A-Z]+)-->/g,
    (_, inline?: string, block?: string) => parts[inline ?? block!]!,
  );
}
