import { OutsideError, statusError } from '@bad-ips/core/platform/outside-client';
import { printable } from '@bad-ips/core/text/printable';
import { z } from 'zod';
import type { Question } from '../../outside/source.ts';
import { type Completion, INSTRUCTIONS, MAX_TOKENS, OPINION_JSON_SCHEMA } from './prompt.ts';

const errorBody = z.object({ error: z.object({ message: z.string() }) });

/** The API's own words. A gateway may quote the key, whole or shortened, so it goes before the text is cut. */
function explanationIn(body: unknown, key: string): string {
  const message = errorBody.safeParse(body).data?.error.message;
  if (!message) return '';
  return `: ${printable(message.replaceAll(key, '[key]').replace(/sk-ant-\S+/g, '[key]')).slice(0, 300)}`;
}

export async function askClaude({ summary, config: { ai_analysis }, client }: Question): Promise<Completion> {
  const [{ default: Anthropic }, undici] = await Promise.all([import('@anthropic-ai/sdk'), import('undici')]);
  const dispatcher = await client.dispatcher();
  const anthropic = new Anthropic({
    apiKey: ai_analysis.anthropic_key,
    authToken: null,
    baseURL: ai_analysis.anthropic_url,
    timeout: ai_analysis.ai_timeout,
    // A retry would be outside the budget.
    maxRetries: 0,
    logLevel: 'off',
    // Node's own fetch has the same shape as undici's, under other type names.
    fetch: ((url: string, init: object) => undici.fetch(url, { ...init, dispatcher })) as unknown as typeof fetch,
  });
  const create = (tuning: { effort?: 'low' }) =>
    anthropic.messages.create(
      {
        model: ai_analysis.claude_model,
        max_tokens: MAX_TOKENS,
        system: INSTRUCTIONS,
        messages: [{ role: 'user', content: summary }],
        output_config: { ...tuning, format: { type: 'json_schema', schema: OPINION_JSON_SCHEMA } },
      },
      { signal: client.signal },
    );
  try {
    const { content, stop_reason, stop_details, usage } = await create({ effort: 'low' }).catch((error) => {
      // Some models have no such setting. The request that they turn away uses no tokens.
      if (error instanceof Anthropic.BadRequestError && /\beffort\b/i.test(error.message)) return create({});
      throw error;
    });
    const category = stop_details?.category ? ` (${stop_details.category})` : '';
    return {
      text: content.map((block) => (block.type === 'text' ? block.text : '')).join(''),
      unfinished: stop_reason === 'end_turn' ? undefined : `${stop_reason}${category}`,
      tokens: { input: usage.input_tokens, output: usage.output_tokens },
    };
  } catch (error) {
    if (error instanceof Anthropic.APIConnectionTimeoutError) throw new OutsideError('no answer in time');
    if (!(error instanceof Anthropic.APIError)) throw error;
    if (!error.status) throw new OutsideError('request failed (no connection)');
    const headers = { 'retry-after': error.headers?.get('retry-after') ?? undefined };
    const { message, retryAfter } = statusError({ status: error.status, headers, body: undefined });
    throw new OutsideError(message + explanationIn(error.error, ai_analysis.anthropic_key), retryAfter);
  }
}
