import { OutsideError, type OutsideRequest, type OutsideResponse, statusError } from '../../platform/outside-client.ts';
import { SECOND } from '../../text/duration.ts';
import { OFFLINE, Refusal, type Sending, type Settings, type Target } from './target.ts';

const MOST_ANSWER_BYTES = 2 ** 18;

interface HttpTarget extends Omit<Target, 'send' | 'lacks'>, Partial<Pick<Target, 'lacks'>> {
  /** Changes to `url` are used. */
  request(sending: Sending, url: URL): Pick<OutsideRequest, 'json' | 'headers' | 'method'>;
  /** The statuses that end all sending. Unset: 410. */
  final?: readonly number[];
}

/** Discord, Telegram and Matrix each have a field of their own for it. */
function askedWait({ headers, body }: OutsideResponse<string>): number | undefined {
  const header = String(headers['retry-after']);
  const waits = [Number(header) * SECOND || Date.parse(header) - Date.now()];
  try {
    const { retry_after, parameters, retry_after_ms } = JSON.parse(body);
    waits.push(retry_after * SECOND, parameters?.retry_after * SECOND, Number(retry_after_ms));
  } catch {
    // Slack answers in plain words.
  }
  return Math.max(0, ...waits.filter(Number.isFinite)) || undefined;
}

export function bearer({ token }: Settings): Record<string, string> {
  return token ? { authorization: `Bearer ${token}` } : {};
}

/** A target that takes one JSON request. No error quotes the URL or the answer, since either can hold the secret. */
export function httpTarget({ request, lacks, ...rest }: HttpTarget): Target {
  return {
    ...rest,
    lacks: (settings) => (settings.url ? lacks?.(settings) : 'url'),
    async send(sending) {
      const { client, settings } = sending;
      const url = new URL(settings.url ?? '');
      const parts = request(sending, url);
      if (!client.mayFetch(url.href)) throw new Refusal(OFFLINE, true);
      const limits = { timeout: settings.timeout, maxBytes: MOST_ANSWER_BYTES };
      const { status, headers, body } = await client.stream({ ...parts, ...limits, url: url.href });
      const chunks: Buffer[] = [];
      try {
        for await (const chunk of body) chunks.push(chunk);
      } catch {
        // The status settles it. Sending again after a success that broke off would repeat the message.
      }
      if (status >= 200 && status < 300) return;
      const response = { status, headers, body: Buffer.concat(chunks).toString() };
      const { message } = statusError(response);
      if (status === 408 || status === 429 || status >= 500) throw new OutsideError(message, askedWait(response));
      throw new Refusal(message, (rest.final ?? [410]).includes(status));
    },
  };
}
