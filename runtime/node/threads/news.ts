import type { KeyWatch } from "../../contracts/program.js";
import { Fault, type FaultFacts, type Place, type Warn } from "../../faults/fault.js";
import { builtin, type Port } from "../system/builtins.js";
import type { Turns } from "./turns.js";

/** A warning, with cells a rejected row, or the start of a row group. */
export type NewsItem =
  { readonly fault: FaultFacts; readonly cells?: string[] } | { readonly key: readonly string[]; readonly place: Place };

/** What one chunk has to tell. Bulletins are numbered in the order of the file. */
export interface Bulletin {
  readonly number: number;
  /** Its items as JSON, which is copied between threads far sooner than objects are. */
  readonly items: string;
}

/** Who hears of what the threads find. It is called on the main thread only. */
export interface Audience {
  readonly warn: Warn;
  /** Without it, the first bad row halts the threads. */
  readonly reject: ((fault: Fault, cells: string[]) => void) | undefined;
  readonly keyWatch: KeyWatch | undefined;
}

/** Takes bulletins from all threads, and tells them in order. */
export class Newsroom {
  private readonly audience: Audience;
  private readonly turns: Turns;
  private readonly ports: Port[] = [];
  private readonly waiting = new Map<number, string>();
  private told = 0;

  constructor(audience: Audience, turns: Turns) {
    this.audience = audience;
    this.turns = turns;
  }

  /** Where one more thread can post. */
  openPort(): Port {
    const { port1, port2 } = new (builtin("worker_threads").MessageChannel)();
    this.ports.push(port1);
    return port2;
  }

  post({ number, items }: Bulletin): void {
    this.waiting.set(number, items);
  }

  tell(): void {
    const { receiveMessageOnPort } = builtin("worker_threads");
    const { waiting, audience } = this;
    for (const port of this.ports) {
      for (let mail = receiveMessageOnPort(port); mail; mail = receiveMessageOnPort(port)) this.post(mail.message as Bulletin);
    }
    for (let items = waiting.get(this.told); items !== undefined; items = waiting.get(this.told)) {
      waiting.delete(this.told++);
      for (const item of JSON.parse(items) as NewsItem[]) {
        if ("key" in item) audience.keyWatch!.note(item.key, item.place);
        else if (item.cells) audience.reject!(new Fault(item.fault), item.cells);
        else audience.warn(new Fault(item.fault));
      }
      this.turns.noteTold(this.told);
    }
  }

  close(): void {
    for (const port of this.ports) port.close();
  }
}
