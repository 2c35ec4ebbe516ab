import { nodeProcess } from "./builtins.js";

interface DenoGlobal {
  readonly permissions: { querySync(permission: Permission): { readonly state: string } };
}

type Permission = { readonly name: "read"; readonly path: string } | { readonly name: "env"; readonly variable: string };

/** Deno stops to ask its user for a permission that it lacks, which is not worth it for what a run can do without. */
export function isWithoutPrompt(permission: Permission): boolean {
  const { Deno } = globalThis as { Deno?: DenoGlobal };
  return Deno === undefined || Deno.permissions.querySync(permission).state === "granted";
}

/** Whose permissions are in force. */
export function hostName(): "Node" | "Deno" {
  return nodeProcess.versions.deno ? "Deno" : "Node";
}
