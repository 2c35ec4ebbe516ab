import { encode } from "../../base/bytes.js";
import { messageOf } from "../../base/show.js";
import { sleep } from "../../base/waiting.js";
import { badStatus, downloadCutShort, downloadTimedOut, requestFailed } from "../../faults/catalogue/system.js";
import { failure } from "../../faults/error.js";
import type { Fault } from "../../faults/fault.js";
import { builtin } from "./builtins.js";

export interface FetchRules {
  /** In milliseconds. */
  readonly timeout?: number | undefined;
  /** How often to try while the server answers 409. */
  readonly attempts?: number | undefined;
}

export interface Download {
  readonly name: string;
  /** Where the redirects led. */
  readonly url: string;
  readonly size: number | undefined;
  readonly chunks: AsyncIterable<Uint8Array>;
  close(): void;
}

export const DEFAULT_TIMEOUT_MS = 300_000;
export const DEFAULT_ATTEMPTS = 10;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const CONFLICT = 409;

export const isUrl = (location: string): boolean => /^https?:\/\//i.test(location);

/** A URL without its password and query, which may be secret. */
export const publicName = (location: string): string =>
  isUrl(location) ? location.replace(/[?#].*/s, "").replace(/\/\/[^/]*@/, "//") : location;

const request = (location: string, signal: AbortSignal): Promise<Response> => {
  const url = new URL(location);
  const login = url.username && decodeURIComponent(`${url.username}:${url.password}`);
  url.username = url.password = "";
  const headers = {
    // Fetch would unpack a gzip transfer, and not notice that it was cut short.
    "accept-encoding": "identity",
    ...(login && { authorization: `Basic ${btoa(String.fromCharCode(...encode(login)))}` }),
  };
  return fetch(url, { headers, signal });
};

/** The timeout is for each wait on the server, so a slow consumer does not trip it; under `inAll`, for all waits together. */
export const download = async (
  location: string,
  { timeout = DEFAULT_TIMEOUT_MS, attempts = DEFAULT_ATTEMPTS }: FetchRules,
  inAll?: boolean,
): Promise<Download> => {
  const controller = new AbortController();
  const close = (): void => controller.abort();
  const name = publicName(location);
  const deadline = Date.now() + timeout;
  const wait = async <Result>(work: () => Promise<Result>, mishap: (reason: string) => Fault): Promise<Result> => {
    const left = inAll ? Math.max(0, deadline - Date.now()) : timeout;
    const timer = timeout > 0 ? setTimeout(close, Math.min(LONGEST_TIMER_MS, left)) : undefined;
    try {
      return await work();
    } catch (error) {
      const reason = messageOf((error as Error).cause ?? error);
      throw failure(controller.signal.aborted ? downloadTimedOut(timeout) : mishap(reason), { input: name });
    } finally {
      clearTimeout(timer);
    }
  };

  async function* chunksOf(reader: ReadableStreamDefaultReader<Uint8Array> | undefined): AsyncGenerator<Uint8Array> {
    while (reader) {
      const { done, value } = await wait(() => reader.read(), downloadCutShort);
      if (done) return;
      yield value;
    }
  }

  for (let attempt = 1; ; attempt++) {
    const { ok, status, url, headers, body } = await wait(() => request(location, controller.signal), requestFailed);
    if (ok)
      return { name, url, close, size: Number(headers.get("content-length")) || undefined, chunks: chunksOf(body?.getReader()) };
    await body?.cancel().catch(() => {});
    if (status !== CONFLICT || attempt >= attempts) throw failure(badStatus(status, attempt), { input: name });
    await sleep(Math.min(500, 20 * attempt));
  }
};

export const downloadWhole = async (
  location: string,
  rules: FetchRules,
  mostBytes = Number.POSITIVE_INFINITY,
): Promise<{ url: string; bytes: Uint8Array }> => {
  const { url, chunks, close } = await download(location, rules, true);
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    pieces.push(chunk);
    size += chunk.length;
    if (size > mostBytes) break;
  }
  close();
  return { url, bytes: builtin("buffer").Buffer.concat(pieces) };
};
