import type { Need } from "../../runtime/contracts/columns.js";
import { type Code, helpers, helperType, join, js, lines, literal, variable } from "../code/code.js";
import { state, Value } from "../code/symbols.js";
import type { PlannedStep, Renamer } from "../language/plan.js";
import type { ColumnType } from "../language/values.js";
import type { ModuleWriter } from "./module-writer.js";
import { withHeap } from "./row-code.js";

const ColumnPlan = helperType("contracts/columns", "ColumnPlan");
const RowState = helperType("contracts/row-state", "RowState");
const { EXPANDER } = helpers("bind/expander", "EXPANDER");
const cells = helpers(
  "write/cell-types",
  "booleanCells",
  "dateCells",
  "isoDateCells",
  "listCells",
  "numberCells",
  "textOrNullCells",
);

/** It is marked as pure, so that importing only `inputs` or `columns` brings none of the runtime. */
function cellType(type: ColumnType | undefined): Code | undefined {
  const call = cellTypeCall(type);
  return call && js`/* @__PURE__ */ ${call}`;
}

function cellTypeCall(type: ColumnType | undefined): Code | undefined {
  if (!type || (type.name === "string" && !type.isNullable)) return undefined;
  if (type.name === "string") return js`${cells.textOrNullCells}()`;
  if (type.name === "date" && type.isText) return js`${cells.isoDateCells}()`;
  if (type.name === "number")
    return js`${cells.numberCells}(${type.point}${type.thousands !== undefined && js`, ${type.thousands}`})`;
  if (type.name === "list") return js`${cells.listCells}(${cellType(type.item)})`;
  return js`${type.name === "date" ? cells.dateCells : cells.booleanCells}()`;
}

function emitRenamer({ value }: Renamer, name: Code, out: ModuleWriter): Code {
  const body = out.apart(() => {
    out.beginFunction("name");
    const given = variable("name");
    const { statements, result } = out.workOut(value, given);
    const work = js`${statements}
      return ${result};`;
    return js`return (${work.has(given) && given}) => {
      ${work}
    };`;
  });
  const whole = withHeap(body);
  return js`/** Makes the new names of copied columns. */
    function ${name}(${whole.has(state) && js`state: ${RowState}`}): (name: ${Value}) => ${Value} {
      ${whole}
    }`;
}

function citeNeed({ column, step, at, ...rest }: Need, reader: string, out: ModuleWriter): object {
  return {
    column,
    step: step === undefined ? undefined : out.slots.step(step),
    ...rest,
    at: at && out.position(at, `${reader} reads ${column ?? out.slots.nameOf(step)}`),
  };
}

/** A step as the runtime takes it, with names for its numbers and positions. */
function citeStep(step: PlannedStep, name: string, out: ModuleWriter): object {
  if (step.kind === "remove") return step;
  const shared = { ...step, type: cellType(step.type), needs: step.needs?.map((need) => citeNeed(need, name, out)) };
  if (step.kind === "column")
    return { ...shared, source: typeof step.source === "number" ? out.slots.word(step.source) : step.source };
  return { ...shared, types: step.types?.map(([column, type]) => [column, cellType(type)]), at: out.position(step.at, name) };
}

export function emitColumnPlan(out: ModuleWriter, name: Code, groups: readonly object[]): Code {
  const { inputNames, steps, needs, namesakes, renamers, expansion, helpers: handed } = out.plan;
  const renamerNames = new Map(renamers.map(({ step }) => [step, out.moduleNames.camel("column", "Renamer")]));
  const linked = steps.map((step, index) => ({
    ...citeStep(step, out.slots.nameOf(index), out),
    renamer: renamerNames.get(index),
  }));
  const plan = js`/** What is read and written, and in which order. */
    const ${name}: ${ColumnPlan} = {
      names: ${literal(inputNames)},
      groups: ${lines(groups)},
      steps: ${lines(linked)},
      needs: ${lines(needs.map((need) => citeNeed(need, "stage", out)))},
      ${namesakes.length > 0 && js`namesakes: ${lines(namesakes.map((some) => ({ ...some, at: out.position(some.at, `${some.name} namesake`) })))},`}
      ${expansion && js`expansion: ${literal({ ...expansion, at: out.position(expansion.at, "expand") })},`}
      ${expansion && js`expander: ${EXPANDER},`}
      ${handed.length > 0 && js`helpers: ${literal(handed.map((step) => out.slots.step(step)))},`}
    };`;
  return join([...renamers.map((renamer) => emitRenamer(renamer, renamerNames.get(renamer.step)!, out)), plan], "\n\n");
}
