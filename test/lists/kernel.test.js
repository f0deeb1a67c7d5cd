import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { makeNetwork } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const [FIRST, SECOND] = ['203.0.113.7', '198.51.100.8'];

describeAsRoot('in the kernel', () => {
  test('`up` drops what a local list holds, and follows its changes', { timeout: 90_000 }, async () => {
    const sandbox = testSandbox();
    const { hub, addHost } = await makeNetwork(sandbox);
    const host = await addHost('host');
    const node = new Node(sandbox, 'host', host);
    const file = join(node.dir, 'list.txt');
    writeFileSync(file, `${FIRST}\n`);
    writeFileSync(`${file}.ssh`, '203.0.113.128/25\n');
    const atSsh = `[list:door]\nurl = file://${file}.ssh\nservice = ssh`;
    await node.configure(`firewall = nftables\n[list:mine]\nurl = file://${file}\n${atSsh}`).start('up');
    const inside = host.agent();
    await inside('serve');
    for (const port of [22, 443]) await inside('serve', port);
    const outside = hub.agent();
    const letIn = () => outside('reach', [FIRST, SECOND], host);
    await expect.poll(letIn).toEqual([SECOND]);
    await expect.poll(() => outside('openTo', '203.0.113.200', host, ['22/tcp', '443/tcp'])).toEqual(['443/tcp']);
    expect(await node.command('why', FIRST)).toContain('on the list mine');
    expect(await node.command('status')).toMatch(/list mine +on: block, 1 entries/);

    writeFileSync(file, '198.51.100.0/24\n');
    await expect.poll(letIn).toEqual([FIRST]);
  });
});
