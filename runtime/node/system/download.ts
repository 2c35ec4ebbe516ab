// This uses node:http, because Node's `fetch` takes several kinds of broken transfer for whole ones, and never waits over 300 s.

import { decode } from "../../base/bytes.js";
import { knownEncoding } from "../../base/code-pages.js";
import { messageOf } from "../../base/show.js";
import { abortable, sleep } from "../../base/waiting.js";
import { badStatus, downloadCutShort, downloadTimedOut, invalidUrl, requestFailed } from "../../faults/catalogue/system.js";
import { failure } from "../../faults/error.js";
import type { Fault } from "../../faults/fault.js";
import { decodeWhole } from "../../read/encodings/decoder.js";
import { builtin, codeOf, type Duplex, type HttpRequest, type HttpResponse } from "./builtins.js";
import { createGunzip, decompress, isGzip, isZlibError } from "./compression.js";
import { nodeHost } from "./host.js";
import { hasDoubtfulLogin, isUrl, publicName } from "./urls.js";

export interface FetchRules {
  /** In milliseconds. */
  readonly timeout?: number | undefined;
  /** How often to try while the server answers 409. */
  readonly attempts?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface Download {
  readonly name: string;
  /** Where the redirects led, with the login if it still applies there. */
  readonly url: string;
  readonly size: number | undefined;
  readonly charset: string | undefined;
  readonly chunks: AsyncIterable<Uint8Array>;
  close(): void;
}

export const DEFAULT_TIMEOUT_MS = 300_000;
export const DEFAULT_ATTEMPTS = 10;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
/** The other statuses of success mean that the file is partial, or not there yet. */
const WHOLE_FILE = [200, 203];
const CONFLICT = 409;

/** What unpacks each `Content-Encoding`, given the first bytes. Servers send `deflate` with zlib's header or without. */
const DECODERS: Readonly<Record<string, (first: Uint8Array) => Duplex>> = {
  gzip: createGunzip,
  "x-gzip": createGunzip,
  deflate: (first) => ((first[0]! & 0x0f) === 8 ? builtin("zlib").createInflate() : builtin("zlib").createInflateRaw()),
  br: () => builtin("zlib").createBrotliDecompress(),
};

/** A URL holds its login in ASCII. A `%` without two digits after it is text. */
function basicLogin({ username, password }: URL): string {
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  return `Basic ${btoa(bytes)}`;
}

function send(url: URL): HttpRequest {
  const hasLogin = url.username !== "" || url.password !== "";
  const headers = {
    accept: "*/*",
    "accept-encoding": "identity",
    connection: "close",
    "user-agent": "csvmap",
    ...(hasLogin && { authorization: basicLogin(url) }),
  };
  const bare = Object.assign(new URL(url), { username: "", password: "" });
  return builtin(url.protocol === "https:" ? "https" : "http").get(bare, { headers });
}

function isPartial(range: string | undefined): boolean {
  const [, first, last, size] = /^bytes (\d+)-(\d+)\/(\d+|\*)/i.exec(range ?? "") ?? [];
  return first !== undefined && (Number(first) > 0 || Number(last) + 1 < Number(size));
}

/** Node gives a header a character for each byte, though servers write an address in UTF-8. */
function headerText(header: string): string {
  const codes = Array.from(header, (character) => character.charCodeAt(0));
  const bytes = Uint8Array.from(codes);
  return codes.every((code) => code <= 0xff) && builtin("buffer").isUtf8(bytes) ? decode(bytes) : header;
}

/** The login goes along only within one origin. */
function redirected(from: URL, header: string): URL | undefined {
  const location = headerText(header);
  const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (!to || !isUrl(to.href)) return undefined;
  return to.origin === from.origin && to.username === ""
    ? Object.assign(to, { username: from.username, password: from.password })
    : to;
}

class Transfer {
  readonly name: string;
  private readonly location: string;
  private readonly timeout: number;
  private readonly rules: FetchRules;
  private readonly deadline: number | undefined;
  private request: HttpRequest | undefined;
  /** Why the connection broke, or was broken off. */
  private error: unknown;
  private hasTimedOut = false;

  /** The timeout is for each wait on the server, so that a slow consumer does not trip it, or else for all waits together. */
  constructor(location: string, rules: FetchRules, timesAll: boolean) {
    this.name = publicName(location);
    this.location = location;
    this.rules = rules;
    this.timeout = rules.timeout ?? DEFAULT_TIMEOUT_MS;
    this.deadline = timesAll ? Date.now() + this.timeout : undefined;
  }

  async start(): Promise<Download> {
    const { attempts = DEFAULT_ATTEMPTS } = this.rules;
    if (!URL.canParse(this.location)) this.fail(invalidUrl());
    let url = new URL(this.location);
    for (let tries = 1, redirects = 0; ; ) {
      const response = await this.wait(() => this.get(url), requestFailed);
      const { statusCode, headers } = response;
      if (WHOLE_FILE.includes(statusCode)) return this.accept(url, response);
      this.close();
      if (REDIRECTS.includes(statusCode) && headers.location !== undefined) {
        if (++redirects > MOST_REDIRECTS) this.fail(requestFailed("there are too many redirects"));
        url = redirected(url, headers.location) ?? this.fail(requestFailed("a redirect leads to no http(s) URL"));
      } else if (statusCode === CONFLICT && tries < attempts) await sleep(Math.min(500, 20 * tries++));
      else this.fail(badStatus(statusCode, tries));
    }
  }

