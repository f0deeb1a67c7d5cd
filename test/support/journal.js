import { expect } from 'vitest';

/** A real journald in a host's own namespaces, with empty /var/log and /var/lib. */
export async function startJournal(host) {
  await host.sh(`mount -t tmpfs none /var/log; mount -t tmpfs none /var/lib; mkdir -p /run/systemd/journal /run/log/journal
    echo 0123456789abcdef0123456789abcdef > /run/id; mount --bind /run/id /etc/machine-id; mount --bind /usr/bin/logger /usr/sbin/sshd
    mkdir /run/systemd/journald.conf.d; printf '[Journal]\\nReadKMsg=no\\nAudit=\\n' > /run/systemd/journald.conf.d/test.conf`);
  host.start(['/lib/systemd/systemd-journald']);
  await expect.poll(() => host.sh('ls /run/systemd/journal')).toContain('stdout');
}

/** This sshd is logger under another name. It stays for a moment, so that journald can see who it is. */
export function sayAsSshd(host, messages, user = '') {
  return host.sh(
    `(printf '%s' '${messages}'; sleep 2) | ${user} /usr/sbin/sshd -i -t sshd -u /run/systemd/journal/dev-log`,
  );
}
