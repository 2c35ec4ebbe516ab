import { existsSync } from "node:fs";
import { relative } from "node:path";
import { SyntaxKind, type Type, type TypeAliasDeclaration } from "ts-morph";
import { show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import { flatten, type TypeProjects } from "./project.js";
import { unreadBase } from "./tsconfig.js";
import { findUnresolved } from "./unresolved.js";

/** `FILE#Type`, taken apart. */
export interface TypeName {
  readonly file: string;
  readonly type: string;
}

export interface TypeRefusal {
  readonly cause: string;
  readonly hint?: string | undefined;
}

/** The alias `at` stands in the type's own file. */
export interface FoundType {
  readonly type: Type;
  readonly at: TypeAliasDeclaration;
}

export function parseTypeName(text: string): TypeName | undefined {
  const [, file, type] = /^(.+)#([\p{ID_Start}_$][\p{ID_Continue}$.]*)$/u.exec(text) ?? [];
  return file === undefined || type === undefined ? undefined : { file, type };
}

/** Finds a type from inside its file, in memory, so that it need not be exported. `more` is added to the file too. */
export function findType({ file, type }: TypeName, projects: TypeProjects, more = ""): FoundType | TypeRefusal {
  if (!existsSync(file)) return { cause: `there is no file ${show(file)}` };
  const config = projects.configOf(file);
  const reason = config && unreadBase(config);
  if (config && reason)
    return {
      cause: `${relative(".", config.path)} extends a base that cannot be read: ${reason}`,
      hint: "the base may say how strict the project is. Install, generate or mend it, or correct extends",
    };
  const source = projects.open(file);
  source.refreshFromFileSystemSync();
  const declared = [...source.getInterfaces(), ...source.getTypeAliases(), ...source.getClasses()].flatMap(
    (node) => node.getName() ?? [],
  );
  const target =
    type === "default"
      ? (source.getDefaultExportSymbol()?.getDeclarations()[0]?.getFirstDescendantByKind(SyntaxKind.Identifier)?.getText() ?? type)
      : type;
  const ownLength = source.getFullText().length;
  source.replaceWithText(`${source.getFullText()}\n;type CsvmapExpected = ${target};\n${more}\n`);
  const own = source.getPreEmitDiagnostics().filter((diagnostic) => diagnostic.getSourceFile() === source);
  const [broken] = source.getProject().getProgram().getSyntacticDiagnostics(source);
  if (broken && broken.getStart() < ownLength) return { cause: `${file}:${broken.getLineNumber()}: ${flatten(broken)[0]}` };
  const mistake = own.find((diagnostic) => diagnostic.getStart()! >= ownLength);
  if (mistake && declared.includes(target))
    return {
      cause: `${type} cannot stand alone: ${flatten(mistake)[0]}`,
      hint: `give it a name with its arguments, as in type Row = ${type}<string>`,
    };
  if (mistake) {
    const others = declared.filter((name) => name !== type);
    const isValue = source.getVariableDeclaration(type) !== undefined;
    const hint = isValue ? `it is a value; for a Zod schema, add type ${type} = z.infer<typeof ${type}>` : didYouMean(type, others);
    return { cause: `${file} has no type ${type}`, hint: hint ?? flatten(mistake)[0] };
  }
  const at = source.getTypeAliasOrThrow("CsvmapExpected");
  if (at.getType().isArray())
    return { cause: `${type} is a list, not a row`, hint: `name the type of its items, or add type Row = ${type}[number]` };
  const unresolved = findUnresolved(at.compilerNode, source.getProject().getTypeChecker().compilerObject);
  if (unresolved === undefined) return { type: at.getType(), at };
  const hint = `install what it imports, and run tsc. ${config ? `The file was read under ${config.path}` : "No tsconfig.json covers the file"}`;
  return { cause: `${type} has a part that cannot be resolved: ${unresolved}`, hint };
}
