import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { succeed } from '../support/installed.js';
import { ROOT, run, until } from '../support/processes.js';

const BASE = join(ROOT, '.tools/debian');
const SET_UP = `printf '#!/bin/sh\\nexit 101\\n' > /usr/sbin/policy-rc.d; chmod +x /usr/sbin/policy-rc.d
  DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends systemd-sysv dbus openssh-server \\
    redis-server openssl man-db nftables ipset iptables firewalld
  rm /usr/sbin/policy-rc.d; apt-get clean; systemctl disable firewalld`;

/** A Debian server without Node, kept between runs. */
async function baseSystem() {
  if (existsSync(BASE)) return BASE;
  rmSync(`${BASE}.new`, { recursive: true, force: true });
  await succeed(['debootstrap', '--variant=minbase', 'bookworm', `${BASE}.new`]);
  await succeed(['chroot', `${BASE}.new`, 'sh', '-ec', SET_UP]);
  renameSync(`${BASE}.new`, BASE);
  return BASE;
}

/** Each systemd needs control groups of its own. Gives the shell commands that enter them. */
function makeControlGroups(sandbox, name) {
  const hybrid = ['/sys/fs/cgroup/systemd', '/sys/fs/cgroup/unified'].filter(existsSync);
  const groups = (hybrid.length > 0 ? hybrid : ['/sys/fs/cgroup']).map((top) => join(top, name));
  for (const group of groups) mkdirSync(group);
  sandbox.defer(() => run(['find', ...groups, '-depth', '-type', 'd', '-delete']));
  return groups.map((group) => `echo $$ > ${group}/cgroup.procs;`).join(' ');
}

/** Boots Debian under systemd-nspawn, on the network of a host from `makeNetwork`. */
export async function bootMachine(sandbox, name, { pid, address }) {
  const root = join(sandbox.dir, name);
  await succeed(['cp', '-a', await baseSystem(), root]);
  const id = `${basename(sandbox.dir).replace('_', '-')}-${name}`;
  const enterGroups = makeControlGroups(sandbox, id);
  const nspawn = `systemd-nspawn --boot --quiet --console=passive --register=no --keep-unit --machine=${id} -D ${root}`;
  const network = `--capability=CAP_NET_ADMIN --network-namespace-path=/proc/${pid}/ns/net`;
  let container;
  let init;
  const argv = (script) => ['nsenter', '-a', '-t', init, 'env', '-i', 'PATH=/usr/sbin:/usr/bin', 'sh', '-ec', script];
  const machine = {
    root,
    address,
    sh: (script, input) => succeed(argv(script), { input }),
    attempt: (script) => run(argv(script)),
    async boot() {
      container = sandbox.start(['sh', '-ec', `${enterGroups} exec ${nspawn} ${network}`]);
      await until(
        `${name} to boot`,
        async () => {
          if (container.child.exitCode !== null) throw new Error(container.stderr);
          init = readFileSync(`/proc/${container.child.pid}/task/${container.child.pid}/children`, 'utf8').trim();
          const booted = existsSync(`/proc/${init}/root/run/systemd/private`) && /^\d+$/.test(init);
          const entered =
            booted && existsSync(`/proc/${init}/root/etc/machine-id`) && !existsSync(`/proc/${init}/root${root}`);
          return entered && /running|degraded/.test((await machine.attempt('systemctl is-system-running')).stdout);
        },
        120_000,
      );
    },
    powerOff: () => container.stop(),
  };
  await machine.boot();
  return machine;
}
