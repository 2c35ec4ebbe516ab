// What files, servers and threads can refuse.

import { type Advice, ANY_VALUE, Fault } from "../fault.js";

export function unreadable(reason: string): Fault {
  return new Fault({ code: "cannot-read", cause: `cannot be read: ${reason}` });
}

export function unwritable(reason: string, ...advice: Advice[]): Fault {
  return new Fault({ code: "cannot-write", cause: `cannot be written: ${reason}`, advice });
}

export function threadFailed(reason: string): Fault {
  const advice: Advice = { set: { threads: 1 }, purpose: "to do without threads" };
  return new Fault({ code: "cannot-write", cause: `a thread failed: ${reason}`, advice: [advice] });
}

export function downloadTimedOut(milliseconds: number): Fault {
  const advice: Advice = { set: { timeout: ANY_VALUE }, purpose: "to wait longer" };
  return new Fault({ code: "download-failed", cause: `the download timed out after ${milliseconds} ms`, advice: [advice] });
}

export function requestFailed(reason: string): Fault {
  return new Fault({ code: "download-failed", cause: `the download failed: ${reason}` });
}

export function downloadCutShort(reason: string): Fault {
  return new Fault({ code: "download-failed", cause: `the download was cut short: ${reason}` });
}

export function badStatus(status: number, tries: number): Fault {
  const cause = `the server answered with HTTP ${status}${tries > 1 ? `, after ${tries} tries` : ""}`;
  return new Fault({ code: "download-failed", cause });
}
