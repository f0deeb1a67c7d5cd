import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { ROOT, run, until } from './processes.js';

/** A machine: a process that holds a network and mount namespace open, with a /run of its own. */
export async function makeHost(sandbox) {
  const setUp = 'ip link set lo up && mount -t tmpfs none /run && echo made && exec sleep infinity';
  const holder = sandbox.start(['unshare', '-n', '-m', 'sh', '-c', setUp]);
  await holder.waitFor(/made/);
  const prefix = ['nsenter', '-t', `${holder.child.pid}`, '-n', '-m'];
  return {
    pid: holder.child.pid,
    prefix,
    start: (argv) => sandbox.start([...prefix, ...argv]),
    async sh(script) {
      const { code, stdout, stderr } = await run([...prefix, 'sh', '-ec', script]);
      if (code !== 0) throw new Error(`${script}: ${stderr}`);
      return stdout;
    },
    /** Runs test/support/agent.js in here; each of its functions becomes an async method. */
    agent() {
      const argv = [...prefix.slice(1), process.execPath, join(ROOT, 'test/support/agent.js')];
      const child = spawn(prefix[0], argv, { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
      sandbox.defer(() => child.kill('SIGKILL'));
      const waiting = [];
      child.on('message', ({ id, result, error }) =>
        error ? waiting[id].reject(new Error(error)) : waiting[id].resolve(result),
      );
      return (name, ...args) =>
        new Promise((resolve, reject) => child.send({ id: waiting.push({ resolve, reject }) - 1, name, args }));
    },
  };
}

/**
 * A bridge in a host of its own, 192.0.2.1. That host also stands for the internet: it can send from any address in
 * 198.51.100.0/24, 203.0.113.0/24 and 2001:db8:a::/48.
 */
export async function makeNetwork(sandbox) {
  const hub = await makeHost(sandbox);
  await hub.sh(`ip link add lan type bridge; ip link set lan up
    ip addr add 192.0.2.1/24 dev lan; ip addr add 2001:db8::1/64 dev lan nodad
    echo 1 > /proc/sys/net/ipv6/ip_nonlocal_bind
    for range in 198.51.100.0/24 203.0.113.0/24 2001:db8:a::/48; do ip route add local $range dev lo; done`);
  let last = 1;
  const addHost = async (link) => {
    const number = ++last;
    const host = { ...(await makeHost(sandbox)), address: `192.0.2.${number}`, address6: `2001:db8::${number}` };
    await hub.sh(`ip link add ${link} type veth peer name eth0 netns ${host.pid}; ip link set ${link} master lan up`);
    await host.sh(`echo 0 > /proc/sys/net/ipv6/conf/eth0/accept_dad; ip link set eth0 up
      ip addr add ${host.address}/24 dev eth0; ip addr add ${host.address6}/64 dev eth0 nodad
      ip route add default via 192.0.2.1; ip route add default via 2001:db8::1`);
    return host;
  };
  return { hub, addHost };
}

/** Takes the nft command away from a host. A test still finds it as /run/nft. */
export function removeNft(host) {
  return host.sh('cp -a /usr/sbin /run/sbin; mv /run/sbin/nft /run/nft; mount --bind /run/sbin /usr/sbin');
}

/** From 2.3.2 on, firewalld empties a set, answers, and fills it afterwards. This makes any version do so. */
const LATE_FILL = `
import runpy
from gi.repository import GLib
from firewall.core.nftables import nftables
fill = nftables.set_restore
def late(self, name, kind, entries, *rest):
    fill(self, name, kind, [], *rest)
    rules = [rule for entry in entries for rule in self.build_set_add_rules(name, entry)]
    if rules: GLib.timeout_add(200 if name.endswith('spare') else 50, lambda: self.set_rules(rules, 'off') and False)
nftables.set_restore = late
runpy.run_path('/usr/sbin/firewalld', run_name='__main__')`;

/** The real firewalld, on a bus and a config folder of the host's own, open to everyone who is not blocked. */
export async function startFirewalld(host, configure = '', { fillsLate = false } = {}) {
  await host.sh(`mkdir /run/dbus; cp -a /etc/firewalld /run/firewalld-config; mount --bind /run/firewalld-config /etc/firewalld
    sed -i 's/^DefaultZone=.*/DefaultZone=trusted/' /etc/firewalld/firewalld.conf
    ${configure}`);
  await host.start(['dbus-daemon', '--system', '--nofork', '--nopidfile', '--print-address']).waitFor(/unix:/);
  const program = fillsLate ? ['/usr/bin/python3', '-c', LATE_FILL] : ['firewalld'];
  let daemon;
  const start = async () => {
    daemon = host.start([...program, '--nofork', '--nopid', '--log-file', '/run/firewalld.log']);
    await until('firewalld', () => host.sh('firewall-cmd --state').catch(() => false), 60_000);
  };
  await start();
  return { start, stop: () => daemon.stop() };
}
