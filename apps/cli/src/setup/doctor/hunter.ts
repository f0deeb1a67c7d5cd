import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { describeError } from '@bad-ips/core/text/user-error';
import { probeFirewall } from '@bad-ips/hunter/api/firewall';
import { describeSources, discoverSources, discovers, expand, syslogListeners } from '@bad-ips/hunter/api/sources';
import { lacksHunter } from '../../roles.ts';
import { type Check, Fault } from './check.ts';

export const NO_HUNTER = 'not checked: no hunter runs here';

function checkJournal(): void {
  const { error, status, stderr } = spawnSync('journalctl', ['--lines=0'], { encoding: 'utf8', timeout: 10_000 });
  if (error) throw new Fault(describeError(error), 'Install systemd, or name log files in file_sources.');
  if (status !== 0 || /not seeing messages/.test(stderr)) {
    throw new Fault("the system's journal cannot be read", 'Run as root, or join the group systemd-journal.');
  }
}

/** Describes each syslog listener that is on. */
function checkListeners(config: Config): string[] {
  const { cert_file, key_file, client_ca_file, tls } = config.syslog;
  try {
    for (const file of [cert_file, key_file, client_ca_file]) if (tls && file) accessSync(file, constants.R_OK);
  } catch (error) {
    throw new Fault(describeError(error), 'Name readable certificates in [syslog], and run as root.');
  }
  return syslogListeners(config).map(({ source, isForgeable }) =>
    isForgeable ? `${source} (it blocks nobody without trust_udp)` : source,
  );
}

export const sources: Check = {
  name: 'sources',
  cure: 'Name readable logs in file_sources or journal_units, and run as root.',
  async run(host) {
    if (lacksHunter(host)) return NO_HUNTER;
    const { hunter, detector } = host.config;
    const sections = [hunter, ...detector.values()];
    const patterns = sections.flatMap(({ file_sources }) => file_sources);
    const found = discovers(host.config) ? await discoverSources() : undefined;
    const files = [...new Set([...(found?.files ?? []), ...expand(patterns)])];
    const journal = found?.journal || sections.some(({ journal_units }) => journal_units.length > 0);

    const idle = patterns.find((pattern) => expand([pattern]).length === 0);
    if (idle) throw new Error(`${idle} matches no file`);
    for (const file of files) {
      accessSync(file, constants.R_OK);
      if (statSync(file).isDirectory()) throw new Error(`${file} is a folder`);
    }
    const listeners = checkListeners(host.config);
    if (journal) checkJournal();
    else if (files.length + listeners.length === 0) throw new Error('no log was found');
    // The daemon may have fewer rights than this command, and its own /tmp.
    const failing = host.hunter?.running && host.hunter.sources.find(({ error }) => error);
    if (failing) {
      const cure = syslogListeners(host.config).some(({ source }) => source === failing.source)
        ? 'Give [syslog] an address of this host, a free port from 1024 up, and for TLS a certificate with its key.'
        : 'Reload the hunter if its config has changed. Under systemd it cannot see /tmp.';
      throw new Fault(`the hunter cannot read ${failing.source}: ${failing.error}`, cure);
    }
    return [describeSources(files, journal), ...listeners].filter(Boolean).join(', ');
  },
};

export const firewall: Check = {
  name: 'firewall',
  cure: 'Install nftables, or start the back end that `firewall` names.',
  async run(host) {
    if (lacksHunter(host)) return NO_HUNTER;
    const { backEnd, problem } = await probeFirewall(host.config);
    if (problem?.startsWith('no right')) throw new Fault(problem, 'Run as root; a container also needs NET_ADMIN.');
    if (problem) throw new Error(problem);
    const inUse = host.hunter?.running ? host.hunter.firewall : undefined;
    if (inUse?.error) throw new Fault(inUse.error, "Mend what the firewall's tool reports; the hunter keeps trying.");
    if (inUse?.backEnd === 'none' && backEnd !== 'none') {
      throw new Fault('the running hunter only watches', 'Restart it as root, without --dry-run.');
    }
    return backEnd;
  },
};
