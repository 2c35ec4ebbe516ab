import { namesOf } from "../../runtime/base/names.js";
import { nestNames } from "../../runtime/base/nesting.js";
import { show } from "../../runtime/base/show.js";
import { isOpenCopy, type LaidColumn, layOut, ranksOf, stepsFor } from "../../runtime/bind/layout.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";
import { whenFilled } from "../language/known.js";
import type { GroupShape, KnownColumn, PlannedStep } from "../language/plan.js";
import { blankIsNull, type ColumnType, type Known } from "../language/values.js";
import type { Entry } from "../names/entries.js";
import type { Names } from "../names/names.js";
import { outputGroups } from "./groups.js";

export interface ShapeRequest {
  readonly context: Context;
  readonly names: Names;
  readonly ranked: readonly Entry[];
  readonly steps: readonly PlannedStep[];
  readonly nests: boolean;
}

/** Starts a name that only a run can tell. No text in a mapping can be like it, as it is half of a surrogate pair. */
const UNKNOWN_NAME = "\ud800";

class Shaper {
  private readonly request: ShapeRequest;
  private readonly ranks: ReadonlyMap<PlannedStep, number>;

  constructor(request: ShapeRequest) {
    this.request = request;
    this.ranks = ranksOf(request.steps);
  }

  shape(group: string): GroupShape {
    const { context, names, steps, nests } = this.request;
    const declared = names.input.names;
    const own = stepsFor(steps, [group]);
    const openCopies = declared ? [] : own.filter(isOpenCopy);
    const included = own.flatMap((step) => (step.kind === "copy" && step.include) || []);
    const sure = [...names.input.typed.keys()];
    const removed = openCopies.length > 0 ? own.flatMap((step) => (step.kind === "remove" ? step.names : [])) : [];
    const laid = this.layOut(own, declared ?? [...new Set([...sure, ...included, ...removed])]);

    const isSure = new Set(declared ?? [...sure, ...included]);
    const unnamed = laid.filter(({ name }) => name.startsWith(UNKNOWN_NAME));
    const columns = laid
      .filter(
        (column) => column.repeat === 0 && !unnamed.includes(column) && (column.step.kind === "column" || isSure.has(column.from)),
      )
      .map(({ name, from, step }) => this.describe(name, step, from));
    const open = [...openCopies, ...unnamed.map(({ step }) => step)].map((step) => this.describe("", step));
    const shape = {
      name: group,
      columns,
      isOpen: open.length > 0,
      openTypes: open.map(({ type }) => type),
      openKnown: open[0]?.known,
      nests,
    };
    if (context.isWellFormed) this.check(shape, laid, own[0]!);
    return shape;
  }

  private layOut(own: readonly PlannedStep[], inputNames: readonly string[]): LaidColumn<ColumnType>[] {
    const { context, names } = this.request;
    return layOut(own, inputNames, {
      newName: (step, name) => names.writers.resultOf(this.entryOf(step)).newName!(name) ?? UNKNOWN_NAME + name,
      clash: (step, both, name) =>
        context.reporter.report(
          "name-clash",
          this.spanOf(step),
          { cause: `the columns ${both.map(show).join(" and ")} would both be called ${show(name)}` },
          { hint: "give one of them another name under rename, or leave it out with excludeCols" },
        ),
    });
  }

  private describe(name: string, step: PlannedStep, from?: string): KnownColumn {
    const { names } = this.request;
    const entry = this.entryOf(step);
    const copied =
      step.kind === "copy" && !step.isTransformed ? (names.input.typed.get(from!) ?? names.input.earlier?.others) : undefined;
    const known: Known = copied ?? (step.kind === "remove" ? { literals: [""] } : names.writers.resultOf(entry).known);
    const { type, literals } = known;
    const isNeverNull = entry.ways.isNeverNull(known);
    const span = this.spanOf(step);
    const isText = !type || type.name === "string";
    const hasNull = type !== undefined && blankIsNull(type);
    return {
      name,
      type: isText ? { ...type, name: "string", literals: hasNull ? whenFilled(known).literals : literals } : type,
      isNullable: hasNull && !isNeverNull,
      known,
      span,
    };
  }

  private check(
    { name: group, columns, isOpen, nests }: GroupShape,
    laid: readonly LaidColumn<ColumnType>[],
    first: PlannedStep,
  ): void {
    const { reporter, compat } = this.request.context;
    for (const { name, step } of laid.filter((column) => column.step.kind === "remove"))
      reporter.report(
        "always-empty",
        this.spanOf(step),
        { name: show(name), cause: "it is listed below this removal, but evaluated before it" },
        { hint: "move removeColumns below the step that lists the column" },
      );
    if (laid.length === 0 && !isOpen && !compat)
      reporter.report(
        "bad-value",
        this.spanOf(first),
        { cause: `the group ${show(group)} has no column to write` },
        { hint: "add a copyFromOriginal, transformColumn or addColumn step to it" },
      );
    const { clash } = nestNames(namesOf(columns), nests);
    if (clash !== undefined)
      reporter.report(
        "name-clash",
        columns.find(({ name }) => name === clash)!.span,
        { cause: `under nest, ${show(clash)} is both a column and an object of other columns` },
        { hint: `give the column a name inside the object, such as ${clash}.value` },
      );
  }

  private entryOf(step: PlannedStep): Entry {
    return this.request.ranked[this.ranks.get(step)!]!;
  }

  private spanOf(step: PlannedStep): Span {
    return this.request.context.places.of(this.entryOf(step).spec, step.kind === "column" ? "toCol" : "type");
  }
}

/** Each output's columns, as far as they are known without a file. */
export function shapeGroups(request: ShapeRequest): GroupShape[] {
  const shaper = new Shaper(request);
  return outputGroups(request.steps).map((group) => shaper.shape(group));
}
