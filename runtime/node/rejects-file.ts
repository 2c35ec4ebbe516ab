import type { BoundInput } from "../bind/binder.js";
import { encode } from "../bytes.js";
import type { Rejection } from "../public-types.js";
import { RejectsFormat } from "../write/rejects.js";
import type { Destination } from "./destination.js";

/** Writes rejected rows. A later input may add columns to the header, so rows wait in memory until the last has begun. */
export class RejectsFile {
  private readonly format = new RejectsFormat();
  private readonly destination: Destination;
  private inputsLeft: number;
  private lines: string[] = [];

  constructor(destination: Destination, inputs: number) {
    this.destination = destination;
    this.inputsLeft = inputs;
  }

  use(input: BoundInput): void {
    this.format.use(input);
    if (--this.inputsLeft === 0) this.destination.write(encode(this.format.header()));
  }

  add(rejection: Rejection): void {
    this.lines.push(this.format.row(rejection));
  }

  drain(): void {
    if (this.inputsLeft > 0) return;
    for (let at = 0; at < this.lines.length; at += 1024) this.destination.write(encode(this.lines.slice(at, at + 1024).join("")));
    this.lines = [];
  }
}
