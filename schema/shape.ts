// A small builder that gives a JSON Schema and its TypeScript type from one description.

export interface JsonSchema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: readonly string[];
  readonly const?: string | number;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly minLength?: number;
  readonly items?: JsonSchema;
  readonly additionalItems?: JsonSchema;
  readonly minItems?: number;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly patternProperties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: false | JsonSchema;
  readonly minProperties?: number;
  readonly maxProperties?: number;
  readonly anyOf?: readonly JsonSchema[];
  /** For editors: what each value of `enum` means. */
  readonly enumDescriptions?: readonly string[];
  /** Only this version of the language has the key. */
  readonly onlyIn?: 1 | 2;
  /** In version 2, text that starts with `= ` is a formula here, or is surely none. Elsewhere it gets a warning. */
  readonly takesFormula?: boolean;
  readonly pattern?: string;
  readonly not?: JsonSchema;
  readonly allOf?: readonly { readonly if: JsonSchema; readonly then: JsonSchema }[];
  readonly definitions?: Readonly<Record<string, JsonSchema>>;
}

export interface Shape<Type, IsOptional extends boolean = false> {
  readonly json: JsonSchema;
  readonly isOptional: IsOptional;
  /** Never set. It only carries the type. */
  readonly type?: Type;
}

export type TypeOf<Described> = Described extends Shape<infer Type, boolean> ? Type : never;
export type Fields = Readonly<Record<string, Shape<unknown, boolean>>>;

export type ObjectOf<Described extends Fields> = {
  readonly [Key in keyof Described as Described[Key]["isOptional"] extends true ? never : Key]: TypeOf<Described[Key]>;
} & {
  readonly [Key in keyof Described as Described[Key]["isOptional"] extends true ? Key : never]?: TypeOf<Described[Key]>;
};

export function shape<Type>(json: JsonSchema): Shape<Type> {
  return { json, isOptional: false };
}

/** Any scalar is taken as it is spelled, so `007` is text. */
const TEXT_TYPES = ["string", "number", "boolean"];

export function text(description: string, more: JsonSchema = {}): Shape<string> {
  return shape({ description, type: TEXT_TYPES, ...more });
}

/** A name, or in version 2 a formula. */
export function nameOrFormula(description: string): Shape<string> {
  return text(description, { takesFormula: true });
}

export function filledText(description: string): Shape<string> {
  return text(description, { minLength: 1 });
}

/** Text, or `null` for an absent value. */
export function value(description: string): Shape<string | null> {
  return shape({ description, type: [...TEXT_TYPES, "null"] });
}

export function integer(description: string, minimum = -Number.MAX_SAFE_INTEGER, maximum = Number.MAX_SAFE_INTEGER): Shape<number> {
  return shape({ description, type: "integer", minimum, maximum });
}

export function flag(description: string): Shape<boolean> {
  return shape({ description, type: "boolean" });
}

export function choice<const Choice extends string>(description: string, choices: readonly Choice[]): Shape<Choice> {
  return shape({ description, enum: choices });
}

export function list<Item>(description: string, item: Shape<Item>, minItems = 0): Shape<readonly Item[]> {
  return shape({ description, type: "array", items: item.json, ...(minItems > 0 && { minItems }) });
}

/** A map whose keys are the user's own. */
export function dictionary<Item>(description: string, item: Shape<Item>): Shape<Readonly<Record<string, Item>>> {
  return shape({ description, type: "object", additionalProperties: item.json });
}

/** Shapes that are told apart by their JSON types. The first one's description stands for all. */
export function either<const Shapes extends readonly Shape<unknown>[]>(...shapes: Shapes): Shape<TypeOf<Shapes[number]>> {
  const type = shapes.flatMap(({ json }) => json.type ?? []);
  return shape(Object.assign({}, ...shapes.toReversed().map(({ json }) => json), { type }));
}

export function oneOrList(description: string): Shape<string | readonly string[]> {
  return either(text(description), list(description, text("One of them."), 1));
}

export function optional<Type>({ json }: Shape<Type>, fallback?: Type): Shape<Type, true> {
  return { json: fallback === undefined ? json : { ...json, default: fallback }, isOptional: true };
}

export function onlyIn<Type, IsOptional extends boolean>(
  version: 1 | 2,
  described: Shape<Type, IsOptional>,
): Shape<Type, IsOptional> {
  return { ...described, json: { ...described.json, onlyIn: version } };
}

export function object<Described extends Fields>(description: string, fields: Described): Shape<ObjectOf<Described>> {
  const entries = Object.entries(fields);
  const required = entries.filter(([, field]) => !field.isOptional).map(([key]) => key);
  const properties = Object.fromEntries(entries.map(([key, field]) => [key, field.json]));
  return shape({ description, type: "object", properties, ...(required.length > 0 && { required }), additionalProperties: false });
}

export function reference<Type>(name: string): Shape<Type> {
  return shape({ $ref: `#/definitions/${name}` });
}

export type Variants = Readonly<Record<string, Shape<object>>>;
export type VariantOf<Described extends Variants> = {
  [Name in keyof Described]: { readonly type: Name } & TypeOf<Described[Name]>;
}[keyof Described];

export function when(condition: JsonSchema, consequence: JsonSchema): { if: JsonSchema; then: JsonSchema } {
  // biome-ignore lint/suspicious/noThenProperty: JSON Schema's keyword
  return { if: condition, then: consequence };
}

/** Objects told apart by `type`. With `if` and `then`, only the meant variant reports errors, and editors complete its keys. */
export function variants<Described extends Variants>(description: string, described: Described): Shape<VariantOf<Described>> {
  const descriptions = Object.values(described).map(({ json }) => json.description ?? "");
  const allOf = Object.entries(described).map(([name, { json }]) =>
    when(
      { type: "object", properties: { type: { const: name } }, required: ["type"] },
      { ...json, properties: { type: { const: name, description: json.description ?? "" }, ...json.properties } },
    ),
  );
  return shape({
    description,
    type: "object",
    properties: { type: { enum: Object.keys(described), enumDescriptions: descriptions } },
    required: ["type"],
    allOf,
  });
}
