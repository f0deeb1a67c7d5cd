import type { Config } from '@bad-ips/core/config/schema';
import type { Replica } from '@bad-ips/core/platform/replica';
import { AI_CRAWLERS } from '@bad-ips/core/protocol/ai-crawlers';
import type { AiRule } from '@bad-ips/guard/list';

const PURPOSES = { training: 'gather training data', search: 'index for search', user: "fetch at a user's request" };

/** The host's own rule for a purpose wins over the fleet's. */
export function aiRulesOf(config: Config, entries: Replica): AiRule[] {
  return AI_CRAWLERS.flatMap(({ name, purpose }) => {
    const fed = entries.get('ai', name);
    const action = config.ai_crawlers[purpose] ?? fed?.action;
    if (!action) return [];
    const reason = `this site ${action}s AI crawlers that ${PURPOSES[purpose]}`;
    return { name, action, reason, prefixes: fed?.prefixes ?? [] };
  });
}
