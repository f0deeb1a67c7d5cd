import type { Evidence } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { counted } from '@bad-ips/core/text/counted';
import { formatDuration } from '@bad-ips/core/text/duration';
import { type Account, accountsOf, loginNames, PATIENCE } from './accounts.ts';
import { isKnown } from './case.ts';
import { type Factor, factor } from './factor.ts';
import { LARGEST_CLIENT_ROUND, onBusiestHost, type Rhythm, rhythmOf, weightOf } from './rhythm.ts';

/** Cron runs nothing more often than once a minute. */
const SHORTEST_JOB = 55_000;
/** A pause of this length ends one sitting at a login form. */
const SITTING_PAUSE = 30 * 60_000;

/** One address's evidence, sorted for judging. */
interface Conduct {
  attempts: number;
  weight: number;
  logins: number;
  accounts: Account[];
  /** Named accounts that the address has no claim to. */
  strangers: Account[];
  /** Failures that no login from this address explains. */
  unexplained: Evidence[];
  /** The hunters and rules that they came from. */
  hosts: string[];
  rules: string[];
  retrying: boolean;
  /** They are one program's, which holds a wrong key or a database's old password. */
  misconfigured: boolean;
  rhythm: Rhythm;
  probes: Evidence[];
}

/** All mail servers are one kind of service, and so are all web servers. */
export function kindOfService({ service, traits }: Evidence): string | number {
  return traits & (TRAIT.mail | TRAIT.web) || service;
}

function allHave(evidence: readonly Evidence[], trait: number): boolean {
  return evidence.every(({ traits }) => traits & trait);
}

function count(number: number, noun: string): string {
  return counted(Math.max(1, Math.round(number)), noun);
}

/** The different values of a field. They mostly come in runs. */
function distinct(evidence: readonly Evidence[], field: 'hunter' | 'rule'): string[] {
  const values: string[] = [];
  let last: string | undefined;
  for (const each of evidence) {
    const value = field === 'rule' ? each.rule : each.hunter;
    if (value !== last && !values.includes(value)) values.push(value);
    last = value;
  }
  return values;
}

/** A person tries `ubuntu` or `root`, then remembers their own account. A guesser would not know of it. */
function isFalseStart({ strangers: [first, second, third], rhythm }: Conduct): boolean {
  if (!first || !second || third || rhythm.fast || first.weight > 3 || second.stock || second.missing) return false;
  return (first.failures.at(-1)?.at ?? 0) <= (second.failures[0]?.at ?? 0);
}

function loginSigns(conduct: Conduct, signs: Factor[]): void {
  const { weight, logins, accounts, strangers } = conduct;
  let stock = 0;
  let missing = 0;
  for (const account of strangers) {
    if (account.stock) stock += account.weight;
    if (account.missing) missing++;
  }
  if (stock >= (logins > 0 ? 4 : Math.max(2, Math.min(3, weight / 2))) && !isFalseStart(conduct)) {
    const detail = `${count(stock, 'failure')} on accounts that guessers try, such as root.`;
    signs.push(factor('stock_accounts', 45, detail));
  }
  if (missing >= 3 + Math.floor(logins / 3)) {
    signs.push(factor('unknown_accounts', Math.min(45, 10 * missing), `Tried ${missing} accounts that do not exist.`));
  }
  // Where several people log in, several more may be failing.
  if (strangers.length >= 4 + (logins > 1 ? logins : 0)) {
    signs.push(factor('many_accounts', Math.min(45, 8 * strangers.length), `Tried ${strangers.length} accounts.`));
  }
  if (accounts.some(({ standing }) => standing === 'guessed')) {
    signs.push(factor('guessed_password', 35, 'Logged in only after a run of guesses; check that account.'));
  }
}

