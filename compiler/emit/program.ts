import { namesOf } from "../../runtime/base/names.js";
import { DEFAULT_GROUP } from "../../runtime/contracts/columns.js";
import type { Param } from "../../runtime/contracts/program.js";
import { type Code, helpers, helperType, join, js, literal, variable } from "../code/code.js";
import { binding, state, Value } from "../code/symbols.js";
import type { Plan, PlannedParam, Renamer } from "../language/plan.js";
import type { ColumnType } from "../language/values.js";
import { formatsOf } from "./formats.js";
import { emitLayout } from "./layout.js";
import { ModuleWriter, type SharedTable } from "./module-writer.js";
import { emitRowCode, withHeap } from "./row-code.js";
import { expandsUnnamed } from "./row-types.js";
import { stagesOf } from "./stages.js";

const Program = helperType("contracts/program", "Program");
const Stage = helperType("contracts/program", "Stage");
const RowCode = helperType("contracts/program", "RowCode");
const BatchRowCode = helperType("batch/look-ahead", "BatchRowCode");
const FoldingRowCode = helperType("batch/folder", "FoldingRowCode");
const ColumnPlan = helperType("contracts/columns", "ColumnPlan");
const Binding = helperType("contracts/columns", "Binding");
const RowState = helperType("contracts/row-state", "RowState");
const { CSV_MAPPER_MANNERS, OWN_MANNERS } = helpers("options/manners", "CSV_MAPPER_MANNERS", "OWN_MANNERS");
const { EXPANDER } = helpers("bind/expander", "EXPANDER");
const { withWriter } = helpers("contracts/program", "withWriter");
const { textTarget } = helpers("write/text-output", "textTarget");
const { withLayouts } = helpers("write/layout-output", "withLayouts");
const { withWorkbookOutput } = helpers("write/workbook/workbook-output", "withWorkbookOutput");
const { connectStages } = helpers("rows/relay", "connectStages");
const { settleParams } = helpers("job/params", "settleParams");
const params = helpers("values/params", "BOOLEAN_PARAM", "DATE_PARAM", "NUMBER_PARAM", "STRING_PARAM", "oneOf");
const cells = helpers(
  "write/cell-types",
  "booleanCells",
  "dateCells",
  "isoDateCells",
  "listCells",
  "numberCells",
  "textOrNullCells",
);

export interface EmittedProgram {
  /** Declarations that end with `program`. */
  readonly code: Code;
  /** Kept apart, as they are too large to format. They may follow the code. */
  readonly largeTables: Code;
  /** The names under which the code expects the plan's user functions, by their index. */
  readonly functionNames: ReadonlyMap<number, Code>;
  /** The tables that the code expects to be imported, by the paths of their files. */
  readonly sharedTables: ReadonlyMap<string, SharedTable>;
}

/** A list with each item on a line of its own. */
function lines(items: readonly unknown[]): Code {
  if (items.length === 0) return js`[]`;
  return js`[
    ${items.map((item) => js`${literal(item)},`)}
  ]`;
}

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

function emitColumnPlan(out: ModuleWriter, name: Code, groups: readonly object[]): Code {
  const { inputNames, steps, needs, namesakes, renamers, expansion, helpers: handed } = out.plan;
  const renamerNames = new Map(renamers.map(({ step }) => [step, out.names.camel("column", "Renamer")]));
  const linked = steps.map((step, index) => {
    if (step.kind === "remove") return step;
    const types = step.kind === "copy" ? step.types?.map(([column, type]) => [column, cellType(type)]) : undefined;
    return { ...step, type: cellType(step.type), types, renamer: renamerNames.get(index) };
  });
  const plan = js`/** What is read and written, and in which order. */
    const ${name}: ${ColumnPlan} = {
      names: ${literal(inputNames)},
      groups: ${lines(groups)},
      steps: ${lines(linked)},
      needs: ${lines(needs)},
      ${namesakes.length > 0 && js`namesakes: ${lines(namesakes)},`}
      ${expansion && js`expansion: ${literal(expansion)},`}
      ${expansion && js`expander: ${EXPANDER},`}
      ${handed.length > 0 && js`helpers: ${literal(handed)},`}
    };`;
  return join([...renamers.map((renamer) => emitRenamer(renamer, renamerNames.get(renamer.step)!, out)), plan], "\n\n");
}

function emitBind(out: ModuleWriter, name: Code): Code {
  const body = emitRowCode(out);
  const parameters = [
    body.has(state) ? js`state: ${RowState}` : body.has(binding) && js`_state: ${RowState}`,
    body.has(binding) && js`binding: ${Binding}`,
  ];
  return js`/** Runs once for each input, when its header is known. */
    function ${name}(${join(parameters, ", ")}): ${out.plan.batched ? BatchRowCode : RowCode}${out.plan.reorders?.folds && js` & ${FoldingRowCode}`} {
      ${body}
    }`;
}

