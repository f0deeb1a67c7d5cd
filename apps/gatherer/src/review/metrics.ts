import { Counter, Gauge, type Registry } from 'prom-client';
import { LIST_NAMES, listFile } from '../intel/lists/lists.ts';
import { downloadState } from '../outside/download.ts';
import type { State } from '../store/state.ts';
import type { Answers } from './jobs/investigate.ts';
import type { WithReviewer } from './reviewer.ts';

/** Registers the review's metrics, and returns the function that counts a job's answers. */
export function registerReviewMetrics(
  parts: Pick<State, 'budgets' | 'config' | 'pendingReviews'> & WithReviewer,
  registry: Registry,
): (answers: Answers) => void {
  const { budgets, config, pendingReviews, reviewer } = parts;
  const registers = [registry];
  const counter = (name: string, help: string, label: string) =>
    new Counter({ name, help, labelNames: [label], registers });
  const gauge = (name: string, help: string, labelNames: string[], fill: (gauge: Gauge) => void): Gauge =>
    new Gauge({
      name,
      help,
      labelNames,
      registers,
      collect() {
        fill(this);
      },
    });

  const verdicts = counter('bad_ips_reviews_total', 'Reviews, by verdict.', 'verdict');
  const errors = counter('bad_ips_source_errors_total', 'Failed requests to outside sources.', 'source');
  const tokens = counter('bad_ips_ai_tokens_total', 'Tokens that the AI used.', 'direction');
  reviewer.events.on('verdict', (verdict) => verdicts.inc({ verdict }));
  gauge('bad_ips_review_queue_depth', 'Outside reviews that are owed.', [], (depth) =>
    depth.set(pendingReviews.count()),
  );
  gauge('bad_ips_source_budget_remaining', 'Requests left today.', ['source'], (left) => {
    for (const source of reviewer.sources) {
      left.set({ source: source.name }, source.perDay(config) - budgets.today(source.name).spent);
    }
  });
  gauge('bad_ips_list_age_seconds', 'The age of each list of bad ASes.', ['list'], (age) => {
    for (const list of LIST_NAMES) {
      const { fetchedAt } = downloadState(listFile(config, list));
      if (fetchedAt) age.set({ list }, (Date.now() - fetchedAt) / 1000);
    }
  });

  return (answers) => {
    for (const { name } of reviewer.sources) if (answers[name]?.status === 'failed') errors.inc({ source: name });
    for (const [direction, count] of Object.entries(answers.ai?.tokens ?? {})) tokens.inc({ direction }, count);
  };
}
