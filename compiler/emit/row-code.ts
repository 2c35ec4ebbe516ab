import { type Code, helpers, join, js, literal, NOTHING } from "../code/code.js";
import { heap, isBlank, record, row, state } from "../code/symbols.js";
import { emitCondition } from "../conditions/emit.js";
import type { Grouping, Plan, Read, Rehearsal, Rehearsed } from "../language/plan.js";
import { keyOfAll } from "../tables/emit.js";
import { emitGathering } from "./gathering.js";
import type { ModuleWriter } from "./module-writer.js";
import { StepCode } from "./step-code.js";

const boundaries = helpers("values/row-groups", "whenFilled", "whenKeyChanges", "whenOrderBreaks");
const { keySet } = helpers("values/key-set", "keySet");

function method(name: Code, body: Code): Code {
  const parameters = body.has(record) ? js`${body.has(row) ? js`row` : js`_row`}, record` : body.has(row) && js`row`;
  return js`${name}(${parameters}) {
    ${body}
  },`;
}

function boundaryOf({ type }: Grouping): Code {
  if (type === "asc" || type === "desc") return js`${boundaries.whenOrderBreaks}(${state}, ${type})`;
  return js`${type === "filled" ? boundaries.whenFilled : boundaries.whenKeyChanges}(${state})`;
}

/** Writes the methods of `RowCode`, in the order in which a row meets them. */
class RowMethods {
  private readonly out: ModuleWriter;
  private readonly steps: StepCode;

  constructor(out: ModuleWriter, steps: StepCode) {
    this.out = out;
    this.steps = steps;
  }

  all({ filter, distinct, grouping, gathering, computations, remembered, isCompat }: Plan): (Code | undefined | false)[] {
    const { steps } = this;
    return [
      filter && this.keeps(filter),
      distinct && this.isFirst(distinct),
      grouping && this.startsGroup(grouping),
      grouping?.type === "filled" && !isCompat && this.headsGroup(grouping),
      grouping?.watchesKeys && this.groupKey(grouping),
      gathering && method(js`gather`, emitGathering(gathering, this.out, steps)),
      method(js`map`, steps.run(computations.map(({ step }) => step))),
      remembered.length > 0 && method(js`remember`, steps.run(remembered, { ignoresFaults: true })),
    ];
  }

  private keeps({ condition, rehearsals }: NonNullable<Plan["filter"]>): Code {
    this.out.beginFunction("filter");
    return method(js`keeps`, this.rehearsed(rehearsals, emitCondition(condition, NOTHING, this.out)));
  }

  private isFirst({ key, rehearsals }: NonNullable<Plan["distinct"]>): Code {
    const keys = this.out.inputConstant("Keys", js`${keySet}(${state}, "distinct", "distinct")`, "distinct");
    return js`keys: ${keys},
      ${method(js`isFirst`, this.rehearsed(rehearsals, js`${keys}.claim(${heap}, ${this.keyOf(key)})`))}`;
  }

  private startsGroup(grouping: Rehearsed<Grouping>): Code {
    const boundary = this.out.inputConstant("Boundary", boundaryOf(grouping), "group");
    return method(js`startsGroup`, this.rehearsed(grouping.rehearsals, js`${boundary}(${this.keyOf(grouping.key)})`));
  }

  private headsGroup({ key, rehearsals }: Rehearsed<Grouping>): Code {
    return method(js`headsGroup`, this.rehearsed(rehearsals, js`!${isBlank}(${heap}, ${this.keyOf(key)})`));
  }

  private groupKey({ key, rehearsals }: Rehearsed<Grouping>): Code {
    return method(js`groupKey`, this.rehearsed(rehearsals, literal(key.map((read) => this.out.read(read)))));
  }

  private keyOf(reads: readonly Read[]): Code {
    return keyOfAll(reads.map((read) => this.out.read(read)));
  }

  private rehearsed(rehearsals: readonly Rehearsal[], result: Code): Code {
    if (rehearsals.length === 0) return js`return ${result};`;
    return js`${state}.beginRehearsal();
      ${this.steps.rehearse(rehearsals)}
      ${state}.endRehearsal();
      return ${result};`;
  }
}

export function withHeap(body: Code): Code {
  return join([body.has(heap) && js`const { heap } = ${state};`, body], "\n");
}

/** The body of the program's `bind`: a function for each computed column, and the methods that call them. */
export function emitRowCode(out: ModuleWriter): Code {
  const steps = new StepCode(out);
  const methods = js`return {
    ${new RowMethods(out, steps).all(out.plan)}
  };`;
  return withHeap(join([join(out.inputLevel, "\n"), ...steps.functions, methods], "\n\n"));
}
