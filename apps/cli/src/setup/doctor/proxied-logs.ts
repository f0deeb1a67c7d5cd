import { createDetection } from '@bad-ips/hunter/api/detection';
import { lacksHunter } from '../../roles.ts';
import { offlineProxies } from '../../scan/allowed.ts';
import { ProxyWatch } from '../../scan/proxy-watch.ts';
import { type Check, Fault } from './check.ts';
import { followedBy, lastLinesOf, MOST_SAMPLED } from './followed.ts';
import { NO_HUNTER } from './hunter.ts';

export const proxiedLogs: Check = {
  name: 'addresses',
  cure: 'Name readable logs in file_sources, and run as root.',
  async run(host) {
    if (lacksHunter(host)) return NO_HUNTER;
    const { config } = host;
    const detection = createDetection(config, { isTrustedProxy: offlineProxies(config) });
    const faults = (await followedBy(config)).files.slice(0, MOST_SAMPLED).flatMap((file) => {
      const reader = detection.reader(file);
      const watch = new ProxyWatch(config);
      for (const line of lastLinesOf(file)) {
        const finding = reader.read(line);
        if (finding) watch.see(finding);
      }
      const fault = watch.fault();
      return fault ? { ...fault, file } : [];
    });
    if (faults.length === 0) return "no log file shows only a proxy's addresses";
    const cures = new Set(faults.map(({ cure }) => cure));
    throw new Fault(faults.map(({ file, problem }) => `${file} ${problem}`).join('; '), [...cures].join(' '));
  },
};
