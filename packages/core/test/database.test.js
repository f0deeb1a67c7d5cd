import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { openDatabase, readTransaction, writeTransaction } from '@bad-ips/core/platform/database';
import { expect, test } from 'vitest';
import { testSandbox } from '../../../test/support/sandbox.js';

const WRITER = `const { workerData: [sqlite, file], parentPort } = require('node:worker_threads');
  const db = require(sqlite)(file).exec('CREATE TABLE old (a); BEGIN IMMEDIATE; INSERT INTO old VALUES (1)');
  parentPort.postMessage('writing');
  setTimeout(() => db.exec('COMMIT').close(), 300);`;

test('opening a file waits for a writer that came before its write-ahead log', async () => {
  const file = join(testSandbox().dir, 'shared.db');
  const sqlite = createRequire(import.meta.url).resolve('better-sqlite3');
  await once(new Worker(WRITER, { eval: true, workerData: [sqlite, file] }), 'message');
  const db = openDatabase(file, ['CREATE TABLE new (a)']);
  expect(db.prepare('SELECT a FROM old').all()).toEqual([{ a: 1 }]);
  db.close();
});

test('a write in the middle of a read is committed at once, even after another process has written', () => {
  const file = join(testSandbox().dir, 'shared.db');
  const [db, other] = [1, 2].map(() => openDatabase(file, ['CREATE TABLE t (a)']));
  const rowsIn = (each) => each.prepare('SELECT a FROM t').pluck().all();
  readTransaction(db, () => {
    expect(rowsIn(db)).toEqual([]);
    other.exec('INSERT INTO t VALUES (1)');
    writeTransaction(db, () => db.exec('INSERT INTO t VALUES (2)'));
    expect(rowsIn(other)).toEqual([1, 2]);
  });
  expect(() => readTransaction(db, () => db.exec('SELECT missing'))).toThrow('missing');
  expect(db.inTransaction).toBe(false);
  for (const each of [db, other]) each.close();
});
