import { printable } from '@bad-ips/core/text/printable';
import { hit, type Source } from '../../outside/source.ts';
import { askClaude } from './claude.ts';
import { askLocal } from './local.ts';
import { MAX_INPUT_TOKENS, MAX_TOKENS, replySchema } from './prompt.ts';

const SCORES = { likely_clean: 0, suspicious: 50, malicious: 100 };

export function describeDailyTokens(requests: number): string {
  const [input, output] = [MAX_INPUT_TOKENS, MAX_TOKENS].map((each) => (each * requests).toLocaleString('en-US'));
  return `at most ${input} input and ${output} output tokens a day`;
}

export const ai: Source = {
  name: 'ai',
  kind: 'ai',
  interval: 1000,
  worthAsking: [6, 70],
  perDay: ({ ai_analysis }) => ai_analysis.ai_per_day,
  needs({ ai_analysis: { ai_model, anthropic_key, local_model } }) {
    if (ai_model === 'none') return 'ai_model = claude or local';
    if (ai_model === 'local') return local_model ? undefined : 'local_model';
    return anthropic_key ? undefined : 'anthropic_key';
  },
  async ask(question) {
    const askModel = question.config.ai_analysis.ai_model === 'local' ? askLocal : askClaude;
    const { text, unfinished, tokens } = await askModel(question);
    if (unfinished) return { status: 'failed', detail: `the model stopped early: ${printable(unfinished)}`, tokens };
    try {
      const { verdict, explanation } = replySchema.parse(JSON.parse(text));
      return { ...hit(SCORES[verdict], `${verdict}: ${printable(explanation)}`), tokens };
    } catch {
      return { status: 'failed', detail: "the model's answer does not fit the schema", tokens };
    }
  },
};
