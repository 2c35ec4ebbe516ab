// What row code calls to change letters, as a module of its own.
export { changeCase, slugify } from "./text";
