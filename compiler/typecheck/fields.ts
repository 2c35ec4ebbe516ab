import type { Node, Type } from "ts-morph";

/** What a field of a user's type asks of its column. */
export interface FieldKind {
  readonly name: "string" | "number" | "boolean" | "date" | "choice" | "enum" | "list" | "object" | "other";
  readonly allowsNull: boolean;
  /** The texts of a choice or an enum. */
  readonly choices?: readonly string[];
  readonly item?: FieldKind;
}

export interface Field extends FieldKind {
  /** With dots, if it is in a nested object. */
  readonly path: string;
  readonly isOptional: boolean;
  readonly isNested: boolean;
}

const DEEPEST_NESTING = 4;

export function kindOf(type: Type): FieldKind {
  const members = type.isUnion() ? type.getUnionTypes() : [type];
  const allowsNull = members.some((member) => member.isNull());
  const values = members.filter((member) => !member.isNull() && !member.isUndefined());
  const core = type.getNonNullableType();
  if (type.isAny() || type.isUnknown() || values.some((member) => member.isString())) return { name: "string", allowsNull };
  if (values.some((member) => member.isNumber())) return { name: "number", allowsNull };
  if (core.isBoolean()) return { name: "boolean", allowsNull };
  if (core.getSymbol()?.getName() === "Date") return { name: "date", allowsNull };
  if (values.length > 0 && values.every((member) => member.isStringLiteral())) {
    const name = values.some((member) => member.isEnumLiteral()) ? "enum" : "choice";
    return { name, allowsNull, choices: values.map((member) => String(member.getLiteralValue())) };
  }
  if (core.isArray()) return { name: "list", allowsNull, item: kindOf(core.getNumberIndexType()!) };
  return { name: core.isObject() && !core.isTuple() && core.getCallSignatures().length === 0 ? "object" : "other", allowsNull };
}

/** The columns that a row of this type has. */
export function fieldsOf(type: Type, at: Node, above: readonly string[] = []): Field[] {
  return type.getProperties().flatMap((property): Field[] => {
    const own = property.getTypeAtLocation(at);
    const kind = kindOf(own);
    const parts = [...above, property.getName()];
    const isOptional = property.isOptional();
    if (kind.name !== "object" || parts.length === DEEPEST_NESTING)
      return [{ ...kind, path: parts.join("."), isOptional, isNested: above.length > 0 }];
    return fieldsOf(own.getNonNullableType(), at, parts).map((field) => ({ ...field, isOptional: field.isOptional || isOptional }));
  });
}
