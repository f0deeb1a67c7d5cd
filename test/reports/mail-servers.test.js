import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { installMailServer } from '../support/mail-servers.js';
import { makeHost } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';
import { asUnit } from '../support/units.js';

/** As ProtectSystem=strict leaves the mail queue. */
const READ_ONLY_SPOOL = ['unshare', '-m', 'sh', '-c', 'mount -o remount,bind,ro /var/spool && exec "$@"', '-'];

describeAsRoot("mail with the gatherer unit's rights", () => {
  test.each(['postfix', 'exim'])('%s', { timeout: 180_000 }, async (name) => {
    const sandbox = testSandbox();
    const host = await makeHost(sandbox);
    const server = await installMailServer(host, name);
    const node = new Node(sandbox, 'control', host);
    const configure = (text) => node.configure(`[reporting]\nreport_interval = 1\n${text}`);
    const doctor = async () =>
      JSON.parse((await node.attempt('doctor', '--format', 'json')).stdout).find((row) => row.name === 'mail');
    const start = async (text) => {
      configure(text);
      await host.sh(`chmod 755 ${sandbox.dir} ${node.dir}; chmod 644 ${node.configFile}
        install -d -o 65534 -g 65534 ${node.stateDir}`);
      const daemon = await asUnit(host, 'gatherer', node.configFile, READ_ONLY_SPOOL);
      await daemon.waitFor(/gatherer ready/);
      return daemon;
    };

    // Nothing listens, and doctor, as root, could use a sendmail that the daemon cannot.
    let daemon = await start('email_report = root\nemail_types = weekly');
    expect(await doctor()).toMatchObject({ ok: false, detail: expect.stringContaining('NoNewPrivileges') });
    await daemon.stop();

    await server.start();
    daemon = await start('email_report = root');
    await expect.poll(server.inbox, { timeout: 40_000 }).toMatch(/^Subject: Bad IPs Hourly Report/m);
    expect(await doctor()).toMatchObject({ ok: true, detail: 'to root through 127.0.0.1:25' });
    await daemon.stop();

    daemon = await start('email_report = operator1@localhost\nsmtp_url = smtp://127.0.0.1');
    await expect.poll(server.inbox, { timeout: 40_000 }).toMatch(/^To: operator1@localhost/m);
    await daemon.stop();

    // Debian's Exim takes any recipient from loopback, and bounces the mail later.
    if (name === 'exim') return;
    configure('email_report = nobody-of-that-name');
    expect(await doctor()).toMatchObject({ ok: false, detail: expect.stringContaining('550') });
  });
});
