// The page is described anew for each state, and `patch` makes the document like that. A user's text is never markup.

interface Described {
  readonly tag: string;
  readonly properties: Readonly<Record<string, unknown>>;
  readonly children: readonly View[];
}

/** A part that is not shown keeps its place, so that the parts after it keep their elements, and with them the focus. */
export type View = Described | string | false | undefined;

type Tags = HTMLElementTagNameMap;

export function h<Tag extends keyof Tags>(tag: Tag, properties: Partial<Tags[Tag]>, ...children: View[]): View {
  return { tag, properties, children };
}

const described = new WeakMap<Node, Described>();

/** An element is used again only if every property that it was given will be set anew. */
function isAlike(earlier: Described | undefined, view: Described): boolean {
  return earlier?.tag === view.tag && String(Object.keys(earlier.properties)) === String(Object.keys(view.properties));
}

function update(element: HTMLElement, view: Described): void {
  const earlier = described.get(element)?.properties;
  // A list's value can be set only once it has its options.
  patch(element, view.children);
  for (const [name, value] of Object.entries(view.properties)) {
    const now = name === "value" || name === "checked" ? Reflect.get(element, name) : earlier?.[name];
    if (now !== value) Reflect.set(element, name, value);
  }
  described.set(element, view);
}

export function patch(parent: HTMLElement, views: readonly View[]): void {
  const nodes = [...parent.childNodes];
  for (const node of nodes.splice(views.length)) node.remove();
  for (const [index, view] of views.entries()) {
    const old = nodes[index];
    let node: Node;
    if (typeof view === "object") {
      node = old && isAlike(described.get(old), view) ? old : document.createElement(view.tag);
      update(node as HTMLElement, view);
    } else node = old instanceof Text && old.data === (view || "") ? old : new Text(view || "");
    if (!old) parent.append(node);
    else if (node !== old) old.replaceWith(node);
  }
}
