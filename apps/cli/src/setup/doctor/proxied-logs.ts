import { createDetection } from '@bad-ips/hunter/api/detection';
import { describeFile, JOURNAL } from '@bad-ips/hunter/api/sources';
import { lacksHunter } from '../../roles.ts';
import { offlineProxies } from '../../scan/allowed.ts';
import { ProxyWatch } from '../../scan/proxy-watch.ts';
import { proxiedApplications } from './application-watch.ts';
import { type Check, Fault } from './check.ts';
import { followedBy, lastEntriesOfContainers, lastLinesOf, MOST_SAMPLED } from './followed.ts';
import { NO_HUNTER } from './hunter.ts';

export const proxiedLogs: Check = {
  name: 'addresses',
  cure: 'Name readable logs in file_sources, and run as root.',
  async run(host) {
    if (lacksHunter(host)) return NO_HUNTER;
    const { config } = host;
    const detection = createDetection(config, { isTrustedProxy: offlineProxies(config) });
    const faultsOf = (file: string, source: string, lines: readonly string[]) => {
      const reader = detection.reader(source);
      const findings = lines.flatMap((line) => reader.read(line) ?? []);
      const watch = new ProxyWatch(config);
      for (const finding of findings) watch.see(finding);
      return [watch.fault() ?? [], proxiedApplications(config, findings)].flat().map((fault) => ({ ...fault, file }));
    };
    const { files, journal } = await followedBy(config);
    const faults = [
      ...files.slice(0, MOST_SAMPLED).flatMap((file) => faultsOf(describeFile(file), file, lastLinesOf(file))),
      ...[...(journal ? lastEntriesOfContainers() : [])].flatMap(([name, lines]) =>
        faultsOf(`container ${name}`, JOURNAL, lines),
      ),
    ];
    if (faults.length === 0) return "no log file shows only a proxy's addresses";
    const cures = new Set(faults.map(({ cure }) => cure));
    throw new Fault(faults.map(({ file, problem }) => `${file} ${problem}`).join('; '), [...cures].join(' '));
  },
};
