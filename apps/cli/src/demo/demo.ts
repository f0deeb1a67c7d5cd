import { once } from 'node:events';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseConfig } from '@bad-ips/core/config/load';
import { runDaemon } from '@bad-ips/core/platform/daemon';
import { every, startGroup } from '@bad-ips/core/platform/service';
import { SECOND } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import { startGatherer } from '@bad-ips/gatherer/api/daemon';
import { enroll } from '@bad-ips/gatherer/api/members';
import { signInUrl } from '@bad-ips/gatherer/api/sign-in';
import { startHunter } from '@bad-ips/hunter/api/daemon';
import { notice, print } from '../terminal/print.ts';
import { attack, campaign, HUNTERS, pick, stalePhone } from './attacks.ts';
import { replayWeek } from './history.ts';
import { attacker, inventCountries, inventRoutes } from './networks.ts';
import { crawls, TRAP } from './web.ts';

async function freePort(wanted = '0'): Promise<number> {
  if (!/^\d+$/.test(wanted) || Number(wanted) > 65_535) throw new UserError('--port takes a number up to 65535');
  const server = createServer().listen(Number(wanted), '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Real hunters follow log files that this writes, and report to a real gatherer through its private Redis. */
export async function demo(wantedPort?: string): Promise<void> {
  const port = await freePort(wantedPort);
  const folder = mkdtempSync(join(tmpdir(), 'bad_ips-demo-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const configOf = (name: string, text: string) =>
    parseConfig(`[global]\nstate_dir = ${join(folder, name)}\noffline = 1\nlog_level = warn\n${text}`);
  const logOf = (hunter: string): string => join(folder, `${hunter}.log`);
  const write = (hunter: string, lines: string[]): void => appendFileSync(logOf(hunter), `${lines.join('\n')}\n`);

  await runDaemon({
    load: async () => configOf('control', `[gatherer]\nlisten = 127.0.0.1:${port}\n[bad_asn]\ndeny = AS64498, AS64502`),
    start: ({ config, log }) =>
      startGroup(async (group) => {
        notice('Simulating a week of attacks on four hosts.');
        inventRoutes(config);
        replayWeek({ config, log });
        const { gatherer } = group.add(await startGatherer({ config, log }));
        inventCountries(gatherer.routing);
        for (const name of HUNTERS) {
          writeFileSync(logOf(name), '');
          const { token } = await enroll(gatherer, name, { actor: 'demo' });
          const own = configOf(
            name,
            `[hunter]\nfile_sources = ${logOf(name)}\nfirewall = none\nlisten = off\n[guard]\nlisten = off\n[robots]\ntrap_paths = ${TRAP}*`,
          );
          group.add(await startHunter({ config: own, log, token }));
        }
        write('mail', stalePhone('mail', Date.now()));
        write('proxy', crawls(Date.now()));
        for (const hunter of HUNTERS) write(hunter, campaign(hunter, Date.now()));
        const attackOne = (): void => {
          const hunter = pick(HUNTERS);
          // A blocked address could not reach the host.
          let ip = attacker();
          while (gatherer.entries.get('block', ip)) ip = attacker();
          write(hunter, attack(hunter, Date.now(), ip));
        };
        group.add(every(4 * SECOND, 'the simulation', log, attackOne)).runNow();
        notice('The fleet is under attack. Open this link; Ctrl-C ends the demo and removes its files.');
        print(signInUrl(gatherer));
        return {};
      }),
  });
}
