import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '../../test/support/processes.js';
import { PATIENCE } from './fleet.js';
import { keepsGrowing } from './verdict.js';

const MB = 2 ** 20;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** A descriptor or a thread may be gone by the time that it is read. */
function readProc(pid, path) {
  try {
    return readFileSync(`/proc/${pid}/${path}`, 'utf8');
  } catch {
    return '';
  }
}

async function ofProcess(daemon) {
  const { pid } = daemon.child;
  daemon.stdout = '';
  daemon.child.kill('SIGUSR2');
  await until(
    () => `a heap's size:\n${daemon.stderr.slice(-2000)}`,
    () => daemon.stdout.endsWith('\n'),
    PATIENCE,
  );
  const { heap, handles } = JSON.parse(daemon.stdout);
  const files = readdirSync(`/proc/${pid}/fd`);
  return {
    'RSS MB': Number(/VmRSS:\s+(\d+)/.exec(readProc(pid, 'status'))[1]) / 1024,
    'heap MB': heap / MB,
    'timers and handles': handles,
    'open files': files.length,
    'watched files': sum(files.map((fd) => readProc(pid, `fdinfo/${fd}`).split('inotify wd').length - 1)),
    threads: readdirSync(`/proc/${pid}/task`).length,
    children: readProc(pid, `task/${pid}/children`).split(' ').length - 1,
  };
}

function ofState(node) {
  const { role, stateDir } = node;
  const query = (sql) => node.query(role, sql);
  const tables = query(`SELECT tbl_name AS name, sum(pgsize) AS bytes
    FROM dbstat('main', 1) JOIN sqlite_schema USING (name) GROUP BY tbl_name`);
  const counts = tables.map(({ name }) =>
    name === 'entries'
      ? "SELECT 'entries/' || kind AS name, count(*) AS count FROM entries GROUP BY kind"
      : `SELECT '${name}' AS name, count(*) AS count FROM ${name}`,
  );
  const [{ bytes }] = query('SELECT page_count * page_size AS bytes FROM pragma_page_count, pragma_page_size');
  const filling = sum(tables.filter(({ name }) => keepsGrowing(role, name)).map((table) => table.bytes));
  const reports = join(stateDir, role, 'reports');
  return {
    'whole database MB': bytes / MB,
    'database MB': (bytes - filling) / MB,
    'write-ahead log MB': statSync(join(stateDir, role, `${role}.db-wal`)).size / MB,
    'files in the state folder': readdirSync(join(stateDir, role)).length,
    reports: existsSync(reports) ? readdirSync(reports).length : 0,
    ...Object.fromEntries(query(counts.join(' UNION ALL ')).map(({ name, count }) => [`rows of ${name}`, count])),
  };
}

async function ofRedis({ redisCli }) {
  const info = await redisCli('info');
  const field = (name) => Number(new RegExp(`\\b${name}[:=](\\d+)`).exec(info)?.[1] ?? 0);
  return {
    'data MB': (field('used_memory') - field('mem_clients_normal')) / MB,
    keys: field('keys'),
    connections: field('connected_clients'),
  };
}

/** One reading of everything that could grow, as `{owner: {gauge: value}}`. */
export async function readGauges(fleet) {
  const ofNode = async (node) => [node.name, { ...(await ofProcess(node.daemon)), ...ofState(node) }];
  return { redis: await ofRedis(fleet), ...Object.fromEntries(await Promise.all(fleet.nodes.map(ofNode))) };
}
