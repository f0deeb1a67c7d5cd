import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Node, sshFailures } from '../support/fleet.js';
import { makeHost, startFirewalld } from '../support/namespaces.js';
import { run } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';
import { asUnit, unitOf } from '../support/units.js';

test.each(['hunter', 'gatherer', 'worker'])("the %s's unit is valid, and its exposure is under 3", async (role) => {
  const verdict = await run(['systemd-analyze', 'verify', '--recursive-errors=no', unitOf(role)]);
  expect(verdict).toMatchObject({ code: 0, stderr: expect.not.stringContaining('bad_ips') });
  expect((await run(['systemd-analyze', 'security', '--offline=true', '--threshold=29', unitOf(role)])).code).toBe(0);
});

// test/install runs the units under systemd itself, with their mounts and system call filters too.
describeAsRoot("with the units' rights", () => {
  test.each(['nftables', 'ipset', 'firewalld'])('an attack is reviewed, and blocked with %s', async (firewall) => {
    const sandbox = testSandbox();
    const host = await makeHost(sandbox);
    if (firewall === 'firewalld') await startFirewalld(host);
    const operator = new Node(sandbox, 'host', host);
    const { dir, stateDir, logFile, configFile } = operator;
    const start = async (role, ready) => {
      const daemon = await asUnit(host, role, configFile);
      await daemon.waitFor(ready);
      return /^CapEff:\s*0*(\w+)/m.exec(readFileSync(`/proc/${daemon.child.pid}/status`, 'utf8'))[1];
    };

    operator.configure(`firewall = ${firewall}\n[gatherer]\nredis_listen = 127.0.0.1:9479`);
    const token = await operator.command('enroll', 'host');
    await run(operator.argv(['init', '--join']), { input: token });
    await host.sh(`chmod 755 ${sandbox.dir} ${dir}; chmod 644 ${configFile}; chmod 600 ${logFile}
      chown -R 65534:65534 ${stateDir}/gatherer ${logFile}`);
    expect(await start('gatherer', /gatherer ready/)).toBe('0');
    // NET_RAW, NET_ADMIN and DAC_READ_SEARCH.
    expect(await start('hunter', /hunter ready/)).toBe('3004');

    operator.log(sshFailures('203.0.113.7', 12));
    await operator.untilFleetBlocks(['203.0.113.7']);
    await expect.poll(() => host.sh('nft list ruleset; ipset list')).toContain('203.0.113.7');
  });
});
