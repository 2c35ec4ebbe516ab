import { namesOf } from "../../runtime/base/names.js";
import type { Param } from "../../runtime/contracts/program.js";
import { type Code, helpers, helperType, join, js, literal, variable } from "../code/code.js";
import { binding, state, Value } from "../code/symbols.js";
import type { Plan, PlannedParam, Renamer } from "../language/plan.js";
import type { ColumnType } from "../language/values.js";
import { ModuleWriter } from "./module-writer.js";
import { emitRowCode, withHeap } from "./row-code.js";
import { expandsUnnamed } from "./row-types.js";
import { stagesOf } from "./stages.js";

const Program = helperType("contracts/program", "Program");
const RowCode = helperType("contracts/program", "RowCode");
const BatchRowCode = helperType("batch/look-ahead", "BatchRowCode");
const ColumnPlan = helperType("contracts/columns", "ColumnPlan");
const Binding = helperType("contracts/columns", "Binding");
const RowState = helperType("contracts/row-state", "RowState");
const { CSV_MAPPER_MANNERS, OWN_MANNERS } = helpers("options/manners", "CSV_MAPPER_MANNERS", "OWN_MANNERS");
const { readCsv } = helpers("read/reader", "readCsv");
const { textTarget } = helpers("write/text-output", "textTarget");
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
}

/** A list with each item on a line of its own. */
function lines(items: readonly unknown[]): Code {
  if (items.length === 0) return js`[]`;
  return js`[
    ${items.map((item) => js`${literal(item)},`)}
  ]`;
}

function cellType(type: ColumnType | undefined): Code | undefined {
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

function emitColumnPlan(out: ModuleWriter): Code {
  const { inputNames, groups, groupColumns, steps, needs, namesakes, renamers, expansion } = out.plan;
  const renamerNames = new Map(renamers.map(({ step }) => [step, out.names.camel("column", "Renamer")]));
  const linked = steps.map((step, index) =>
    step.kind === "remove" ? step : { ...step, type: cellType(step.type), renamer: renamerNames.get(index) },
  );
  const listed = groups.map(({ name, isOpen, nests }, index) => ({
    name,
    ...groupColumns[index],
    isOpen: isOpen || expandsUnnamed(out.plan),
    nests: nests || undefined,
  }));
  const plan = js`/** What is read and written, and in which order. */
    const columnPlan: ${ColumnPlan} = {
      names: ${literal(inputNames)},
      groups: ${lines(listed)},
      steps: ${lines(linked)},
      needs: ${lines(needs)},
      ${namesakes.length > 0 && js`namesakes: ${lines(namesakes)},`}
      ${expansion && js`expansion: ${literal(expansion)},`}
    };`;
  return join([...renamers.map((renamer) => emitRenamer(renamer, renamerNames.get(renamer.step)!, out)), plan], "\n\n");
}

function emitBind(out: ModuleWriter): Code {
  const body = emitRowCode(out);
  const parameters = [
    body.has(state) ? js`state: ${RowState}` : body.has(binding) && js`_state: ${RowState}`,
    body.has(binding) && js`binding: ${Binding}`,
  ];
  return js`/** Runs once for each input, when its header is known. */
    function bind(${join(parameters, ", ")}): ${out.plan.batched ? BatchRowCode : RowCode} {
      ${body}
    }`;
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
  const { input, output, isCompat, recordSize, cutting, readsIndex, ties, waits } = plan;
  const out = new ModuleWriter(plan);
  const bind = emitBind(out);
  const columnPlan = emitColumnPlan(out);
  const writesFirst = plan.writesFirst || undefined;
  const rejectsGroups = writesFirst ?? (plan.gathering && true);
  const worksAhead = plan.early.size > 0 || undefined;
  const hasLists = (plan.holdsGroups && plan.hasLists) || undefined;
  const program = js`const program: ${Program} = {
    defaults: ${literal({ input, output })},
    manners: ${isCompat ? CSV_MAPPER_MANNERS : OWN_MANNERS},
    formats: ${literal({ read: readCsv, write: textTarget })},
    columns: columnPlan,
    rows: ${literal({ recordSize, cutting, readsIndex, ties, isRandom: plan.isRandom || undefined, waits, rejectsGroups, writesFirst, worksAhead, hasLists, stages: stagesOf(plan), bind: js`bind` })},
    lookups: ${emitLookups(out)},
    ${plan.params.length > 0 && js`params: { settle: ${settleParams}, all: ${lines(plan.params.map(paramOf))} },`}
  };`;
  return {
    code: join([join(out.moduleLevel, "\n"), bind, columnPlan, program], "\n\n"),
    largeTables: join(out.largeTables, "\n"),
    functionNames: out.functionNames,
  };
}
