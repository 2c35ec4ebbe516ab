import { sleep } from "../api/feed.js";
import { encode } from "../bytes.js";
import { CsvmapError, messageOf } from "../errors.js";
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
  const failure = (cause: string): CsvmapError => new CsvmapError("download-failed", cause, { input: name });
  const wait = async <Result>(work: () => Promise<Result>, mishap: string): Promise<Result> => {
    const left = inAll ? Math.max(0, deadline - Date.now()) : timeout;
    const timer = timeout > 0 ? setTimeout(close, Math.min(LONGEST_TIMER_MS, left)) : undefined;
    try {
      return await work();
    } catch (error) {
      throw failure(
        controller.signal.aborted
          ? `the download timed out after ${timeout} ms; --timeout allows more`
          : `the download ${mishap}: ${messageOf((error as Error).cause ?? error)}`,
      );
    } finally {
      clearTimeout(timer);
    }
  };

  async function* chunksOf(reader: ReadableStreamDefaultReader<Uint8Array> | undefined): AsyncGenerator<Uint8Array> {
    while (reader) {
      const { done, value } = await wait(() => reader.read(), "was cut short");
      if (done) return;
      yield value;
    }
  }

  for (let attempt = 1; ; attempt++) {
    const { ok, status, url, headers, body } = await wait(() => request(location, controller.signal), "failed");
    if (ok)
      return { name, url, close, size: Number(headers.get("content-length")) || undefined, chunks: chunksOf(body?.getReader()) };
    await body?.cancel().catch(() => {});
    if (status !== CONFLICT || attempt >= attempts)
      throw failure(`the server answered with HTTP ${status}${attempt > 1 ? `, after ${attempt} tries` : ""}`);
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
