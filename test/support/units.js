import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './processes.js';

export const unitOf = (role) => join(ROOT, `infra/systemd/bad_ips-${role}.service`);

/** The unit's user and capabilities as a command prefix. `nobody` stands for the user that the package makes. */
function rightsOf(role) {
  const unit = readFileSync(unitOf(role), 'utf8');
  const capabilities = /^CapabilityBoundingSet=(.*)$/m.exec(unit)[1].match(/(?<=CAP_)\w+/g) ?? [];
  const bounds = ['-all', ...capabilities.map((each) => `+${each.toLowerCase()}`)].join(',');
  const user = /^User=/m.test(unit) ? ['--reuid=65534', '--regid=65534', '--clear-groups'] : [];
  return ['setpriv', '--no-new-privs', `--bounding-set=${bounds}`, ...user];
}

/** Starts a daemon on `host` with its unit's rights. `prefix` goes before them. */
export async function asUnit(host, role, configFile, prefix = []) {
  // The checkout and Node may lie in a folder that only root can enter.
  await host.sh(`cd /run; [ ! -d app ] || exit 0
    mkdir app; touch node; mount --rbind ${ROOT} app; mount --bind ${process.execPath} node`);
  const command = ['/run/node', '/run/app/apps/cli/dist/main.js', '--config', configFile, role];
  return host.start([...prefix, ...rightsOf(role), ...command]);
}
