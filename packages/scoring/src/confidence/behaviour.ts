import type { Evidence } from '@bad-ips/core/evidence/finding';
import { formatDuration } from '@bad-ips/core/text/duration';
import { type Account, accountsOf, loginNames, PATIENCE, TYPING_TIME } from './accounts.ts';
import type { Factor } from './review.ts';
import { onBusiestHost, type Rhythm, rhythmOf, weightOf } from './rhythm.ts';

const MAIL = /dovecot|postfix|exim|imap|pop3|smtp|mail/;
const WEB = /nginx|apache|caddy|traefik|haproxy/;
/** Services whose clients store a password and retry it unasked. */
const RETRYING = new RegExp(`${MAIL.source}|samba|smb|vpn`);

/** One address's evidence, sorted for judging. */
interface Conduct {
  weight: number;
  logins: number;
  accounts: Account[];
  /** Named accounts that the address has no claim to. */
  strangers: Account[];
  /** Failures that no login from this address explains. */
  unexplained: Evidence[];
  rhythm: Rhythm;
  probes: Evidence[];
}

function factor(name: string, points: number, detail: string): Factor {
  return { name, points: Math.round(points), detail };
}

function familyOf(service: string): string {
  if (MAIL.test(service)) return 'mail';
  return WEB.test(service) ? 'web' : service;
}

function count(number: number, noun: string): string {
  const rounded = Math.max(1, Math.round(number));
  return `${rounded} ${noun}${rounded === 1 ? '' : 's'}`;
}

function weightOn(accounts: readonly Account[]): number {
  return accounts.reduce((sum, { failures }) => sum + weightOf(failures), 0);
}

function* loginSigns({ weight, logins, accounts, strangers }: Conduct): Generator<Factor> {
  const stock = weightOn(strangers.filter((account) => account.stock));
  if (stock >= (logins > 0 ? 4 : Math.min(3, weight / 2))) {
    yield factor('stock_accounts', 45, `${count(stock, 'failure')} on accounts that guessers try, such as root.`);
  }
  const missing = strangers.filter((account) => account.missing).length;
  if (missing >= 3 + Math.floor(logins / 3)) {
    yield factor('unknown_accounts', Math.min(45, 10 * missing), `Tried ${missing} accounts that do not exist.`);
  }
  // Where several people log in, several more may be failing.
  if (strangers.length >= 4 + (logins > 1 ? logins : 0)) {
    yield factor('many_accounts', Math.min(45, 8 * strangers.length), `Tried ${strangers.length} accounts.`);
  }
  if (accounts.some(({ standing }) => standing === 'guessed')) {
    yield factor('guessed_password', 35, 'Logged in only after a run of guesses; check that account.');
  }
}

function* rateSigns({ unexplained, rhythm, logins }: Conduct): Generator<Factor> {
  const weight = weightOf(unexplained);
  const retrying = unexplained.every(({ service }) => RETRYING.test(service));
  const enough = retrying ? PATIENCE : 5;
  if (weight >= enough && unexplained.length >= 4 && rhythm.gap < TYPING_TIME && !rhythm.inRounds) {
    yield factor('rate', 30, 'Attempts came faster than a person types.');
  }
  const stale = rhythm.period !== undefined || (retrying && rhythm.inRounds);
  if (weight > PATIENCE + 3 * Math.max(0, logins - 1) && !stale) {
    yield factor('persistence', 20, 'Kept trying after a person would have stopped.');
  }
}

function* spreadSigns({ unexplained }: Conduct): Generator<Factor> {
  const hosts = new Set(unexplained.map(({ hunter }) => hunter)).size;
  if (hosts >= 4) yield factor('many_hosts', Math.min(45, 8 * hosts), `Failed on ${hosts} hosts.`);
  const services = new Set(unexplained.map(({ service }) => familyOf(service))).size;
  if (services >= 3) yield factor('many_services', 25, `Failed on ${services} kinds of service.`);
}

function* probeSigns({ probes, logins }: Conduct): Generator<Factor> {
  const web = probes.filter(({ rule }) => rule.startsWith('web/'));
  if (weightOf(web) >= 3) {
    yield factor('web_probes', 45, `${count(web.length, 'request')} looked for weak spots in a web site.`);
  } else if (weightOf(onBusiestHost(probes)) >= (logins > 0 ? PATIENCE : 4) && !rhythmOf(probes).period) {
    yield factor('probes', 20, `${count(probes.length, 'probe')} that no ordinary client sends.`);
  }
}

/** The innocent reading of conduct that shows no sign of an attack. */
function excuseFor({ weight, logins, accounts, unexplained, rhythm, probes }: Conduct): Factor {
  if (weightOf(probes) > weight / 2) {
    return factor('monitoring', -35, 'Connects without trying to log in, as a monitor does.');
  }
  if (weightOf(unexplained) <= weight / 2) {
    return factor('own_account', -45, 'Most failures are on accounts that have logged in from this address.');
  }
  if (rhythm.period) {
    const period = formatDuration(Math.round(rhythm.period / 1000) * 1000);
    return factor('stale_password', -35, `Retries every ${period}, as a client with an old password does.`);
  }
  if (logins > 1) return factor('shared_address', -35, `${logins} people log in from this address.`);
  return factor('few_accounts', -30, `Only ${count(accounts.length, 'account')}, at the pace of a person or a device.`);
}

/** The factors that rest on what the address did. `hostile` says whether any is a sign of an attack. */
export function judgeBehaviour(evidence: readonly Evidence[]): { factors: Factor[]; hostile: boolean } {
  const attempts = evidence.filter(({ kind, weight }) => kind !== 'success' && weight > 0);
  if (attempts.length === 0) return { factors: [], hostile: false };
  const successes = evidence.filter(({ kind }) => kind === 'success');
  const failures = attempts.filter(({ kind }) => kind === 'failure');
  const accounts = accountsOf(failures, successes);
  const foreign = accounts.filter(({ standing }) => standing !== 'own');
  const unexplained = foreign.flatMap((account) => account.failures).sort((a, b) => a.at - b.at);
  const conduct: Conduct = {
    weight: weightOf(attempts),
    logins: loginNames(successes).size,
    accounts,
    strangers: foreign.filter(({ name }) => name !== ''),
    unexplained,
    rhythm: rhythmOf(unexplained),
    probes: attempts.filter(({ kind }) => kind !== 'failure'),
  };
  const signs = [loginSigns, rateSigns, spreadSigns, probeSigns].flatMap((judge) => [...judge(conduct)]);
  const points = Math.min(50, 6 * Math.min(5, conduct.weight) + 6 * Math.log2(Math.max(1, conduct.weight / 5)));
  const volume = factor('volume', points, `${count(Math.max(attempts.length, weightOf(failures)), 'failed attempt')}.`);
  const hostile = signs.length > 0;
  return { factors: [volume, ...(hostile ? signs : [excuseFor(conduct)])], hostile };
}
