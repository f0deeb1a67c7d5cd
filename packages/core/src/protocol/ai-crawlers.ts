export const AI_ACTIONS = ['allow', 'challenge', 'refuse'] as const;
export type AiAction = (typeof AI_ACTIONS)[number];

/** `purpose` and `ranges` are keys of `[ai_crawlers]`. Without `ranges`, the owner publishes none that we know of. */
export const AI_CRAWLERS = [
  { name: 'GPTBot', purpose: 'training', ranges: 'gptbot_url' },
  { name: 'OAI-SearchBot', purpose: 'search', ranges: 'oai_searchbot_url' },
  { name: 'ChatGPT-User', purpose: 'user', ranges: 'chatgpt_user_url' },
  { name: 'ClaudeBot', purpose: 'training', ranges: 'claude_url' },
  { name: 'Claude-SearchBot', purpose: 'search', ranges: 'claude_url' },
  { name: 'Claude-User', purpose: 'user', ranges: 'claude_url' },
  { name: 'PerplexityBot', purpose: 'search', ranges: 'perplexitybot_url' },
  { name: 'Perplexity-User', purpose: 'user', ranges: 'perplexity_user_url' },
  { name: 'MistralAI-User', purpose: 'user', ranges: 'mistralai_user_url' },
  { name: 'CCBot', purpose: 'training', ranges: 'ccbot_url' },
  { name: 'Bytespider', purpose: 'training', ranges: undefined },
  { name: 'Amazonbot', purpose: 'training', ranges: undefined },
  { name: 'meta-externalagent', purpose: 'training', ranges: undefined },
  { name: 'meta-webindexer', purpose: 'search', ranges: undefined },
  { name: 'DuckAssistBot', purpose: 'user', ranges: undefined },
  { name: 'cohere-ai', purpose: 'user', ranges: undefined },
] as const;
