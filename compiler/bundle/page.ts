import { createHash } from "node:crypto";
import { helpers, js } from "../code/code.js";
import { emitBare } from "../emit/imports.js";
import { type Plan, tablesToGive } from "../language/plan.js";
import type { MappingFiles } from "../load/files.js";
import { readRuntimeFile } from "../package-root.js";
import { bundle, bundlePaths } from "./esbuild.js";
import { noticesFor } from "./notices.js";
import { aboutForPage } from "./page-about.js";

const { servePage } = helpers("page/work/serve", "servePage");

const LONGEST_TITLE = 90;

const escapeHtml = (text: string): string =>
  text.replace(/[&<>"\p{Cc}]/gu, (mark) => (mark > " " ? `&#${mark.charCodeAt(0)};` : " "));

const embedded = (id: string, value: unknown): string =>
  `<script id="${id}" type="application/json">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`;

const hashSource = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** One offline page. Its content security policy allows no request, so the file cannot leave the browser. */
export async function buildPage(plan: Plan, files: MappingFiles): Promise<string> {
  const tables = tablesToGive(plan).map(({ name, shape }) => ({ name, shape }));
  const source = emitBare(plan, bundlePaths(files), js`${servePage}(program, JSON.parse(${JSON.stringify(tables)}));`);
  const worker = await bundle({ source, format: "iife", platform: "browser", files });
  const script = await bundle({ source: 'import "./runtime/page/view/main.js";', format: "iife", platform: "browser" });
  const style = readRuntimeFile("page/page.css");

  const description = plan.description?.trim() ?? "";
  const isTitle = description !== "" && description.length <= LONGEST_TITLE;
  const { required } = plan.inputColumns;
  const about = [isTitle ? "" : description, required.length > 0 ? `The file needs these columns: ${required.join(", ")}.` : ""];
  const parts: Record<string, string> = {
    POLICY: `default-src 'none'; script-src ${hashSource(script)} 'wasm-unsafe-eval'; style-src ${hashSource(style)}; worker-src blob:; base-uri 'none'; form-action 'none'`,
    TITLE: escapeHtml(isTitle ? description.replace(/\.$/, "") : plan.file.replace(/\.\w+$/, "")),
    ABOUT: escapeHtml(about.join(" ").trim()),
    NOTICES: `<!--\n${noticesFor(worker)}\n-->`,
    STYLE: `<style>${style}</style>`,
    SCRIPTS: [embedded("about", aboutForPage(plan)), embedded("worker", worker), `<script>${script}</script>`].join("\n"),
  };
  return readRuntimeFile("page/page.html").replace(
    /%([A-Z]+)%|<!--([A-Z]+)-->/g,
    (_, inline?: string, block?: string) => parts[inline ?? block!]!,
  );
}
