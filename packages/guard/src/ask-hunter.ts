import type { AskIssuer } from './challenge.ts';
import { AGENT_LENGTH, type Grant } from './passes.ts';

const TIMEOUT = 1000;
/** A flood must not pile up behind a hunter that does not answer. */
const MAX_UNDER_WAY = 64;

/** The middleware holds no secret key, so its hunter signs the tickets and passes. */
export function askHunter(url: string): AskIssuer {
  let underWay = 0;
  return async ({ address, agent }, answer) => {
    if (underWay >= MAX_UNDER_WAY) return undefined;
    const query = new URLSearchParams({ address, agent: agent.slice(0, AGENT_LENGTH), ...(answer && { answer }) });
    underWay++;
    try {
      const response = await fetch(new URL(`/grant?${query}`, url), { signal: AbortSignal.timeout(TIMEOUT) });
      const body = await response.text();
      return response.ok ? (JSON.parse(body) as Grant) : undefined;
    } catch {
      // The visitor gets the plain refusal, and the list's refresh logs that the hunter is away.
      return undefined;
    } finally {
      underWay--;
    }
  };
}
