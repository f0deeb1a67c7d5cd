import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Field } from '@bad-ips/core/config/fields';
import { NAMED_SECTIONS, SECTIONS } from '@bad-ips/core/config/schema';
import type { Detector } from '@bad-ips/hunter/detectors/detector';
import { DETECTORS } from '@bad-ips/hunter/detectors/registry';
import { discoverSources, expand } from '@bad-ips/hunter/sources/discover';

const UNIT_FOLDERS = ['/etc/systemd/system', '/lib/systemd/system', '/usr/lib/systemd/system'];

function commented<Key extends string>(section: Record<Key, Field<unknown>>, keys: NoInfer<Key>[]): string[] {
  return keys.flatMap((key) => [`# ${section[key].help}`, `# ${key} = ${section[key].fallback}`.trimEnd(), '']);
}

/** Empty unless the service has a log, a unit or a program on this host. */
function serviceSection({ service, files, units, programs, rules }: Detector): string[] {
  const logs = expand(files).filter((file) => existsSync(file));
  const traces = [
    ...UNIT_FOLDERS.flatMap((folder) => units.map((unit) => join(folder, `${unit}.service`))),
    ...programs.map((program) => join('/usr/sbin', program)),
  ];
  if (logs.length === 0 && !traces.some((file) => existsSync(file))) return [];
  const counted = rules.filter(({ kind }) => kind === 'failure' || kind === 'probe').map(({ name }) => name);
  const { max_failures, find_time, block_time } = SECTIONS.hunter;
  return [
    `[rule:${service}]`,
    `# Logs: ${logs.join(', ') || "the system's"}`,
    `# Rules, each of which can have a section [rule:${service}/NAME]: ${[...new Set(counted)].join(', ')}`,
    '# mode = on',
    ...Object.entries({ max_failures, find_time, block_time }).map(([key, { fallback }]) => `# ${key} = ${fallback}`),
    '',
  ];
}

/** Every default is only a comment, so the hunter still finds a service that is installed later. */
export async function configText(settings: string[]): Promise<string> {
  const { files, journal } = await discoverSources();
  const found = [...(journal ? ['the journal'] : []), ...files];
  const services = DETECTORS.flatMap(serviceSection);
  return [
    '# Check a change with `bad_ips --test-config`. Files in badips.d/*.conf are read after this one.',
    '',
    '[global]',
    ...commented(SECTIONS.global, ['never_block_cidrs', 'trusted_proxies', 'offline']),
    '[hunter]',
    `# Found on this host: ${found.join(', ') || 'no logs'}`,
    ...commented(SECTIONS.hunter, ['file_sources', 'firewall', 'max_failures', 'find_time', 'block_time']),
    ...(services.length > 0
      ? ['# The services found on this host.', `# mode: ${NAMED_SECTIONS.rule.mode.help}`, '']
      : []),
    ...services,
    ...settings,
  ].join('\n');
}
