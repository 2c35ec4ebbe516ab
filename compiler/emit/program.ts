import { namesOf } from "../../runtime/base/names.js";
import { DEFAULT_GROUP } from "../../runtime/contracts/columns.js";
import type { Param } from "../../runtime/contracts/program.js";
import { type Code, helpers, helperType, join, js, lines, literal } from "../code/code.js";
import { binding, state } from "../code/symbols.js";
import type { Plan, PlannedParam } from "../language/plan.js";
import { emitColumnPlan } from "./column-plan.js";
import { formatsOf } from "./formats.js";
import { emitLayout } from "./layout.js";
import { ModuleWriter, type SharedTable } from "./module-writer.js";
import { emitRowCode } from "./row-code.js";
import { expandsUnnamed } from "./row-types.js";
import { stagesOf } from "./stages.js";

const Program = helperType("contracts/program", "Program");
const Stage = helperType("contracts/program", "Stage");
const RowCode = helperType("contracts/program", "RowCode");
const BatchRowCode = helperType("batch/look-ahead", "BatchRowCode");
const FoldingRowCode = helperType("batch/folder", "FoldingRowCode");
const Binding = helperType("contracts/columns", "Binding");
const RowState = helperType("contracts/row-state", "RowState");
const { CSV_MAPPER_MANNERS, OWN_MANNERS } = helpers("options/manners", "CSV_MAPPER_MANNERS", "OWN_MANNERS");
const { withWriter } = helpers("contracts/program", "withWriter");
const { textTarget } = helpers("write/text-output", "textTarget");
const { withLayouts } = helpers("write/layout-output", "withLayouts");
const { withWorkbookOutput } = helpers("write/workbook/workbook-output", "withWorkbookOutput");
const { connectStages } = helpers("rows/relay", "connectStages");
const { settleParams } = helpers("job/params", "settleParams");
const params = helpers("values/params", "BOOLEAN_PARAM", "DATE_PARAM", "NUMBER_PARAM", "STRING_PARAM", "oneOf");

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

function rowPlan({ plan, slots }: ModuleWriter, bind: Code, { isFirst }: { readonly isFirst: boolean }): Code {
  const { recordSize } = slots;
  const { cutting, readsIndex, ties, waits, lineWord, groups } = plan;
  const writesFirst = plan.writesFirst || undefined;
  const keepsValues = plan.holdsGroups || plan.reorders || groups.some(({ stages }) => stages.length > 0);
  return literal({
    ...{ recordSize, cutting, readsIndex, ties: isFirst ? ties : undefined, isRandom: plan.isRandom || undefined, waits },
    rejectsGroups: writesFirst ?? (plan.gathering && true),
    reorders: plan.reorders && true,
    writesFirst,
    worksAhead: plan.early.size > 0 || undefined,
    hasLists: (isFirst && keepsValues && plan.hasLists) || undefined,
    lineWord: lineWord && slots.word(lineWord),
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
    const chain = stages.map((stage, index) => {
      const own = index === 0 ? hint : `${hint} ${index + 1}`;
      const [bind, columns] = [out.moduleNames.camel(`bind ${own}`, "Stage"), out.moduleNames.camel(own, "Columns")];
      out.beginStage(stage, own);
      declarations.push(emitBind(out, bind), emitColumnPlan(out, columns, []));
      return { columns, rows: rowPlan(out, bind, { isFirst: false }) };
    });
    if (chain.length > 0) chains.push(js`[${name}, ${lines(chain)}]`);
    if (!layout) continue;
    const layoutName = out.moduleNames.camel(name, "Layout");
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
    ...swappables
      .toSorted((left, right) => plan.lookupNames.indexOf(left.name) - plan.lookupNames.indexOf(right.name))
      .map(({ name, load }) => ({ name, load: js`(state) => ${load}` })),
    ...unused.map((name) => ({ name, load: js`() => {}` })),
  ];
  return js`{ swappable: ${lines(swappable)}, bytes: ${largeTables.code.text.length} }`;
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
  const { slots } = out;
  const rows = rowPlan(out, js`bind`, { isFirst: true });
  const { declarations, write, later } = emitRoutes(plan, out);
  const program = js`const rowProgram: ${Program} = {
    defaults: ${literal({ input, output })},
    manners: ${isCompat ? CSV_MAPPER_MANNERS : OWN_MANNERS},
    formats: ${literal(formatsOf(plan, slots))},
    columns: columnPlan,
    rows: ${rows},
    ${later}
    ${plan.addsRows && js`addsRows: true,`}
    lookups: ${emitLookups(out)},
    ${plan.params.length > 0 && js`params: { settle: ${settleParams}, all: ${lines(plan.params.map(paramOf))} },`}
  };

  const program = /* @__PURE__ */ ${withWriter}(rowProgram, ${write});`;
  const code = join([out.moduleLevel.code, bind, columnPlan, ...declarations, program], "\n\n");
  return {
    code: join([js`${[out.positions.declareFor(code), out.numbers.declareFor(code)]}`, code], "\n\n"),
    largeTables: out.largeTables.code,
    functionNames: out.functionNames,
    sharedTables: out.sharedTables,
  };
}
