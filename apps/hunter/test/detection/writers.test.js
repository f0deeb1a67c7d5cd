import { parseConfig } from '@bad-ips/core/config/load';
import { expect, test } from 'vitest';
import { createDetection } from '../../dist/api/detection.js';

const entry = (fields) =>
  JSON.stringify({ _UID: '0', _EXE: '/usr/sbin/sshd', SYSLOG_IDENTIFIER: 'sshd', _PID: '7', ...fields });
const LOGIN = 'Accepted password for root from 203.0.113.7 port 4000 ssh2';

test.each(['docker', 'libpod', 'cri-containerd'])(
  "%s: the journal's socket gives a container no other voice",
  (engine) => {
    const reader = createDetection(parseConfig('[containers]\nservices = sftp=ssh')).reader('journal');
    const inside = { _SYSTEMD_UNIT: `${engine}-${'a'.repeat(64)}.scope` };
    const sftp = { CONTAINER_ID: 'b'.repeat(12), CONTAINER_NAME: 'sftp' };
    expect(reader.read(entry({ MESSAGE: LOGIN, _SYSTEMD_UNIT: 'ssh.service' })).kind).toBe('success');
    expect(reader.read(entry({ MESSAGE: LOGIN, ...inside }))).toBeUndefined();
    expect(reader.read(entry({ MESSAGE: LOGIN, ...inside, ...sftp }))).toBeUndefined();
    reader.read(entry({ MESSAGE: LOGIN, ...inside, ...sftp, CONTAINER_PARTIAL_MESSAGE: 'true' }));
    expect(reader.read(entry({ MESSAGE: '', ...sftp }))).toBeUndefined();
    expect(reader.read(entry({ MESSAGE: LOGIN, ...sftp })).kind).toBe('success');
  },
);

test.each([
  ['[containers]\nservices = sftp', /expected CONTAINER=SERVICE/],
  ['[containers]\nservices = sftp=shh', /unknown service "shh"/],
  ['[syslog]\ntcp = 5514', /needs "senders"/],
  ['[syslog]\ntls = 6514\nsenders = 192.0.2.1', /needs "cert_file" and "key_file"/],
  ['[syslog]\nsenders = 0.0.0.0/0', /at most a \/8/],
])('refuses %j', (text, message) => {
  expect(() => createDetection(parseConfig(text))).toThrow(message);
});
