import type { TransformerSpec } from "../../schema/transformers.js";
import type { Known, Origin } from "./plan.js";

type Spec = TransformerSpec & { readonly scale?: number; readonly of?: string };

function decimalsOf({ type, scale, of }: Spec, input: Known): Origin["decimals"] {
  if (type === "number") return scale ?? "as read";
  if (type === "formula") return scale ?? "fewest";
  if (type === "aggregate") return of === "first" || of === "last" ? undefined : "fewest";
  // A counter has a point, and no digits after it.
  if (type === "as") return input.origin?.point === undefined ? "as read" : input.origin.decimals;
  return undefined;
}

/** A transformer's result, with how it spells the numbers that it makes. */
export function withDecimals(result: Known, spec: TransformerSpec, input: Known): Known {
  const decimals = result.type?.name === "number" ? decimalsOf(spec, input) : undefined;
  return decimals === undefined ? result : { ...result, origin: { ...result.origin, decimals } };
}
