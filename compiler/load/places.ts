import { type Span, TOP } from "../diagnostics/reporter.js";

export interface NodePlaces {
  readonly whole: Span;
  readonly keys: Map<string | number, Span>;
  readonly values: Map<string | number, Span>;
}

/** Where each of the mapping's maps and lists stands in its text. */
export class Places {
  private readonly nodes = new WeakMap<object, NodePlaces>();

  add(node: object, whole: Span): NodePlaces {
    const places = { whole, keys: new Map(), values: new Map() };
    this.nodes.set(node, places);
    return places;
  }

  /** A node, or the value under one of its keys. */
  of(node: object, key?: string | number): Span {
    const places = this.nodes.get(node);
    return (key !== undefined && places?.values.get(key)) || (places?.whole ?? TOP);
  }

  ofKey(node: object, key: string): Span {
    return this.nodes.get(node)?.keys.get(key) ?? this.of(node);
  }
}
