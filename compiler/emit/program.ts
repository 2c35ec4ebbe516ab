import { isOpenCopy } from "../../runtime/bind/layout.js";
import type { Plan, PlannedStep } from "../analyse/plan.js";
import type { Build } from "./build.js";
import { type Code, helpers, helperType, join, js, key, literal } from "./code.js";
import { Emitter } from "./emitter.js";
import { emitRowCode } from "./row-code.js";
import { binding, state } from "./symbols.js";

const Program = helperType("program", "Program");
const RowCode = helperType("program", "RowCode");
const Binding = helperType("program", "Binding");
const RowState = helperType("map/row-state", "RowState");
const { holdGroups } = helpers("map/group-holder", "holdGroups");
const { layOut } = helpers("bind/layout", "layOut");
const { checkOpenCopies } = helpers("bind/open-copies", "checkOpenCopies");
const { skipTitles } = helpers("read/titles", "skipTitles");
const { findDemand } = helpers("bind/needs", "findDemand");
const { waits } = helpers("values/delay", "waits");
const { BOOLEAN_CELLS, numberCells } = helpers("write/cell-types", "BOOLEAN_CELLS", "numberCells");

export interface EmittedProgram {
  /** Declarations that end with `program`. */
  readonly code: Code;
  /** Kept apart, as they are too large to format. They may follow the code. */
  readonly largeTables: Code;
  /** The names under which the code expects the plan's user functions, by their index. */
  readonly functionNames: ReadonlyMap<number, Code>;
}

const unlessEmpty = <Some extends object>(some: Some): Some | undefined => (Object.keys(some).length > 0 ? some : undefined);

function emitStep(step: PlannedStep, { overlaps }: Plan): Code {
  const type = step.kind === "column" ? step.type : undefined;
  const cells = type && (type.name === "number" ? js`${numberCells}(${type.point})` : BOOLEAN_CELLS);
  return literal({ ...step, type: cells, rank: overlaps ? step.rank : undefined });
}

export function emitProgram(plan: Plan, { target, isFast }: Build): EmittedProgram {
  const out = new Emitter(plan, isFast);
  const body = emitRowCode(out);
  const parameters = [
    body.has(state) ? js`state: ${RowState}` : body.has(binding) && js`_state: ${RowState}`,
    body.has(binding) && js`binding: ${Binding}`,
  ];
  const { rules, recordSize, splittable } = plan;
  const facts = {
    input: unlessEmpty(plan.input),
    output: unlessEmpty(plan.output),
    rules,
    names: plan.inputNames,
    lookups: unlessEmpty(plan.lookupNames),
    recordSize,
    splittable: (target === "node" && splittable) || undefined,
    tableBytes: out.largeTables.reduce((size, { text }) => size + text.length, 0) || undefined,
  };
  const members = Object.entries(facts).flatMap(([name, value]) =>
    value === undefined ? [] : js`${key(name)}: ${literal(value)},`,
  );
  const prepare = js`prepare(state) {
    ${out.preparations}
  },`;
  const bind = js`/** Runs once for each input, when its header is known. */
    function bind(${join(parameters, ", ")}): ${RowCode} {
      ${body}
    }`;
  const program = js`const program: ${Program} = {
    ${members}
    groups: [
      ${plan.groups.map(({ name, isOpen }, index) => js`${literal({ name, ...plan.groupColumns[index], isOpen: isOpen || undefined })},`)}
    ],
    steps: [
      ${plan.steps.map((step) => js`${emitStep(step, plan)},`)}
    ],
    needs: [
      ${plan.needs.map((need) => js`${literal(need)},`)}
    ],
    ${plan.overlaps && js`${layOut},`}
    ${plan.steps.some(isOpenCopy) && js`${checkOpenCopies},`}
    ${plan.groupColumns.some(({ required }) => required.length === 0) && js`${skipTitles},`}
    ${plan.tracesDemand && js`${findDemand},`}
    ${plan.holdsGroups && js`${holdGroups},`}
    ${plan.waits && js`${waits},`}
    ${out.preparations.length > 0 && prepare}
    bind,
  };`;
  const [constants, functions] = [true, false].map((wanted) =>
    out.moduleLevel.filter(({ text }) => text.startsWith("const ") === wanted),
  );
  return {
    code: join([join(constants!, "\n"), ...functions!, bind, program], "\n\n"),
    largeTables: join(out.largeTables, "\n"),
    functionNames: out.functionNames,
  };
}
