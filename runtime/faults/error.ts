import { messageOf } from "../base/show.js";
import type { MapperError } from "../public-types.js";
import type { RunCode } from "./codes.js";
import type { Fault, Place } from "./fault.js";
import { API_VOICE, describeFault, type Voice } from "./wording.js";

/** A fault that ends a run. Its message is for a library's user; others word `fault` in their own terms. */
export class CsvmapError extends Error implements MapperError {
  override readonly name = "CsvmapError";
  readonly code: RunCode;
  readonly input: string | undefined;
  readonly line: number | undefined;
  readonly column: string | undefined;
  readonly header: string | undefined;
  readonly position: number | undefined;
  readonly value: string | undefined;
  readonly mapping: string | undefined;
  declare readonly fault: Fault;

  constructor(fault: Fault) {
    super(describeFault(fault, API_VOICE));
    this.code = fault.code;
    this.input = fault.place.input;
    this.line = fault.place.line;
    this.column = fault.place.column;
    this.header = fault.place.header;
    this.position = fault.place.position;
    this.value = fault.value;
    this.mapping = fault.place.mapping;
    // It is not part of the API, so it stays out of logs.
    Object.defineProperty(this, "fault", { value: fault });
  }
}

export function failure(fault: Fault, place: Place = {}): CsvmapError {
  return new CsvmapError(fault.at(place));
}

/** Goes by the name, because a mapper that the compiler runs has a copy of the class. */
export function faultOf(error: unknown): Fault | undefined {
  return error instanceof Error && error.name === "CsvmapError" ? (error as CsvmapError).fault : undefined;
}

export function describeError(error: unknown, voice: Voice): string {
  const fault = faultOf(error);
  return fault ? describeFault(fault, voice) : messageOf(error);
}
