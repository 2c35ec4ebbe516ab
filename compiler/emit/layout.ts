import { type Code, doc, helperType, join, js, key, literal, NOTHING } from "../code/code.js";
import { ABSENT, binding, row, state } from "../code/symbols.js";
import type { PlannedLayout } from "../language/plan.js";
import type { ModuleWriter } from "./module-writer.js";
import { withHeap } from "./row-code.js";

const Layout = helperType("write/layout-output", "Layout");

/** Declares a group's layout under this name. */
export function emitLayout({ templates, startsGroup, needs }: PlannedLayout, group: string, name: Code, out: ModuleWriter): Code {
  const body = withHeap(
    out.apart(() => {
      const methods = Object.entries({ ...templates, ...(startsGroup && { startsGroup }) }).map(([template, value]) => {
        out.beginFunction(template);
        const { statements, result } = out.workOut(value, value.op.form ? NOTHING : ABSENT);
        const work = join([statements, js`return ${result};`], "\n");
        return js`${key(template)}(${work.has(row) && row}) {
          ${work}
        },`;
      });
      return js`return {
        ${methods}
      };`;
    }, `${group} layout`),
  );
  const parameters = [body.has(state) ? state : body.has(binding) && js`_state`, body.has(binding) && binding];
  return js`${doc(`The layout of the group ${JSON.stringify(group)}.`)}
    const ${name}: ${Layout} = {
      needs: ${literal(needs)},
      hasRow: ${literal(templates.row !== undefined)},
      bind(${join(parameters, ", ")}) {
        ${body}
      },
    };`;
}
