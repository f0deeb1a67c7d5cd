import { OutsideError } from '@bad-ips/core/platform/outside-client';
import { z } from 'zod';
import { endpoint, type Question } from '../../outside/source.ts';
import { type Completion, INSTRUCTIONS, MAX_TOKENS, OPINION_JSON_SCHEMA } from './prompt.ts';

const message = z.object({ content: z.string().nullish() });
const count = z.int().nonnegative().default(0);
const ollamaReply = z.object({
  message,
  done_reason: z.string().default('stop'),
  prompt_eval_count: count,
  eval_count: count,
});
const choice = z.object({ message, finish_reason: z.string() });
const openAiReply = z.object({
  choices: z.tuple([choice], choice),
  usage: z.object({ prompt_tokens: count, completion_tokens: count }).prefault({}),
});

function completion(text: string | null | undefined, reason: string, input: number, output: number): Completion {
  return { text: text ?? '', unfinished: reason === 'stop' ? undefined : reason, tokens: { input, output } };
}

export async function askLocal({ summary, config, fetch }: Question): Promise<Completion> {
  const { local_url, local_model, local_key, ai_timeout } = config.ai_analysis;
  const messages = [
    { role: 'system', content: INSTRUCTIONS },
    { role: 'user', content: summary },
  ];
  const post = async (path: string, options: object): Promise<unknown> => {
    const body = await fetch({
      url: endpoint(local_url, path),
      headers: local_key ? { authorization: `Bearer ${local_key}` } : {},
      json: { model: local_model, stream: false, messages, ...options },
      timeout: ai_timeout,
    });
    if (body === undefined) throw new OutsideError('HTTP 404: check local_model and local_url');
    return body;
  };

  if (!/\/v1\/?$/.test(local_url)) {
    const reply = ollamaReply.parse(
      await post('/api/chat', { format: OPINION_JSON_SCHEMA, options: { temperature: 0, num_predict: MAX_TOKENS } }),
    );
    return completion(reply.message.content, reply.done_reason, reply.prompt_eval_count, reply.eval_count);
  }
  const response_format = {
    type: 'json_schema',
    json_schema: { name: 'review', strict: true, schema: OPINION_JSON_SCHEMA },
  };
  const { choices, usage } = openAiReply.parse(
    await post('/chat/completions', { temperature: 0, max_tokens: MAX_TOKENS, response_format }),
  );
  return completion(choices[0].message.content, choices[0].finish_reason, usage.prompt_tokens, usage.completion_tokens);
}
