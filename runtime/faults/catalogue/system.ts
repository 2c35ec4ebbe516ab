// What files, servers and threads can refuse.

import { type Advice, ANY_VALUE, Fault } from "../fault.js";

export function unreadable(reason: string, ...advice: Advice[]): Fault {
  return new Fault({ code: "cannot-read", cause: `cannot be read: ${reason}`, advice });
}

export function unwritable(reason: string, ...advice: Advice[]): Fault {
  return new Fault({ code: "cannot-write", cause: `cannot be written: ${reason}`, advice });
}

/** These flags are the host's own, so they are the same for a command and a library. */
const PERMISSION_FLAGS = {
  Node: { read: "--allow-fs-read", write: "--allow-fs-write" },
  Deno: { read: "--allow-read", write: "--allow-write" },
};

export function readingNotPermitted(host: keyof typeof PERMISSION_FLAGS): Fault {
  return unreadable(`${host}'s permissions forbid it`, `Give ${host} ${PERMISSION_FLAGS[host].read} for it.`);
}

export function writingNotPermitted(host: keyof typeof PERMISSION_FLAGS): Fault {
  const { read, write } = PERMISSION_FLAGS[host];
  const advice = `Give ${host} ${read} and ${write} for its whole folder, where a temporary file is written first.`;
  return unwritable(`${host}'s permissions forbid it`, advice);
}

export function fileShrank(): Fault {
  const cause = "the file became shorter while it was read";
  return new Fault({ code: "cannot-read", cause, advice: ["Wait until it is completely written, and run again."] });
}

export function lockedFile(reason: string): Fault {
  return unwritable(reason, "If another program has the file open, close it there.");
}

export function rejectsUnread(): Fault {
  return unwritable("its reader has gone, so rejected rows would be lost", "Write them to a file.");
}

/** Some files had been replaced when a later one failed, and could not be put back. */
export function notRestored(first: Fault, files: readonly { target: string; backup: string | undefined }[]): Fault {
  const advice = files.map(({ target, backup }) =>
    backup ? `${target} could not be put back: its old contents are in ${backup}.` : `${target} is new, and could not be removed.`,
  );
  return new Fault({ ...first, advice: [...advice, ...first.advice] });
}

export function invalidUrl(): Fault {
  const advice = "In a password, write / as %2F, # as %23 and ? as %3F.";
  return new Fault({ code: "download-failed", cause: "this is not a valid URL", advice: [advice] });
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
  const advice = status < 300 ? "That status does not promise the whole file. Try again when it is ready." : undefined;
  return new Fault({ code: "download-failed", cause, advice: [advice] });
}

export function listenerFailedLate(reason: string): Fault {
  const cause = `a listener's promise was rejected after mapText had returned: ${reason}`;
  return new Fault({ code: "bad-option", cause, advice: ["Use mapStream, mapRows or mapFile, which wait for it and fail."] });
}
