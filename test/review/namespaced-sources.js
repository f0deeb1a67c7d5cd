import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { claudeReply, opinion } from './claude-replies.js';

const URL = 'http://127.0.0.1:8000';
const SOURCES = ['abuseipdb', 'shodan', 'censys', 'threatfox', 'otx', 'anthropic'];
/** Every request hangs, until SIGUSR2 has Claude call the address clean. */
const SERVER = `
  const answer = require('events').once(process, 'SIGUSR2');
  require('http').createServer(async ({ url }, response) => {
    console.log(url);
    if (url === '/v1/messages') response.setHeader('content-type', 'application/json').end(await answer && process.argv[1]);
  }).listen(8000, () => console.log('listening'));`;

/** Turns on every keyed source of a gatherer in a namespace, and points it at a server in there. */
export async function startHangingSources(gatherer, config = '') {
  const server = gatherer.host.start([
    process.execPath,
    '-e',
    SERVER,
    JSON.stringify(claudeReply(opinion('likely_clean'))[1]),
  ]);
  await server.waitFor(/listening/);
  const keys = SOURCES.map((name) => `${name}_key = made-up\n${name}_url = ${URL}`).join('\n');
  mkdirSync(join(gatherer.dir, 'badips.d'));
  writeFileSync(
    join(gatherer.dir, 'badips.d/sources.conf'),
    `[global]\noffline = 0\nproxy_url = ${URL}\n[robots]\nverify_by_dns = 0\n[ai_analysis]\n${keys}\n${config}`,
  );
  return server;
}
