// The hunter's package lacks the gatherer's code, so it is loaded only where a gatherer has run.
import type { Config } from '@bad-ips/core/config/schema';
import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { createLog } from '@bad-ips/core/platform/log';
import { DAY, formatDuration } from '@bad-ips/core/text/duration';
import { isGathererInstalled } from '../../installed.ts';
import { type Check, Fault } from './check.ts';

const NO_GATHERER = 'not checked: no gatherer has run here';
/** Lists are fetched daily, so this allows for a bad day or two. */
const STALE_AFTER = 3 * DAY;

async function open(config: Config) {
  const { openGatherer } = await import('@bad-ips/gatherer/api/state');
  return openGatherer({ config, log: await createLog(config) });
}

export async function redisOfGatherer(config: Config): Promise<RedisAddress> {
  const { gathererRedis } = await import('@bad-ips/gatherer/api/doctor');
  return gathererRedis(await open(config));
}

export const lists: Check = {
  name: 'lists',
  cure: 'Run as root.',
  async run({ config, gatherer }) {
    if (!gatherer) return NO_GATHERER;
    const lacking = gatherer.lists.filter(({ on, error }) => !on && error);
    if (lacking.length > 0) {
      throw new Fault(
        lacking.map(({ name, error }) => `the list ${name} is not in force: ${error}`).join('; '),
        "Check its url. The gatherer's unit reads a file as the user bad_ips, and cannot see /home, /root or /tmp.",
      );
    }
    if (!config.bad_asn.enabled) return 'off, since enabled = 0 in [bad_asn]';
    const { LIST_NAMES, listFile, downloadState } = await import('@bad-ips/gatherer/api/doctor');
    const describe = (name: (typeof LIST_NAMES)[number]): string => {
      if (config.global.offline && !config.bad_asn[`${name}_url`].startsWith('file:')) return `${name} offline`;
      const { fetchedAt, error } = downloadState(listFile(config, name));
      const age = Date.now() - (fetchedAt ?? 0);
      const state = fetchedAt ? `${formatDuration(Math.max(1000, age))} old` : 'not fetched yet';
      if (age < STALE_AFTER || (!fetchedAt && !error)) return `${name} ${state}`;
      throw new Fault(
        `the ${name} list is ${state}${error ? `: ${error}` : ''}`,
        error
          ? `Check ${name}_url and proxy_url, or set offline = 1. The gatherer tries again within an hour.`
          : 'Start the gatherer, which fetches it daily.',
      );
    };
    return LIST_NAMES.map(describe).join(', ');
  },
};

export const mail: Check = {
  name: 'mail',
  cure: 'Run a mail server on 127.0.0.1:25, or check smtp_url and the other mail settings in [reporting]. Reload after a change.',
  async run({ config, gatherer }) {
    if (!gatherer && config.reporting.email_report.length === 0) return NO_GATHERER;
    if (!isGathererInstalled()) return NO_GATHERER;
    const { checkMail } = await import('@bad-ips/gatherer/api/mail');
    return checkMail(config, gatherer ? (await open(config)).db : undefined);
  },
};
