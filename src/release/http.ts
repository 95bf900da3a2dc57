// The HTTP client for publishing, with its retries.

import { setTimeout as sleep } from "node:timers/promises";
import { EnvHttpProxyAgent, fetch, type RequestInit } from "undici";
import { failure } from "../findings/finding.ts";
import { isLoopback, isSafeForSecrets } from "./plan.ts";

export interface Upload {
  name: string;
  bytes: Buffer;
}

/** A temporary failure. `seconds` is the shortest wait before the next try. */
export class RetryableError extends Error {
  constructor(
    message: string,
    readonly seconds = 0,
  ) {
    super(message);
  }
}

const RETRY_SECONDS = [0.5, 1, 2, 4, 8, 15];
const LONGEST_WAIT = 180;
const REQUEST_SECONDS = 30;
const UPLOAD_SECONDS = 600;

/** How long a refusal asks us to wait; undefined when it is not a rate limit. */
export function rateLimitWait(
  status: number,
  header: (name: string) => string | null,
  body: string,
  now = Date.now(),
): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const after = header("retry-after");
  if (after) return Math.max(0, /^\d+$/.test(after) ? Number(after) : (Date.parse(after) - now) / 1000 || 0);
  if (header("x-ratelimit-remaining") === "0")
    return Math.max(1, Number(header("x-ratelimit-reset")) - now / 1000 || 0);
  if (/secondary rate limit/i.test(body)) return 60;
  return status === 429 ? 0 : undefined;
}

let proxy: EnvHttpProxyAgent | undefined;

/** The proxy that the environment names for this URL, if any. */
export function dispatcherFor(url: URL): EnvHttpProxyAgent | undefined {
  const name = `${url.protocol.replace(":", "")}_proxy`;
  if (isLoopback(url) || !(process.env[name] || process.env[name.toUpperCase()])) return undefined;
  proxy ??= new EnvHttpProxyAgent();
  return proxy;
}

/** Sends requests that carry secrets: over https only, within a time limit, and never on to another host. */
export class HttpClient {
  private readonly deadline: number;

  constructor(
    private readonly signal: AbortSignal,
    seconds: number,
    readonly log: (text: string) => void,
  ) {
    this.deadline = Date.now() + seconds * 1000;
  }

  /** Runs `work` again after a `RetryableError`, a few times. So `work` must first check what is already done. */
  async withRetries<T>(service: string, work: () => Promise<T>): Promise<T> {
    for (let tries = 0; ; tries++) {
      try {
        return await work();
      } catch (error) {
        this.signal.throwIfAborted();
        if (!(error instanceof RetryableError)) throw error;
        const wait = Math.max(RETRY_SECONDS[tries] ?? Infinity, error.seconds);
        const message = `${service}: ${error.message}`;
        if (wait > Math.min(LONGEST_WAIT, this.secondsLeft())) throw failure("release-failed", message);
        this.log(`${message} Trying again in ${Math.ceil(wait)} s.`);
        await sleep(wait * 1000, undefined, { signal: this.signal });
      }
    }
  }

  /** The whole answer. A lost connection, a server error or a rate limit is a `RetryableError`. */
  async send(address: string, init: RequestInit, hops = 0): Promise<Response> {
    const url = new URL(address);
    const what = `${init.method ?? "GET"} ${url.origin}${url.pathname}`;
    if (!isSafeForSecrets(url)) throw failure("release-failed", `${what} was not sent, as it is not https.`);
    const isDownload = !init.body && JSON.stringify(init.headers).includes("octet-stream");
    const hasFile = isDownload || (init.body && typeof init.body !== "string");
    const { status, headers, body } = await this.exchange(url, init, what, hasFile ? UPLOAD_SECONDS : REQUEST_SECONDS);
    const location = status >= 300 && status < 400 ? headers.get("location") : null;
    if (location) {
      const next = new URL(location, url);
      if (hops < 5 && next.origin === url.origin && (!init.body || status >= 307))
        return this.send(next.href, init, hops + 1);
      if (hops < 5 && isDownload)
        return this.send(next.href, { headers: { accept: "application/octet-stream" } }, hops + 1);
      const message = `${what} was redirected to ${next.origin}${next.pathname}, and credentials are not sent there.`;
      throw failure("release-failed", message, { hint: "Check pause-url and GITHUB_API_URL." });
    }
    const wait = rateLimitWait(status, (name) => headers.get(name), status < 400 ? "" : body.toString());
    if (status >= 500 || status === 408 || wait !== undefined) {
      const seconds = wait ?? (Number(headers.get("retry-after")) || 0);
      const asked = seconds > 0 ? ` It asks for a wait of ${Math.ceil(seconds)} s.` : "";
      throw new RetryableError(`${what} was answered with ${status}.${asked}`, seconds);
    }
    return new Response(body.length ? body : null, { status, headers: [...headers] });
  }

  private async exchange(url: URL, init: RequestInit, what: string, mostSeconds: number) {
    const seconds = Math.max(1, Math.min(mostSeconds, this.secondsLeft()));
    const limit = AbortSignal.timeout(Math.ceil(seconds * 1000));
    try {
      const signal = AbortSignal.any([this.signal, limit]);
      const response = await fetch(url, { ...init, redirect: "manual", signal, dispatcher: dispatcherFor(url) });
      return { status: response.status, headers: response.headers, body: Buffer.from(await response.arrayBuffer()) };
    } catch (error) {
      const cause = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      throw new RetryableError(
        `${what} got no answer${limit.aborted ? ` in ${Math.round(seconds)} s` : `: ${cause.message || cause.code}`}.`,
      );
    }
  }

  private secondsLeft(): number {
    return (this.deadline - Date.now()) / 1000;
  }
}
