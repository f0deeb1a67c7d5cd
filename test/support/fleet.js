import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { BAD_IPS, freePort, run, until } from './processes.js';

let clientPort = 20_000;

/** sshd's lines for failed passwords, each from a connection of its own. */
export function sshFailures(ip, count, user = (attempt) => `invalid user guess${attempt}`) {
  const line = (_, attempt) => {
    clientPort = 20_000 + ((clientPort + 1) % 40_000);
    return `${new Date().toISOString()} host sshd[${clientPort}]: Failed password for ${user(attempt)} from ${ip} port ${clientPort} ssh2\n`;
  };
  return Array.from({ length: count }, line).join('');
}

function sshLine(verdict, ip, user, ago) {
  clientPort = 20_000 + ((clientPort + 1) % 40_000);
  const stamp = new Date(Date.now() - ago).toISOString();
  return `${stamp} host sshd[${clientPort}]: ${verdict} password for ${user} from ${ip} port ${clientPort} ssh2\n`;
}

export function sshLogin(ip, user, ago = 0) {
  return sshLine('Accepted', ip, user, ago);
}

/** Six failures at one account, at a person's pace. Write them to a log in one piece. */
export function sshTypos(ip, user) {
  return [52, 43, 30, 21, 9, 0].map((seconds) => sshLine('Failed', ip, user, seconds * 1000)).join('');
}

/** One machine's config, state folder and commands. `prefix` goes before each command, to enter a namespace. */
export class Node {
  constructor(sandbox, name, { prefix = [], env } = {}) {
    Object.assign(this, { sandbox, name, prefix, env });
    this.dir = join(sandbox.dir, name);
    this.stateDir = join(this.dir, 'state');
    this.configFile = join(this.dir, 'badips.conf');
    this.logFile = join(this.dir, 'auth.log');
    mkdirSync(this.dir, { recursive: true });
    writeFileSync(this.logFile, '');
  }

  /** Later lines win, so `text` can change any of the defaults here. */
  configure(text) {
    const base = `[global]\nstate_dir = ${this.stateDir}\noffline = 1\n[gatherer]\nlisten = off\n`;
    const hunter = `[hunter]\nfile_sources = ${this.logFile}\nfirewall = none\nlisten = off\n`;
    writeFileSync(this.configFile, `${base}${hunter}${text}\n`);
    return this;
  }

  argv(args) {
    return [...this.prefix, ...BAD_IPS, '--config', this.configFile, ...args];
  }

  /** Runs a command that may fail. */
  attempt(...args) {
    return run(this.argv(args), { env: this.env });
  }

  /** Runs a command that must succeed, and gives its output. */
  async command(...args) {
    const { code, stdout, stderr } = await this.attempt(...args);
    if (code !== 0) throw new Error(`bad_ips ${args.join(' ')} failed: ${stderr}`);
    return stdout;
  }

  async json(...args) {
    return JSON.parse(await this.command(...args, '--format', 'json'));
  }

  async blocked(...args) {
    return (await this.json('list', ...args)).blocks.map(({ target }) => target).sort();
  }

  /** Starts `hunter`, `gatherer` or `up`, and waits until it is ready. */
  async start(role = this.role, ...args) {
    this.role = role;
    this.daemon = this.sandbox.start(this.argv([role, ...args]), { env: this.env });
    await this.daemon.waitFor(role === 'gatherer' ? /gatherer ready/ : /hunter ready/, this.patience);
    return this;
  }

  log(text) {
    appendFileSync(this.logFile, text);
  }

  query(role, sql, ...values) {
    const db = new Sqlite(join(this.stateDir, role, `${role}.db`), { fileMustExist: true });
    try {
      return db.prepare(sql).all(...values);
    } finally {
      db.close();
    }
  }

  /** The fleet blocks that this node's database holds. Far quicker to poll than `list`. */
  fleetBlocks(role = this.role === 'gatherer' ? 'gatherer' : 'hunter') {
    return this.query(role, "SELECT key FROM entries WHERE kind = 'block' ORDER BY key").map(({ key }) => key);
  }

  untilFleetBlocks(targets, timeout) {
    const wanted = JSON.stringify([...targets].sort());
    return until(
      () => `${this.name} to hold ${wanted}, not ${JSON.stringify(this.fleetBlocks())}:\n${this.daemon?.stderr}`,
      () => JSON.stringify(this.fleetBlocks()) === wanted,
      timeout,
    );
  }
}

/**
 * Real processes on loopback: Redis, a gatherer, and hunters with `firewall = none` that follow `logFile`.
 * `gathererConfig` and `hunterConfig` are more INI text; the latter may be a function of the hunter's name.
 */
export async function startFleet(
  sandbox,
  { hunters = ['alpha', 'beta'], gathererConfig = '', hunterConfig = '', redis } = {},
) {
  redis ??= await sandbox.startRedis();
  const port = await freePort();
  const gatherer = new Node(sandbox, 'gatherer');
  gatherer.configure(`[global]\nredis_url = ${redis.url}\n[gatherer]\nlisten = 127.0.0.1:${port}\n${gathererConfig}`);
  await gatherer.start('gatherer');

  const addHunter = async (name, options) => {
    const hunter = new Node(sandbox, name, options);
    hunter.token = (await gatherer.command('enroll', name)).trim();
    const more = options?.config ?? (typeof hunterConfig === 'function' ? hunterConfig(name) : hunterConfig);
    return hunter.configure(`[hunter]\ntoken = ${hunter.token}\n${more}`).start('hunter');
  };
  const started = await Promise.all(hunters.map((name) => addHunter(name)));
  const reporting = () => gatherer.query('gatherer', 'SELECT name FROM members WHERE serial > 1');
  await until('the hunters to report', () => reporting().length === hunters.length);
  return { redis, gatherer, hunters: started, addHunter, gathererUrl: `http://127.0.0.1:${port}` };
}
