// Puts the fixtures in place for today's code, on a clock that is set back to when they were made.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseToken } from '@bad-ips/core/protocol/token';
import Sqlite from 'better-sqlite3';
import { Node, sshFailures } from '../support/fleet.js';
import { connect } from '../support/messages.js';
import { testSandbox } from '../support/sandbox.js';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

export const { madeAt, tokens, lists } = JSON.parse(fixture('fleet.json'));
export const messages = JSON.parse(fixture('messages.json'));
export const tokenOf = (name) => parseToken(tokens[name], 'hunter');

/** The rows of each table in a dump. */
export function tablesOf(name) {
  const db = new Sqlite(':memory:').exec(fixture(`${name}.sql`));
  const tables = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
  const rows = tables.map((table) => [table, db.prepare(`SELECT * FROM ${table}`).all()]);
  db.close();
  return Object.fromEntries(rows);
}

export const gathererKeys = JSON.parse(tablesOf('gatherer').meta.find(({ key }) => key === 'keys').value);

export function writeDatabase(name, file) {
  new Sqlite(file).exec(fixture(`${name}.sql`)).close();
  return file;
}

/** An empty Redis, and the means to add each host. */
export async function releasedFleet() {
  const sandbox = testSandbox();
  const server = await sandbox.startRedis();
  const behind = Date.now() - madeAt;
  const now = () => Date.now() - behind;
  const env = { CLOCK_BEHIND: `${behind}`, NODE_OPTIONS: `--import ${new URL('clock.js', import.meta.url)}` };

  function blankHost(name) {
    const config = `token = ${tokens[name] ?? ''}\n[guard]\nlisten = off\n[global]\nredis_url = ${server.url}`;
    return Object.assign(new Node(sandbox, name, { env }).configure(config), { role: tokens[name] ? 'hunter' : name });
  }

  function host(name) {
    const node = blankHost(name);
    mkdirSync(join(node.stateDir, node.role), { recursive: true });
    writeDatabase(name, join(node.stateDir, node.role, `${node.role}.db`));
    return node;
  }

  const attack = (hunter, ip) => hunter.log(sshFailures(ip, 12).replace(/^\S+/gm, new Date(now()).toISOString()));
  return { ...connect(sandbox, { socket: server.socket, servers: [] }), now, host, blankHost, attack };
}