function rateSigns({ unexplained, retrying, rhythm, logins }: Conduct, signs: Factor[]): void {
  const weight = weightOf(unexplained);
  if (weight >= (retrying ? PATIENCE : 5) && unexplained.length >= 4 && rhythm.fast && !rhythm.inRounds) {
    signs.push(factor('rate', 30, 'Attempts came faster than a person types.'));
  }
  if (retrying ? rhythm.period || rhythm.polling : (rhythm.period ?? 0) >= SHORTEST_JOB) return;
  // A phone wakes unevenly, so it takes longer to tell from a guesser.
  const patience = (retrying && rhythm.inRounds ? 2 : 1) * PATIENCE + 3 * Math.max(0, logins - 1);
  if (weight > patience) signs.push(factor('persistence', 20, 'Kept trying after a person would have stopped.'));
}

function spreadSigns({ unexplained, hosts, rules }: Conduct, signs: Factor[]): void {
  if (hosts.length >= 4) {
    signs.push(factor('many_hosts', Math.min(45, 8 * hosts.length), `Failed on ${hosts.length} hosts.`));
  }
  const services = rules.length < 3 ? 0 : new Set(unexplained.map(kindOfService)).size;
  if (services >= 3) signs.push(factor('many_services', 25, `Failed on ${services} kinds of service.`));
}

function probeSigns({ probes, logins }: Conduct, signs: Factor[]): void {
  const web = probes.filter(({ traits }) => traits & TRAIT.web);
  // A monitor may ask for a page that is gone, or speak TLS to a plain port. It never asks for secrets.
  if (web.every(({ weight }) => weight <= 1) && rhythmOf(probes).period) return;
  // One or two may be another site's images.
  const telling = probes.length >= 3 || !allHave(probes, TRAIT.inducible);
  const damning = web.some(({ traits }) => (traits & (TRAIT.damning | TRAIT.inducible)) === TRAIT.damning);
  if (damning || (telling && weightOf(web) >= 3)) {
    signs.push(factor('web_probes', 45, `${count(web.length, 'request')} looked for weak spots in a web site.`));
  } else if (telling && weightOf(onBusiestHost(probes)) >= (logins > 0 ? PATIENCE : 4)) {
    signs.push(factor('probes', 20, `${count(probes.length, 'probe')} that no ordinary client sends.`));
  }
}

/** A browser whose cache holds the assets looks scripted too, but its user soon gets in or gives up. */
function scriptSigns({ unexplained }: Conduct, signs: Factor[]): void {
  const posts = unexplained.filter(({ traits }) => traits & TRAIT.scripted);
  const sittings = posts.filter(({ at }, i) => at - (posts[i - 1]?.at ?? 0) > SITTING_PAUSE).length;
  const certain = posts.filter(({ traits }) => traits & TRAIT.damning).length;
  if (certain >= 3 || (posts.length >= 5 && sittings >= 3)) {
    signs.push(
      factor('scripted_logins', 40, `${count(posts.length, 'login')} came from a script, not from a browser.`),
    );
  }
}

/** The innocent reading of conduct that shows no sign of an attack. */
function excuseFor({ weight, logins, accounts, unexplained, misconfigured, rhythm, probes }: Conduct): Factor {
  if (weightOf(probes) > weight / 2) {
    return factor('monitoring', -35, 'Connects without trying to log in, as a monitor does.');
  }
  if (weightOf(unexplained) <= weight / 2) {
    return factor('own_account', -45, 'Most failures are on accounts that have logged in from this address.');
  }
  if (misconfigured) {
    return factor('stale_password', -35, 'Retries one account, as a program with a wrong key or an old password does.');
  }
  if (rhythm.period) {
    const period = formatDuration(Math.round(rhythm.period / 1000) * 1000);
    return factor('stale_password', -35, `Retries every ${period}, as a client with an old password does.`);
  }
  if (logins > 1) return factor('shared_address', -35, `${logins} people log in from this address.`);
  return factor('few_accounts', -30, `Only ${count(accounts.length, 'account')}, at the pace of a person or a device.`);
}

