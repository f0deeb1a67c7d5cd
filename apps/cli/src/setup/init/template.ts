import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Field } from '@bad-ips/core/config/fields';
import { NAMED_SECTIONS, SECTIONS } from '@bad-ips/core/config/schema';
import type { Detector, Rule } from '@bad-ips/hunter/api/detection';
import { DETECTORS, WEB_RULES } from '@bad-ips/hunter/api/detection';
import { describeSources, discoverSources, expand } from '@bad-ips/hunter/api/sources';

const UNIT_FOLDERS = ['/etc/systemd/system', '/lib/systemd/system', '/usr/lib/systemd/system'];

function commented<Key extends string>(fields: Record<Key, Field<unknown>>, keys: NoInfer<Key>[]): string[] {
  return keys.flatMap((key) => [`# ${fields[key].help}`, `# ${key} = ${fields[key].fallback}`.trimEnd(), '']);
}

const logsOf = ({ files }: Detector): string[] => expand(files).filter((file) => existsSync(file));

/** Whether the service has a log, a unit or a program on this host. */
function isInstalled(detector: Detector): boolean {
  const traces = [
    ...UNIT_FOLDERS.flatMap((folder) => detector.units.map((unit) => join(folder, `${unit}.service`))),
    ...detector.programs.map((program) => join('/usr/sbin', program)),
  ];
  return logsOf(detector).length > 0 || traces.some((file) => existsSync(file));
}

function section(service: string, logs: string, rules: readonly Pick<Rule, 'name' | 'kind'>[]): string[] {
  const counted = rules.filter(({ kind }) => kind === 'failure' || kind === 'probe').map(({ name }) => name);
  const { max_failures, find_time, block_time } = SECTIONS.hunter;
  return [
    `[rule:${service}]`,
    `# Logs: ${logs}`,
    `# Rules, each of which can have a section [rule:${service}/NAME]: ${[...new Set(counted)].join(', ')}`,
    '# mode = on',
    ...Object.entries({ max_failures, find_time, block_time }).map(([key, { fallback }]) => `# ${key} = ${fallback}`),
    '',
  ];
}

/** All web servers share the rules for access logs, and some have no others. */
function serviceSections(): string[] {
  const installed = DETECTORS.filter(isInstalled);
  const own = installed
    .filter(({ rules }) => rules.length > 0)
    .flatMap((each) => section(each.service, logsOf(each).join(', ') || "the system's", each.rules));
  const servers = installed.filter(({ access }) => access).map(({ service }) => service);
  const webRules = Object.entries(WEB_RULES).map(([name, { kind }]) => ({ name, kind }));
  return servers.length > 0 ? [...own, ...section('web', `the access logs of ${servers.join(', ')}`, webRules)] : own;
}

/** Every default is only a comment, so the hunter still finds a service that is installed later. */
export async function configText(settings: string[]): Promise<string> {
  const { files, journal } = await discoverSources();
  const services = serviceSections();
  return [
    '# Check a change with `bad_ips --test-config`. Files in badips.d/*.conf are read after this one.',
    '',
    '[global]',
    ...commented(SECTIONS.global, ['never_block_cidrs', 'trusted_proxies', 'offline']),
    '[hunter]',
    `# Found on this host: ${describeSources(files, journal) || 'no logs'}`,
    ...commented(SECTIONS.hunter, ['file_sources', 'discover', 'firewall', 'max_failures', 'find_time', 'block_time']),
    ...(services.length > 0
      ? ['# The services found on this host.', `# mode: ${NAMED_SECTIONS.rule.mode.help}`, '']
      : []),
    ...services,
    ...settings,
  ].join('\n');
}
