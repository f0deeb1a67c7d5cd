import { parseConfig } from '@bad-ips/core/config/load';
import { DAY, HOUR } from '@bad-ips/core/text/duration';
import { caseOf, counts } from '@bad-ips/scoring/review/case';
import { review } from '@bad-ips/scoring/review/confidence';
import { isSuspect, needsReview, reviewAgainst, ruleOn } from '@bad-ips/scoring/review/ruling';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, historyOf, login, START, series } from './evidence.js';

const config = parseConfig('');
const GUESSES = series(8, (i) => failure(i, 'root'));
const LAST = GUESSES.at(-1).at;

function rule(evidence, current, byFailures = true) {
  const history = historyOf(evidence);
  const reviewUpTo = (upTo) => {
    const facts = caseOf(history, evidence.at(-1).at, upTo);
    return { facts, review: review(facts) };
  };
  return ruleOn(reviewAgainst(current, reviewUpTo, config), current, byFailures, config);
}

test('only attempts and logins count, and none that could be forged or is only observed', () => {
  expect([failure(0), login(0)].map(counts)).toEqual([true, true]);
  const idle = [{ weight: 0 }, { forgeable: true }, { observed: true }].map((rest) => failure(0, 'root', rest));
  expect(idle.map(counts)).toEqual([false, false, false]);
});

test('the names of a service and a rule have no effect on a score, and its traits have', () => {
  const phone = (rest) => series(30, (i) => failure(Math.floor(i / 3) * 400 + (i % 9 > 2 ? 150 : 0), 'carol', rest));
  const scoreOf = (rest) => review(caseOf(historyOf(phone(rest)), START + DAY)).confidence;
  for (const name of ['shop', 'mailshop', 'dovecot', 'web']) {
    expect(scoreOf({ service: name, rule: `${name}/failed-auth` })).toBe(scoreOf());
  }
  expect(scoreOf({ traits: ['retries'] })).toBeLessThanOrEqual(30);
  expect(scoreOf()).toBeGreaterThan(30);
});

test('a target is reviewed once a hunter blocks it, or once its failures add up', () => {
  const history = historyOf(series(4, (i) => failure(i, 'root')));
  const news = { at: LAST, accused: true, loggedIn: false };
  expect(needsReview(news, undefined, history, config)).toBe(false);
  for (const each of series(config.gatherer.fleet_max_failures, (i) => failure(i, 'root'))) history.add(each);
  expect(needsReview(news, undefined, history, config)).toBe(true);
  expect(needsReview({ ...news, accused: false, loggedIn: true }, undefined, history, config)).toBe(false);
});

test("evidence from before an operator's unblock is settled", () => {
  const history = Object.assign(historyOf([...GUESSES, ...GUESSES, failure(60, 'root')]), { settledAt: LAST });
  expect(isSuspect(history, LAST + 60_000, config)).toBe(false);
  expect(caseOf(history, LAST + 60_000).evidence).toHaveLength(1);
});

test('an attack is put, a mistake is kept local, and a login retracts a block', () => {
  expect(rule(GUESSES)).toMatchObject({ action: 'put', block: { until: LAST + 8 * DAY, flagged: false } });
  expect(rule(series(6, (i) => failure(i * 9, 'ada')))).toEqual({ action: 'keep' });
  const hasty = series(6, (i) => failure(i, 'ada'));
  const { block } = rule(hasty);
  expect(block).toMatchObject({ until: hasty.at(-1).at + 4 * HOUR, flagged: true });
  expect(rule([...hasty, login(20, 'ada')], block, false)).toEqual({ action: 'retract' });
  expect(rule([...hasty, login(20, 'ada')], { ...block, origin: 'operator' }, false)).toEqual({ action: 'keep' });
});

test('further failures only ever raise or extend a block', () => {
  const later = fc.record({
    seconds: fc.integer({ min: 10, max: 7 * 86_400 }),
    user: fc.constantFrom('root', 'ada', undefined),
    kind: fc.constantFrom('failure', 'probe'),
  });
  const property = fc.property(fc.array(later, { maxLength: 12 }), (steps) => {
    const evidence = [...GUESSES];
    let { block } = rule(evidence);
    for (const { seconds, user, kind } of steps.toSorted((a, b) => a.seconds - b.seconds)) {
      evidence.push(failure(seconds, user, { kind }));
      const { action, block: next = block } = rule(evidence, block);
      expect(action).not.toBe('retract');
      expect(next.until).toBeGreaterThanOrEqual(block.until);
      expect(next.confidence).toBeGreaterThanOrEqual(block.confidence);
      block = next;
    }
  });
  fc.assert(property, { seed: 1 });
});
