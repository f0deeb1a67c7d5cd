import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { succeed } from '../support/installed.js';
import { ROOT, run, until } from '../support/processes.js';

const BASE = join(ROOT, '.tools/debian');
/** The servers that a check starts when it needs them. */
const STOPPED = ['firewalld', 'postfix', 'dovecot', 'nginx'];
const INSTALL = `DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends systemd-sysv dbus man-db curl \\
  openssh-server redis-server openssl iproute2 nftables ipset iptables firewalld ufw postfix dovecot-imapd nginx-light`;
const SET_UP = `printf '#!/bin/sh\\nexit 101\\n' > /usr/sbin/policy-rc.d; chmod +x /usr/sbin/policy-rc.d
  echo 'postfix postfix/main_mailer_type select Internet Site' | debconf-set-selections
  ${INSTALL}
  postconf -e inet_protocols=all
  rm /usr/sbin/policy-rc.d; apt-get clean; systemctl disable ${STOPPED.join(' ')}`;

/** A Debian server without Node, kept between runs. */
async function baseSystem() {
  if (!existsSync(BASE)) {
    rmSync(`${BASE}.new`, { recursive: true, force: true });
    await succeed(['debootstrap', '--variant=minbase', 'bookworm', `${BASE}.new`]);
    renameSync(`${BASE}.new`, BASE);
  }
  const done = join(BASE, 'root/set-up');
  if (!existsSync(done) || readFileSync(done, 'utf8') !== SET_UP) {
    await succeed(['chroot', BASE, 'sh', '-ec', `${INSTALL} --download-only`]);
    // The packages' scripts must not reach this machine's firewall or learn its name.
    await succeed(['unshare', '-n', '-u', 'chroot', BASE, 'sh', '-ec', `hostname server.example.net; ${SET_UP}`]);
    writeFileSync(done, SET_UP);
  }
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
  writeFileSync(join(root, 'etc/hostname'), `${name}\n`);
  writeFileSync(join(root, 'etc/hosts'), `127.0.0.1 localhost ${name}\n`);
  mkdirSync(join(root, 'etc/bad_ips/badips.d'), { recursive: true });
  writeFileSync(join(root, 'etc/bad_ips/badips.d/test.conf'), '[global]\noffline = 1\n');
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
    install(...packages) {
      for (const file of packages) copyFileSync(file, join(root, 'root', basename(file)));
      return machine.sh('dpkg -i /root/*.deb');
    },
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