function conductOf(evidence: readonly Evidence[]): Conduct {
  const successes: Evidence[] = [];
  const failures: Evidence[] = [];
  const probes: Evidence[] = [];
  for (const each of evidence) {
    if (each.kind === 'success') successes.push(each);
    else if (each.weight > 0) (each.kind === 'failure' ? failures : probes).push(each);
  }
  const accounts = accountsOf(failures, successes);
  const foreign = accounts.filter(({ standing }) => standing !== 'own');
  const unexplained =
    foreign.length === accounts.length
      ? failures
      : foreign.flatMap((account) => account.failures).sort((a, b) => a.at - b.at);
  const strangers = foreign.filter(({ name }) => name !== '');
  const rules = distinct(unexplained, 'rule');
  const retrying = allHave(unexplained, TRAIT.retries);
  const [only] = strangers;
  const onOneAccount = strangers.length === 1 && only?.stock === false && !only.missing;
  return {
    attempts: Math.max(failures.length + probes.length, weightOf(failures)),
    weight: weightOf(failures) + weightOf(probes),
    logins: loginNames(successes).size,
    accounts,
    strangers,
    unexplained,
    hosts: distinct(unexplained, 'hunter'),
    rules,
    retrying,
    misconfigured: onOneAccount && allHave(unexplained, TRAIT.program),
    rhythm: rhythmOf(unexplained, retrying ? LARGEST_CLIENT_ROUND : undefined),
    probes,
  };
}

/** What is no sign of an attack, however much of it there is. */
function setApart(evidence: readonly Evidence[]): { guesses: readonly Evidence[]; excuse?: Factor } {
  const harmless = TRAIT.refusal | (isKnown(evidence) ? TRAIT.inducible : 0);
  const isHarmless = ({ kind, traits }: Evidence): boolean => kind !== 'success' && (traits & harmless) !== 0;
  const first = evidence.find(isHarmless);
  if (!first) return { guesses: evidence };
  const excuse =
    first.traits & TRAIT.refusal
      ? factor('refusals', 0, 'The server turned requests down, and no password was tried.')
      : factor('induced', 0, "A known visitor's browser sent requests that any web page could cause.");
  return { guesses: evidence.filter((each) => !isHarmless(each)), excuse };
}

export interface Behaviour {
  factors: Factor[];
  /** Whether any factor is a sign of an attack. */
  hostile: boolean;
}

/** The factors that rest on what the address did. */
export function judgeBehaviour(evidence: readonly Evidence[]): Behaviour {
  const { guesses, excuse } = setApart(evidence);
  const behaviour = judgeGuesses(guesses);
  if (excuse) behaviour.factors.push(excuse);
  return behaviour;
}

/** Takes all of the evidence as the client's own doing. */
export function judgeGuesses(evidence: readonly Evidence[]): Behaviour {
  const conduct = conductOf(evidence);
  const { weight, attempts } = conduct;
  if (attempts === 0) return { factors: [], hostile: false };
  const points = Math.min(50, 6 * Math.min(5, weight) + 6 * Math.log2(Math.max(1, weight / 5)));
  const factors = [factor('volume', points, `${count(attempts, 'failed attempt')}.`)];
  loginSigns(conduct, factors);
  if (!conduct.misconfigured) {
    rateSigns(conduct, factors);
    spreadSigns(conduct, factors);
  }
  if (conduct.probes.length > 0) probeSigns(conduct, factors);
  if (evidence.some(({ traits }) => traits & TRAIT.scripted) && !isKnown(evidence)) scriptSigns(conduct, factors);
  if (evidence.some(({ traits }) => traits & TRAIT.campaign) && !isKnown(evidence)) {
    factors.push(factor('campaign', 30, 'One of many strangers that fail in the same way at one door.'));
  }
  const hostile = factors.length > 1;
  if (!hostile) factors.push(excuseFor(conduct));
  return { factors, hostile };
}