  close(): void {
    this.request?.destroy();
  }

  private get(url: URL): Promise<HttpResponse> {
    return new Promise((resolve, reject) => {
      const request = send(url);
      this.request = request;
      this.error = undefined;
      request.on("response", resolve).on("error", (error) => {
        if (this.request === request) this.error = error;
        reject(error);
      });
      // An answer that switches protocols brings neither a response nor an error.
      request.on("close", () => reject(new Error("the server closed the connection without a file")));
    });
  }

  private accept(url: URL, response: HttpResponse): Download {
    const { headers } = response;
    if (isPartial(headers["content-range"])) this.fail(requestFailed("the server sent only a part of the file"));
    const codings =
      `${headers["content-encoding"] ?? ""},${headers["transfer-encoding"] ?? ""}`.toLowerCase().match(/[^\s,]+/g) ?? [];
    // Other labels, such as the `UTF-8` or `none` of a careless server, pack nothing.
    const decoders = codings.flatMap((coding) => (Object.hasOwn(DECODERS, coding) ? DECODERS[coding]! : []));
    const unknown = codings.find((coding) => coding === "zstd" || coding === "compress");
    if (unknown) this.fail(requestFailed(`the server packed it with ${unknown}, which cannot be unpacked here`));
    const chunks = this.decoded(decoders.reduceRight(decompress, this.body(response)));
    const size = decoders.length === 0 ? Number(headers["content-length"]) || undefined : undefined;
    const charset = knownEncoding(/;\s*charset="?([^";\s]+)/i.exec(headers["content-type"] ?? "")?.[1] ?? "");
    return { name: this.name, url: url.href, size, charset, chunks, close: () => this.close() };
  }

  /** Node fails the stream if the body ends before its length or its last chunk. A body with neither is cut only if the socket says so. */
  private async *body(response: HttpResponse): AsyncGenerator<Uint8Array> {
    const chunks = response[Symbol.asyncIterator]();
    for (;;) {
      const step = await this.wait(() => chunks.next(), downloadCutShort);
      if (step.done) break;
      yield step.value;
    }
    if (this.error) this.fail(downloadCutShort(this.reasonOf(this.error)));
  }

  private async *decoded(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    try {
      yield* chunks;
    } catch (error) {
      throw isZlibError(error) ? failure(downloadCutShort(messageOf(error)), { input: this.name }) : error;
    }
  }

  private async wait<Result>(work: () => Promise<Result>, mishap: (reason: string) => Fault): Promise<Result> {
    const { timeout, deadline } = this;
    const { signal } = this.rules;
    const left = deadline === undefined ? timeout : Math.max(0, deadline - Date.now());
    const giveUp = (): void => {
      this.hasTimedOut = true;
      this.close();
    };
    const timer = timeout > 0 ? setTimeout(giveUp, Math.min(LONGEST_TIMER_MS, left)) : undefined;
    try {
      const result = await abortable(work(), signal);
      // Closing a connection ends a body without a length as if it were whole.
      if (!this.hasTimedOut) return result;
    } catch (error) {
      if (!this.hasTimedOut) this.fail(mishap(this.reasonOf(error)));
    } finally {
      clearTimeout(timer);
    }
    return this.fail(downloadTimedOut(timeout));
  }

  /** An error's message may name the host and the port. */
  private reasonOf(error: unknown): string {
    return (hasDoubtfulLogin(this.location) ? "" : messageOf(error)) || (codeOf(error) ?? "the connection failed");
  }

  private fail(fault: Fault): never {
    this.close();
    this.rules.signal?.throwIfAborted();
    throw failure(fault, { input: this.name });
  }
}

export function download(location: string, rules: FetchRules): Promise<Download> {
  return new Transfer(location, rules, false).start();
}

/** It stops once it has more than `mostBytes`. Text in a charset that the server names comes as UTF-8. */
export async function downloadWhole(
  location: string,
  rules: FetchRules,
  mostBytes = Number.POSITIVE_INFINITY,
): Promise<{ url: string; bytes: Uint8Array }> {
  const { name, url, charset, chunks, close } = await new Transfer(location, rules, true).start();
  const pieces: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of chunks) {
      pieces.push(chunk);
      size += chunk.length;
      if (size > mostBytes) break;
    }
  } finally {
    close();
  }
  const bytes = builtin("buffer").Buffer.concat(pieces);
  const isToConvert = charset !== undefined && charset !== "utf-8" && size <= mostBytes && !isGzip(bytes);
  return { url, bytes: isToConvert ? decodeWhole(nodeHost, bytes, { input: name, declared: charset }) : bytes };
}
