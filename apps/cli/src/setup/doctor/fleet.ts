import { configuredRedis } from '@bad-ips/core/config/configured-redis';
import type { RedisAddress } from '@bad-ips/core/net/endpoint';
import { describeRedis, withRedis } from '@bad-ips/core/platform/redis';
import { installedVersion, isTooOld, LEAST_REDIS } from '@bad-ips/core/platform/redis-version';
import { FEED_STREAM } from '@bad-ips/core/protocol/channels';
import { unseal, verifyingKey } from '@bad-ips/core/protocol/signing';
import { memberRedis, parseToken, type Token } from '@bad-ips/core/protocol/token';
import { formatDuration, SECOND } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import { tokenOf } from '@bad-ips/hunter/api/token';
import { isEnrolled, lacksHunter } from '../../roles.ts';
import { type Check, Fault, type Host } from './check.ts';
import { redisOfGatherer } from './gatherer.ts';

const MOST_SKEW = 5 * SECOND;
const ENROL_AGAIN = 'Make a new token with `bad_ips enroll NAME`, and pipe it to `bad_ips init --join --force`.';
const LOGIN_REFUSED = /WRONGPASS|NOAUTH/;

function memberToken({ config }: Host): Token | undefined {
  const { worker_token } = config.ai_analysis;
  if (config.hunter.token || !worker_token) return tokenOf(config);
  const token = parseToken(worker_token, 'worker');
  return { ...token, redis: memberRedis(token, configuredRedis(config)) };
}

/** Undefined if this host uses none. A damaged token is left to the check of the keys. */
async function redisOf(host: Host): Promise<RedisAddress | undefined> {
  const { config, gatherer } = host;
  if (gatherer) return gatherer.running || config.global.redis_url ? redisOfGatherer(config) : undefined;
  const configured = configuredRedis(config);
  try {
    return memberToken(host)?.redis ?? configured;
  } catch {
    return undefined;
  }
}

async function infoOf(address: RedisAddress): Promise<(field: string) => string | undefined> {
  const info = await withRedis(address, (redis) => redis.info());
  return (field) => new RegExp(`^${field}:(\\S+)`, 'm').exec(info)?.[1];
}

function cureForRedis(problem: string, { gatherer }: Host): string {
  if (LOGIN_REFUSED.test(problem)) return gatherer ? 'Check the user and password in redis_url.' : ENROL_AGAIN;
  if (/certificate/i.test(problem)) return 'Set redis_ca_file, or enrol again if the name in redis_listen has changed.';
  return gatherer
    ? 'Start Redis, or correct redis_url.'
    : "Start the gatherer or its Redis, and open Redis's port to this host.";
}

function checkVersion(version: string | undefined): void {
  if (isTooOld(version)) throw new Fault(`this is Redis ${version}`, `Upgrade to Redis ${LEAST_REDIS} or later.`);
}

export const redis: Check = {
  name: 'redis',
  cure: 'Check redis_url and redis_ca_file.',
  async run(host) {
    const address = await redisOf(host);
    if (!address && !host.gatherer) return 'not checked: this host is in no fleet';
    if (!address) {
      const installed = installedVersion();
      checkVersion(installed);
      if (installed) return 'the private Redis starts with the gatherer';
      throw new Fault('redis-server is not installed', 'Run `apt-get install redis-server`, or set redis_url.');
    }
    const info = await infoOf(address).catch((error) => {
      throw new Fault(describeError(error), cureForRedis(describeError(error), host));
    });
    const [version = '', policy = 'noeviction'] = ['redis_version', 'maxmemory_policy'].map(info);
    checkVersion(version);
    if (policy !== 'noeviction') {
      throw new Fault(`Redis evicts keys (${policy})`, "Set maxmemory-policy noeviction in Redis's config.");
    }
    return `Redis ${version} at ${describeRedis(address)}`;
  },
};

/** Undefined if Redis does not say; its own check tells why. */
async function skewToRedis(host: Host): Promise<number | undefined> {
  const info = await redisOf(host)
    .then((address) => address && infoOf(address))
    .catch(() => undefined);
  const micros = info?.('server_time_usec');
  return micros ? Number(micros) / 1000 - Date.now() : undefined;
}

