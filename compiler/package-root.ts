import { fileURLToPath } from "node:url";

/** This file and its bundle both lie one folder below the package. */
export const PACKAGE_ROOT = fileURLToPath(new URL("..", import.meta.url));