function rowPlan(plan: Plan, bind: Code, { isFirst }: { readonly isFirst: boolean }): Code {
  const { recordSize, cutting, readsIndex, ties, waits, lineWord, groups } = plan;
  const writesFirst = plan.writesFirst || undefined;
  const keepsValues = plan.holdsGroups || plan.reorders || groups.some(({ stages }) => stages.length > 0);
  return literal({
    ...{ recordSize, cutting, readsIndex, ties: isFirst ? ties : undefined, isRandom: plan.isRandom || undefined, waits },
    rejectsGroups: writesFirst ?? (plan.gathering && true),
    reorders: plan.reorders && true,
    writesFirst,
    worksAhead: plan.early.size > 0 || undefined,
    hasLists: (isFirst && keepsValues && plan.hasLists) || undefined,
    lineWord,
    itemCount: plan.items?.tests.length,
    stages: stagesOf(plan),
    bind,
  });
}

function listGroups(plan: Plan): object[] {
  return plan.groups.map(({ name, nests, output, layout }, index) => ({
    name,
    ...plan.groupColumns[index],
    isOpen: plan.openGroups.has(name) || expandsUnnamed(plan),
    nests: nests || undefined,
    output,
    layout: layout && (layout.templates.row ? "rows" : "frame"),
    endsWithTotals:
      (layout?.afterReadsRow && plan.ties?.some((tie) => ["running values", "counters", "row groups"].includes(tie))) || undefined,
  }));
}

/** Declares what follows the first stage, and gives the members of the program that lead to it. */
function emitRoutes({ groups, hasWorkbooks }: Plan, out: ModuleWriter): { declarations: Code[]; write: Code; later: Code | false } {
  const declarations: Code[] = [];
  const [chains, layouts]: [Code[], Code[]] = [[], []];
  for (const { name, stages, layout } of groups) {
    const hint = name === DEFAULT_GROUP ? "then" : name;
    const chain = stages.map((stage) => {
      const [bind, columns] = [out.names.camel(`bind ${hint}`, "Stage"), out.names.camel(hint, "Columns")];
      out.beginStage(stage);
      declarations.push(emitBind(out, bind), emitColumnPlan(out, columns, []));
      return { columns, rows: rowPlan(out.plan, bind, { isFirst: false }) };
    });
    if (chain.length > 0) chains.push(js`[${name}, ${lines(chain)}]`);
    if (!layout) continue;
    const layoutName = out.names.camel(name, "Layout");
    declarations.push(emitLayout(layout, name, layoutName, out));
    layouts.push(js`[${name}, ${layoutName}]`);
  }
  const writeText =
    layouts.length > 0 ? js`/* @__PURE__ */ ${withLayouts}(${textTarget}, new Map(${literal(layouts)}))` : textTarget;
  return {
    declarations,
    write: hasWorkbooks ? js`/* @__PURE__ */ ${withWorkbookOutput}(${writeText})` : writeText,
    later: chains.length > 0 && js`later: { connect: ${connectStages}, chains: new Map<string, ${Stage}[]>(${lines(chains)}) },`,
  };
}

function emitLookups({ swappables, largeTables, plan }: ModuleWriter): Code {
  // A lookup whose result is never used has no code, but its name is still known.
  const unused = plan.lookupNames.filter((name) => !namesOf(swappables).includes(name));
  const swappable = [
    ...swappables.map(({ name, load }) => ({ name, load: js`(state) => ${load}` })),
    ...unused.map((name) => ({ name, load: js`() => {}` })),
  ];
  return js`{ swappable: ${lines(swappable)}, bytes: ${largeTables.reduce((size, { text }) => size + text.length, 0)} }`;
}

function paramOf({ name, type, choices, default: fallback, description }: PlannedParam): Record<keyof Param, unknown> {
  const own = { string: params.STRING_PARAM, number: params.NUMBER_PARAM, boolean: params.BOOLEAN_PARAM, date: params.DATE_PARAM }[
    type
  ];
  return { name, type: choices ? js`${params.oneOf}(${own}, ${literal(choices)})` : own, default: fallback, description };
}

export function emitProgram(plan: Plan): EmittedProgram {
  const { input, output, isCompat } = plan;
  const out = new ModuleWriter(plan);
  const bind = emitBind(out, js`bind`);
  const columnPlan = emitColumnPlan(out, js`columnPlan`, listGroups(plan));
  const { declarations, write, later } = emitRoutes(plan, out);
  const program = js`const rowProgram: ${Program} = {
    defaults: ${literal({ input, output })},
    manners: ${isCompat ? CSV_MAPPER_MANNERS : OWN_MANNERS},
    formats: ${literal(formatsOf(plan))},
    columns: columnPlan,
    rows: ${rowPlan(plan, js`bind`, { isFirst: true })},
    ${later}
    ${plan.addsRows && js`addsRows: true,`}
    lookups: ${emitLookups(out)},
    ${plan.params.length > 0 && js`params: { settle: ${settleParams}, all: ${lines(plan.params.map(paramOf))} },`}
  };

  const program = /* @__PURE__ */ ${withWriter}(rowProgram, ${write});`;
  return {
    code: join([join(out.moduleLevel, "\n"), bind, columnPlan, ...declarations, program], "\n\n"),
    largeTables: join(out.largeTables, "\n"),
    functionNames: out.functionNames,
    sharedTables: out.sharedTables,
  };
}
