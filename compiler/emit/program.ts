import { namesOf } from "../../runtime/base/names.js";
import { type Code, helpers, helperType, join, js, literal } from "../code/code.js";
import { binding, state } from "../code/symbols.js";
import type { Plan, PlannedStep } from "../language/plan.js";
import { ModuleWriter } from "./module-writer.js";
import { emitRowCode } from "./row-code.js";

const Program = helperType("contracts/program", "Program");
const RowCode = helperType("contracts/program", "RowCode");
const ColumnPlan = helperType("contracts/columns", "ColumnPlan");
const Binding = helperType("contracts/columns", "Binding");
const RowState = helperType("contracts/row-state", "RowState");
const { holdGroups } = helpers("rows/group-holder", "holdGroups");
const { BOOLEAN_CELLS, numberCells } = helpers("write/cell-types", "BOOLEAN_CELLS", "numberCells");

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

function withCellType(step: PlannedStep): object {
  const type = step.kind === "column" ? step.type : undefined;
  return { ...step, type: type && (type.name === "number" ? js`${numberCells}(${type.point})` : BOOLEAN_CELLS) };
}

function emitColumnPlan({ inputNames, groups, groupColumns, steps, needs }: Plan): Code {
  return js`/** What is read and written, and in which order. */
    const columnPlan: ${ColumnPlan} = {
      names: ${literal(inputNames)},
      groups: ${lines(groups.map(({ name, isOpen }, index) => ({ name, ...groupColumns[index], isOpen })))},
      steps: ${lines(steps.map(withCellType))},
      needs: ${lines(needs)},
    };`;
}

function emitBind(out: ModuleWriter): Code {
  const body = emitRowCode(out);
  const parameters = [
    body.has(state) ? js`state: ${RowState}` : body.has(binding) && js`_state: ${RowState}`,
    body.has(binding) && js`binding: ${Binding}`,
  ];
  return js`/** Runs once for each input, when its header is known. */
    function bind(${join(parameters, ", ")}): ${RowCode} {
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

export function emitProgram(plan: Plan): EmittedProgram {
  const { input, output, isCompat, recordSize, isSplittable, waits } = plan;
  const out = new ModuleWriter(plan);
  const bind = emitBind(out);
  const stages = js`{${plan.holdsGroups && js` ${holdGroups}`}}`;
  const program = js`const program: ${Program} = {
    defaults: ${literal({ input, output })},
    isCompat: ${literal(isCompat)},
    columns: columnPlan,
    rows: ${literal({ recordSize, isSplittable, waits, stages, bind: js`bind` })},
    lookups: ${emitLookups(out)},
  };`;
  return {
    code: join([join(out.moduleLevel, "\n"), bind, emitColumnPlan(plan), program], "\n\n"),
    largeTables: join(out.largeTables, "\n"),
    functionNames: out.functionNames,
  };
}
