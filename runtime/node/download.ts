import { sleep } from "../api/feed.js";
import { concat, encode } from "../bytes.js";
import { CsvmapError, messageOf } from "../errors.js";

export interface FetchRules {
  /** In milliseconds. */
  readonly timeout?: number | undefined;
  /** How often to try while the server answers 409. */
  readonly attempts?: number | undefined;
}

export interface Download {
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

export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** A URL without its password and query, which may be secret. */
export function publicName(location: string): string {
  return isUrl(location) ? location.replace(/[?#].*/s, "").replace(/\/\/[^/]*@/, "//") : location;
}

function request(location: string, signal: AbortSignal): Promise<Response> {
  const url = new URL(location);
  // Fetch would unpack a gzip transfer, and not notice that it was cut short.
  const headers = new Headers({ "accept-encoding": "identity" });
  if (url.username)
    headers.set(
      "authorization",
      `Basic ${btoa(String.fromCharCode(...encode(decodeURIComponent(`${url.username}:${url.password}`))))}`,
    );
  url.username = url.password = "";
  return fetch(url, { headers, signal });
}

/** The timeout is for each wait on the server, so a slow consumer does not trip it; under `inAll`, for all waits together. */
export async function download(
  location: string,
  { timeout = DEFAULT_TIMEOUT_MS, attempts = DEFAULT_ATTEMPTS }: FetchRules,
  inAll = false,
): Promise<Download> {
  const controller = new AbortController();
  const began = Date.now();
  const failure = (cause: string): CsvmapError => new CsvmapError("download-failed", cause, { input: publicName(location) });
  async function wait<Result>(work: () => Promise<Result>, mishap: string): Promise<Result> {
    const timer =
      timeout > 0
        ? setTimeout(
            () => controller.abort(),
            Math.min(LONGEST_TIMER_MS, inAll ? Math.max(0, began + timeout - Date.now()) : timeout),
          )
        : undefined;
    try {
      return await work();
    } catch (error) {
      throw failure(
        controller.signal.aborted
          ? `the download timed out after ${timeout} ms; --timeout allows more`
          : `${mishap}: ${messageOf((error as Error).cause ?? error)}`,
      );
    } finally {
      clearTimeout(timer);
    }
  }

  let response: Response;
  for (let attempt = 1; ; attempt++) {
    response = await wait(() => request(location, controller.signal), "the download failed");
    if (response.ok) break;
    await response.body?.cancel().catch(() => {});
    if (response.status !== CONFLICT || attempt >= attempts)
      throw failure(`the server answered with HTTP ${response.status}${attempt > 1 ? `, after ${attempt} tries` : ""}`);
    await sleep(Math.min(500, 20 * attempt));
  }
  const reader = response.body?.getReader();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    while (reader) {
      const { done, value } = await wait(() => reader.read(), "the download was cut short");
      if (done) return;
      yield value;
    }
  }
  return {
    url: response.url,
    size: Number(response.headers.get("content-length")) || undefined,
    chunks: chunks(),
    close: () => controller.abort(),
  };
}

export async function downloadWhole(
  location: string,
  rules: FetchRules,
  mostBytes = Number.POSITIVE_INFINITY,
): Promise<{ url: string; bytes: Uint8Array }> {
  const { url, chunks, close } = await download(location, rules, true);
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    pieces.push(chunk);
    size += chunk.length;
    if (size > mostBytes) break;
  }
  close();
  return { url, bytes: concat(pieces) };
}