export const clocks: Check = {
  name: 'clocks',
  cure: 'Run `timedatectl set-ntp true` on the host whose clock is wrong.',
  async run(host) {
    const { hunter, gatherer } = host;
    const others = [
      { whose: "Redis's", skew: await skewToRedis(host) },
      { whose: "the gatherer's", skew: hunter?.running && hunter.name ? hunter.clockOffset : undefined },
      ...(gatherer?.hunters ?? []).map(({ name, silent, status }) => ({
        whose: `${name}'s`,
        skew: silent ? undefined : status?.clockOffset,
      })),
    ].flatMap(({ whose, skew }) => (skew === undefined ? [] : [{ whose, skew: Math.abs(skew) }]));
    const off = others.filter(({ skew }) => skew > MOST_SKEW);
    if (off.length > 0) {
      const gaps = off.map(({ whose, skew }) => `${whose} by ${formatDuration(Math.round(skew / SECOND) * SECOND)}`);
      throw new Error(`this clock differs from ${gaps.join(', ')}`);
    }
    return others.length > 0 ? `within ${formatDuration(MOST_SKEW)} of the fleet's` : 'no other clock to compare';
  },
};

/** A fleet that was set up anew has another key, and its hunters would ignore all that it sends. */
async function checkAgainstFleet({ role, name, redis: address, gathererKey }: Token): Promise<string> {
  let feed: unknown;
  try {
    feed = await withRedis<unknown>(address, (redis) =>
      role === 'hunter' ? redis.xread('COUNT', 1, 'STREAMS', FEED_STREAM, '0') : redis.ping().then(() => null),
    );
  } catch (error) {
    if (LOGIN_REFUSED.test(describeError(error))) throw new Error(`Redis refuses ${name}, which may have been revoked`);
    return `${name}'s token is whole, but was not tried on the fleet`;
  }
  const message = (feed as [string, [string, string[]][]][] | null)?.[0]?.[1][0]?.[1][1];
  if (message && unseal(verifyingKey(gathererKey), 'feed', message) === undefined) {
    throw new Error("the feed is not signed by the gatherer that made this host's token");
  }
  return `Redis accepts ${name}'s token`;
}

export const keys: Check = {
  name: 'keys',
  cure: ENROL_AGAIN,
  async run(host) {
    const refused = host.gatherer?.review.find(({ on, detail }) => on && /the key was refused/.test(detail));
    if (refused) throw new Fault(`${refused.name} refuses its key`, 'Put a valid key in the config, and reload.');
    const token = memberToken(host);
    if (token) return checkAgainstFleet(token);
    return host.gatherer ? 'no outside source has refused its key' : 'no token; this host works alone';
  },
};

function checkRunning(host: Host): string {
  const { config, hunter, gatherer } = host;
  const roles = Object.entries({ hunter, gatherer }).filter(([, status]) => status);
  const stopped = roles.find(([, status]) => !status?.running)?.[0];
  if (stopped) {
    const cure = `Run \`systemctl enable --now bad_ips-${stopped}\`, or \`bad_ips ${roles.length > 1 ? 'up' : stopped}\`.`;
    throw new Fault(`the ${stopped} is stopped`, cure);
  }
  if (!hunter && !lacksHunter(host)) {
    const byHand = isEnrolled(config, 'hunter') ? 'hunter' : 'up';
    const cure = `Run \`systemctl enable --now bad_ips-hunter\`, or \`bad_ips ${byHand}\`.`;
    throw new Fault('no hunter has run here yet, so this host is not protected', cure);
  }
  return roles.map(([role]) => `the ${role} runs`).join(', ') || 'not checked: a worker keeps no state';
}

export const daemons: Check = {
  name: 'daemons',
  cure: 'Mend the other faults first; `journalctl -t bad_ips` has the details.',
  run(host) {
    const { hunter, gatherer } = host;
    const problems = [...(hunter?.problems ?? []), ...(gatherer?.problems ?? [])];
    if (problems.length > 0) throw new Error(problems.join('; '));
    if (gatherer && hunter?.running && !hunter.name) {
      throw new Fault(
        'the hunter here works alone, so `block` and `unblock`, which go to the gatherer, do not reach it',
        'Run `bad_ips enroll NAME | bad_ips init --join`.',
      );
    }
    const running = checkRunning(host);
    if (hunter?.paused || gatherer?.paused) {
      throw new Fault('the fleet is paused, so no block is enforced', "Run `bad_ips resume` on the gatherer's host.");
    }
    const hunters = gatherer?.hunters ?? [];
    const lost = hunters.filter(({ silent, lastSeen }) => silent && lastSeen);
    if (lost.length > 0) {
      const names = lost.map(({ name }) => name).join(', ');
      throw new Fault(`no word from ${names}`, 'Run `bad_ips doctor` there, or `bad_ips revoke` a host that is gone.');
    }
    const faults = hunters.flatMap(({ name, faults }) =>
      faults.map(({ kind, detail }) => `${name}: ${kind} (${detail})`),
    );
    if (faults.length > 0) throw new Fault(faults.slice(0, 5).join('; '), 'Run `bad_ips doctor` there.');
    return running;
  },
};
