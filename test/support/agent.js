// Runs inside a namespace, and does there what a test asks for: serve, connect, or drive a firewall back end.
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep, setImmediate as turn } from 'node:timers/promises';

const PORT = 7000;
const kept = new Map();
let enforcer;
let knocking;

/** The kernel answers a SYN on a veth before `connect` returns, so a short wait is enough even on a busy machine. */
async function attempt(from, to, wait = 150) {
  const socket = connect({ host: to, port: PORT, localAddress: from }).on('error', () => {});
  const timeout = sleep(wait).then(turn).then(turn);
  if (await Promise.race([once(socket, 'connect'), timeout])) return socket;
  socket.destroy();
}

function echo(socket) {
  socket.write('x');
  return once(socket, 'data').then(
    () => true,
    () => false,
  );
}

const calls = {
  async serve() {
    await once(createServer((socket) => socket.on('error', () => {}).pipe(socket)).listen(PORT), 'listening');
  },
  /** Which of the addresses get through. */
  async reach(sources, { address, address6 }) {
    const sockets = await Promise.all(sources.map((from) => attempt(from, from.includes(':') ? address6 : address)));
    return sources.filter((_, index) => sockets[index]?.destroy());
  },
  async keepOpen(from, to) {
    kept.set(from, await attempt(from, to, 5000));
    return echo(kept.get(from));
  },
  /** The server answers in order, so once a later message is back, an earlier one is not coming. */
  async stillAnswers(from, bystander) {
    const answer = echo(kept.get(from));
    await echo(kept.get(bystander));
    return Promise.race([answer, sleep(200, false)]);
  },
  /** Starts a connection every few milliseconds. `stopKnocking` gives how many were tried and got through, and when. */
  async knock(from, to) {
    const attempts = [];
    const knockOnce = async () => {
      const at = Date.now();
      return (await attempt(from, to))?.destroy() && at;
    };
    knocking = { attempts, timer: setInterval(() => attempts.push(knockOnce()), 3) };
  },
  async stopKnocking() {
    clearInterval(knocking.timer);
    const times = (await Promise.all(knocking.attempts)).filter(Boolean);
    return { tried: knocking.attempts.length, through: times.length, lastThroughAt: times.at(-1) };
  },
  /** Milliseconds from writing to a log until the start of the first unanswered connect, for each host. */
  async timeBlock(file, lines, from, hosts) {
    const start = performance.now();
    appendFileSync(file, lines);
    const time = async (to) => {
      for (; ; await sleep(2)) {
        const elapsed = performance.now() - start;
        if (elapsed > 20_000) throw new Error(`${from} was not blocked on ${to}`);
        if (!(await attempt(from, to, 300))?.resetAndDestroy()) return elapsed;
      }
    };
    return Promise.all(hosts.map(time));
  },
  async open(text) {
    const { parseConfig } = await import('@bad-ips/core/config/load');
    const { createLog } = await import('@bad-ips/core/platform/log');
    const { openEnforcer } = await import('../../apps/hunter/dist/firewall/open.js');
    const config = parseConfig(text);
    await enforcer?.stop();
    enforcer = await openEnforcer({
      config,
      log: Object.assign(await createLog(config), { level: 'error' }),
      dryRun: false,
    });
  },
  async replace(blocks, holes = []) {
    const { toPrefix } = await import('@bad-ips/core/net/prefix');
    enforcer.replace(blocks, holes.map(toPrefix));
    await enforcer.settled();
    return enforcer.health();
  },
  async set(target, until) {
    enforcer.set(target, until ?? undefined);
    await enforcer.settled();
    return enforcer.health();
  },
  stop: () => enforcer.stop(),
  async remove() {
    const { removeFirewallRules } = await import('../../apps/hunter/dist/firewall/open.js');
    return (await removeFirewallRules(console)).removed;
  },
};

process.on('disconnect', () => process.exit());
process.on('message', ({ id, name, args }) => {
  calls[name](...args).then(
    (result) => process.send({ id, result }),
    (error) => process.send({ id, error: error.stack }),
  );
});
