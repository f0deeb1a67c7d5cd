// Runs inside a namespace, and does there what a test asks for: serve, connect, or drive a firewall back end.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { createServer as createWebServer } from 'node:http';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep, setImmediate as turn } from 'node:timers/promises';

const PORT = 7000;
const CLOSED_PORT = 6999;
const kept = new Map();
let enforcer;
let knocking;

/** The kernel answers a SYN on a veth before `connect` returns, so a short wait is enough even on a busy machine. */
async function attempt(from, to, wait = 150, port = PORT) {
  const socket = connect({ host: to, port, localAddress: from }).on('error', () => {});
  const timeout = sleep(wait).then(turn).then(turn);
  if (await Promise.race([once(socket, 'connect'), timeout])) return socket;
  socket.destroy();
}

/** A closed port is answered by the kernel alone, so no server takes the processor from what is being timed. */
async function isRefused(from, to) {
  const socket = connect({ host: to, port: CLOSED_PORT, localAddress: from });
  const [error] = await Promise.race([once(socket, 'error'), sleep(300, []).then(turn)]);
  socket.destroy();
  if (error && error.code !== 'ECONNREFUSED') throw error;
  return error !== undefined;
}

function echo(socket) {
  socket.write('x');
  return once(socket, 'data').then(
    () => true,
    () => false,
  );
}

async function answersUdp(from, to, port) {
  const socket = createSocket(from.includes(':') ? 'udp6' : 'udp4');
  await once(socket.bind(0, from), 'listening');
  socket.send('x', port, to);
  const answer = await Promise.race([once(socket, 'message'), sleep(500)]);
  socket.close();
  return answer;
}

const calls = {
  async serve(port = PORT) {
    await once(createServer((socket) => socket.on('error', () => {}).pipe(socket)).listen(port), 'listening');
    const udp = createSocket('udp6').on('message', (text, peer) => udp.send(text, peer.port, peer.address));
    await once(udp.bind(port), 'listening');
  },
  /** Answers every HTTP request on loopback with a 204. */
  async acceptPosts(port) {
    const server = createWebServer((request, response) =>
      request.resume().on('end', () => response.writeHead(204).end()),
    );
    await once(server.listen(port, '127.0.0.1'), 'listening');
  },
  /** The status of each `[url, headers]`, or 0 if there is no answer. */
  async statusesOf(requests) {
    const statuses = [];
    for (const [url, headers] of requests) {
      const response = await fetch(url, { headers }).catch(() => undefined);
      await response?.arrayBuffer();
      statuses.push(response?.status ?? 0);
    }
    return statuses;
  },
  /** Which of the ports, such as `22/tcp`, one address gets through to. */
  async openTo(from, { address, address6 }, ports) {
    const to = from.includes(':') ? address6 : address;
    const isOpen = async ([number, protocol]) =>
      protocol === 'udp' ? answersUdp(from, to, Number(number)) : (await attempt(from, to, 150, number))?.destroy();
    const open = await Promise.all(ports.map((port) => isOpen(port.split('/'))));
    return ports.filter((_, index) => open[index]);
  },
  /** Which of the addresses get through. */
  async reach(sources, { address, address6 }) {
    const sockets = await Promise.all(sources.map((from) => attempt(from, from.includes(':') ? address6 : address)));
    return sources.filter((_, index) => sockets[index]?.destroy());
  },
  /** A connection to another port than the usual one is known as `ADDRESS PORT`. */
  async keepOpen(from, to, port) {
    const name = port ? `${from} ${port}` : from;
    kept.set(name, await attempt(from, to, 5000, port ?? PORT));
    return echo(kept.get(name));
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
      for (; ; await sleep(1)) {
        const elapsed = performance.now() - start;
        if (elapsed > 20_000) throw new Error(`${from} was not blocked on ${to}`);
        if (!(await isRefused(from, to))) return elapsed;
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
