import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import type { Config } from '../config/schema.ts';
import { errorCode } from '../text/user-error.ts';
import { VERSION } from './version.ts';

/** Its message never holds a URL or a raw body, since either can carry a key. */
export class OutsideError extends Error {
  /** When the service wants to be asked again, in milliseconds from now. */
  readonly retryAfter: number | undefined;

  constructor(message: string, retryAfter?: number) {
    super(message);
    this.retryAfter = retryAfter;
  }
}

export interface OutsideRequest {
  url: string;
  headers?: Record<string, string>;
  /** Sent as JSON, by POST unless `method` says otherwise. */
  json?: unknown;
  /** Sent as a form, by POST. */
  form?: Record<string, string>;
  method?: 'PUT';
  /** For the whole exchange. */
  timeout?: number;
  maxBytes?: number;
  /** Only for requests without a key, which would be sent on too. */
  followRedirects?: boolean;
}

export interface OutsideResponse<Body> {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  body: Body;
}

function explain(error: unknown): OutsideError {
  if (error instanceof OutsideError) return error;
  if (error instanceof Error && error.name === 'TimeoutError') return new OutsideError('no answer in time');
  return new OutsideError(`request failed (${errorCode(error) ?? 'no connection'})`);
}

async function* capped(body: Readable, maxBytes: number): AsyncGenerator<Buffer> {
  let size = 0;
  try {
    for await (const chunk of body) {
      size += chunk.length;
      if (size > maxBytes) throw new OutsideError(`the answer is over ${maxBytes} bytes`);
      yield chunk;
    }
  } catch (error) {
    throw explain(error);
  }
}

export function statusError({ status, headers }: OutsideResponse<unknown>): OutsideError {
  const meaning = { 401: 'the key was refused', 403: 'access was refused', 429: 'over the rate limit' }[status];
  const retryAfter = Number(headers['retry-after']) * 1000 || undefined;
  return new OutsideError(`HTTP ${status}${meaning ? `: ${meaning}` : ''}`, retryAfter);
}

/** The one way out to the internet. `stop` ends every request in flight. */
export class OutsideClient {
  readonly #global: Config['global'];
  readonly #unproxied: readonly string[];
  readonly #stopped = new AbortController();
  #dispatcher: Promise<Dispatcher> | undefined;

  /** `unproxied` are further hosts that no proxy can reach for us. */
  constructor({ global }: Config, unproxied: readonly string[] = []) {
    this.#unproxied = unproxied;
    this.#global = global;
  }

  get signal(): AbortSignal {
    return this.#stopped.signal;
  }

  mayFetch(url: string): boolean {
    return !this.#global.offline || url.startsWith('file:');
  }

  dispatcher(): Promise<Dispatcher> {
    const proxy = this.#global.proxy_url;
    const direct = (process.env.no_proxy || process.env.NO_PROXY || '').split(/[\s,]+/);
    // undici knows the star only as the whole value.
    const noProxy = direct.includes('*')
      ? '*'
      : [...direct, ...this.#unproxied, 'localhost', '127.0.0.1', '[::1]'].join(',');
    this.#dispatcher ??= import('undici').then(
      ({ EnvHttpProxyAgent }) => new EnvHttpProxyAgent({ httpProxy: proxy, httpsProxy: proxy, noProxy }),
    );
    return this.#dispatcher;
  }

  /** The caller must read the body to its end. */
  async stream(request: OutsideRequest): Promise<OutsideResponse<AsyncIterable<Buffer>>> {
    const { url, json, form, timeout = 10_000, maxBytes = 2 ** 21 } = request;
    if (!this.mayFetch(url)) throw new OutsideError('offline = 1');
    if (url.startsWith('file:')) {
      return { status: 200, headers: {}, body: capped(createReadStream(new URL(url)), maxBytes) };
    }
    try {
      const undici = await import('undici');
      const direct = await this.dispatcher();
      const { statusCode, headers, body } = await undici.request(url, {
        dispatcher: request.followRedirects
          ? direct.compose(undici.interceptors.redirect({ maxRedirections: 5 }))
          : direct,
        method: request.method ?? (json === undefined && !form ? 'GET' : 'POST'),
        headers: {
          'user-agent': `bad_ips/${VERSION}`,
          ...(json === undefined ? {} : { 'content-type': 'application/json' }),
          ...(form && { 'content-type': 'application/x-www-form-urlencoded' }),
          ...request.headers,
        },
        body: form ? new URLSearchParams(form).toString() : JSON.stringify(json),
        signal: this.#deadline(timeout),
      });
      return { status: statusCode, headers, body: capped(body, maxBytes) };
    } catch (error) {
      throw explain(error);
    }
  }

  async text(request: OutsideRequest): Promise<OutsideResponse<string>> {
    const response = await this.stream(request);
    const chunks: Buffer[] = [];
    for await (const chunk of response.body) chunks.push(chunk);
    return { ...response, body: Buffer.concat(chunks).toString() };
  }

  /** The parsed body of a 200, or undefined for a 404 in JSON. Anything else throws an OutsideError. */
  async json(request: OutsideRequest): Promise<unknown> {
    const response = await this.text({ ...request, headers: { accept: 'application/json', ...request.headers } });
    if (response.status !== 200 && response.status !== 404) throw statusError(response);
    try {
      const body: unknown = JSON.parse(response.body);
      return response.status === 200 ? body : undefined;
    } catch {
      throw new OutsideError(`HTTP ${response.status}: the answer is not JSON`);
    }
  }

  async stop(): Promise<void> {
    this.#stopped.abort();
    await (await this.#dispatcher)?.destroy();
  }

  /** Node 20 can collect an `AbortSignal.timeout` before it fires; a timer of our own keeps the signal alive. */
  #deadline(timeout: number): AbortSignal {
    const controller = new AbortController();
    setTimeout(() => controller.abort(new DOMException('', 'TimeoutError')), timeout).unref();
    return this.signal.aborted ? this.signal : controller.signal;
  }
}
