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

  /** Has a copy of a node stand where that does. */
  copy<Made extends object>(node: object, made: Made): Made {
    const places = this.nodes.get(node);
    if (places) this.nodes.set(made, places);
    return made;
  }

  /** A node, or the value under one of its keys. */
  of(node: object, key?: string | number): Span {
    const places = this.nodes.get(node);
    return (key !== undefined && places?.values.get(key)) || (places?.whole ?? TOP);
  }

  /** A map's entries in the order of the file. An object would put a key such as `2020` first. */
  entries<Item>(map: Readonly<Record<string, Item>>): [key: string, item: Item][] {
    const keys = [...(this.nodes.get(map)?.keys.keys() ?? Object.keys(map))].map(String);
    return keys.flatMap((key) => (key in map ? [[key, map[key]!]] : []));
  }

  ofKey(node: object, key: string): Span {
    return this.nodes.get(node)?.keys.get(key) ?? this.of(node);
  }
}
