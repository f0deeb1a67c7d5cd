import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Node, sshFailures } from '../support/fleet.js';
import { makeHost, startFirewalld } from '../support/namespaces.js';
import { ROOT, run } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const unitOf = (role) => join(ROOT, `infra/systemd/bad_ips-${role}.service`);

test.each(['hunter', 'gatherer', 'worker'])("the %s's unit is valid, and its exposure is under 3", async (role) => {
  const verdict = await run(['systemd-analyze', 'verify', '--recursive-errors=no', unitOf(role)]);
  expect(verdict).toMatchObject({ code: 0, stderr: expect.not.stringContaining('bad_ips') });
  expect((await run(['systemd-analyze', 'security', '--offline=true', '--threshold=29', unitOf(role)])).code).toBe(0);
});

/** The unit's user and capabilities as a command prefix. `nobody` stands for the user that the package makes. */
function rightsOf(role) {
  const unit = readFileSync(unitOf(role), 'utf8');
  const capabilities = /^CapabilityBoundingSet=(.*)$/m.exec(unit)[1].match(/(?<=CAP_)\w+/g) ?? [];
  const bounds = ['-all', ...capabilities.map((each) => `+${each.toLowerCase()}`)].join(',');
  const user = /^User=/m.test(unit) ? ['--reuid=65534', '--regid=65534', '--clear-groups'] : [];
  return ['setpriv', '--no-new-privs', `--bounding-set=${bounds}`, ...user];
}

// test/install runs the units under systemd itself, with their mounts and system call filters too.
describeAsRoot("with the units' rights", () => {
  test.each(['nftables', 'ipset', 'firewalld'])('an attack is reviewed, and blocked with %s', async (firewall) => {
    const sandbox = testSandbox();
    const host = await makeHost(sandbox);
    if (firewall === 'firewalld') await startFirewalld(host);
    // The checkout and Node may lie in a folder that only root can enter.
    await host.sh(`cd /run; mkdir app; touch node; mount --rbind ${ROOT} app; mount --bind ${process.execPath} node`);
    const operator = new Node(sandbox, 'host', host);
    const { dir, stateDir, logFile, configFile } = operator;
    const start = async (role, ready) => {
      const command = ['/run/node', '/run/app/apps/cli/dist/main.js', '--config', configFile, role];
      const daemon = host.start([...rightsOf(role), ...command]);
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
