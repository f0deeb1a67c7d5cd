import { SECOND } from '@bad-ips/core/text/duration';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ClockedFleet } from '../support/clocked-fleet.js';

const IP = '203.0.113.7';
const NAMES = ['admin', 'test', 'oracle', 'info', 'sales', 'scan', 'backup', 'guest1', 'shop', 'kim', 'lee', 'max'];

/** A line is its tag and its message. Those of one round share a process. */
const from = (tag) => (message) => [tag, message];
const [sshd, smtpd, dovecot, exim, openvpn, vsftpd, named, smbd, haproxy, postgres] =
  'sshd postfix/smtpd dovecot exim openvpn vsftpd named smbd haproxy postgres'.split(' ').map(from);
const proftpd = (message) => ['proftpd', `gate (${IP}[${IP}]): ${message}`];
const pureFtpd = (message) => ['pure-ftpd', `(?@${IP}) ${message}`];
const apache = (message) => ['apache2', `[auth_basic:error] [pid 9] [client ${IP}:4000] ${message}`];
const nginx = (message) => ['nginx', `[error] 9#9: *1 ${message}, client: ${IP}, server: example.org`];

const sasl = (mechanism, reason = 'authentication failure') =>
  smtpd(`warning: unknown[${IP}]: SASL ${mechanism} authentication failed: ${reason}`);
const summary = (tries) => smtpd(`disconnect from unknown[${IP}] ehlo=1 auth=0/${tries} quit=1 commands=2/3`);
const reject = (answer, host = 'mx.example.net') =>
  smtpd(`NOQUEUE: reject: RCPT from ${host}[${IP}]: ${answer}; from=<a@example.net> to=<b@example.org>`);
const eximReject = (answer) =>
  exim(`H=mx.example.net [${IP}] F=<a@example.net> rejected RCPT <b@example.org>: ${answer}`);
const imap = (outcome, user = 'fay') => dovecot(`imap-login: ${outcome}: user=<${user}>, method=PLAIN, rip=${IP}, TLS`);
const store = (name, answer, user = 'fay') => dovecot(`auth: ${name}(${user},${IP},<abc>): ${answer}`);
const password = (user) => sshd(`Failed password for ${user} from ${IP} port 4000 ssh2`);
const closed = (user) => sshd(`Connection closed by authenticating user ${user} ${IP} port 4000 [preauth]`);
const fatal = (message) => postgres(`${IP} fay@shop FATAL:  ${message}`);
const pam = (module, service, fields) =>
  `pam_${module}(${service}:auth): authentication failure; logname= uid=0 euid=0 tty=x ${fields}`;
const smb = (user) =>
  smbd(
    `  Auth: [SMB2,(null)] user [HOME]\\[${user}] at [today] with [NTLMv2] status [NT_STATUS_NO_SUCH_USER] workstation [PC] remote host [ipv4:${IP}:4000] mapped to [HOME]\\[${user}].`,
  );
const UNKNOWN_RECIPIENT = '550 5.1.1 <b@example.org>: Recipient address rejected: User unknown';
const BAD_IMAP = 'Disconnected (auth failed, 1 attempts in 2 secs)';
const BAD_VPN = openvpn(`${IP}:4000 TLS Auth Error: Auth Username/Password verification failed for peer`);

/** Plays rounds of lines, `pause` seconds apart, and says what came of them. */
async function play(rounds, pause) {
  const fleet = await ClockedFleet.open();
  onTestFinished(() => fleet.close());
  const start = fleet.now;
  await fleet.play(
    rounds.flatMap((lines, round) => {
      const at = start + round * pause * SECOND;
      const header = `${new Date(at).toISOString()} gate`;
      return lines.map(([tag, text]) => ({ at, source: 'syslog', text: `${header} ${tag}[${100 + round}]: ${text}` }));
    }),
  );
  const hunter = await fleet.hunter('host0');
  const failures = hunter.sent.filter(({ type, weight }) => type === 'finding' && weight > 0);
  return {
    failures,
    weight: failures.reduce((sum, { weight }) => sum + weight, 0),
    scopes: [...new Set(hunter.sent.filter(({ type }) => type === 'block').map(({ scope }) => scope))],
    propagated: fleet.published.some(({ kind }) => kind === 'block'),
  };
}

const repeat = (times, lines) => Array.from({ length: times }, () => lines);

// Each row has the harmless lines, and the nearest ones that count.
describe.each([
  [
    'sshd with its directory down',
    [
      sshd('pam_sss(sshd:auth): received for user fay: 9 (Authentication service cannot retrieve authentication info)'),
      password('fay'),
      closed('fay'),
    ],
    [sshd('pam_sss(sshd:auth): received for user fay: 7 (Authentication failure)'), password('fay'), closed('fay')],
  ],
  [
    'sshd with a home folder that it does not trust',
    [sshd('Authentication refused: bad ownership or modes for directory /home/fay'), closed('fay')],
    [sshd('Authentication refused: bad ownership or modes for directory /home/fay'), password('fay'), closed('fay')],
  ],
  ['Kerberos before a key', [sshd(`Failed gssapi-with-mic for fay from ${IP} port 4000 ssh2`)], [password('fay')]],
  [
    'Postfix with its password store down',
    [
      sasl('PLAIN', 'Connection lost to authentication server'),
      sasl('LOGIN', 'Temporary authentication failure'),
      summary(2),
    ],
    [summary(1)],
  ],
  [
    'a mechanism that Postfix does not offer',
    [sasl('CRAM-MD5', 'Invalid authentication mechanism'), summary(1)],
    [sasl('LOGIN', 'Invalid authentication mechanism'), summary(1)],
  ],
  [
    'a block list that refuses the resolver',
    [
      reject(`554 5.7.1 Service unavailable; Client host [${IP}] blocked using bl.example; Error: open resolver`),
      eximReject('Query Refused'),
    ],
    [reject(`554 5.7.1 Service unavailable; Client host [${IP}] blocked using bl.example`)],
  ],
  [
    "a mail program's search for its settings",
    [
      smtpd(`improper command pipelining after EHLO from unknown[${IP}]: QUIT\\r\\n`),
      smtpd(`PREGREET 517 after 0 from [${IP}]:4000: \\026\\003\\001\\002`),
      exim(
        `SMTP protocol synchronization error (next input sent too soon): rejected "EHLO pc" H=[${IP}] next input="QUIT\\r\\n"`,
      ),
      imap('Disconnected (tried to use unsupported auth mechanism)'),
    ],
    [smtpd(`improper command pipelining after EHLO from unknown[${IP}]: MAIL FROM:<a@example.net>\\r\\n`)],
  ],
  [
    'Dovecot with its directory down',
    [
      store('pam', 'pam_authenticate() failed: Authentication service cannot retrieve authentication info'),
      imap(BAD_IMAP),
    ],
    [imap(BAD_IMAP)],
  ],
  [
    'OpenVPN with an old list, an old authority or a wrong clock',
    ['0, error=CRL has expired', '1, error=certificate has expired', '0, error=certificate is not yet valid'].map(
      (error) => openvpn(`${IP}:4000 VERIFY ERROR: depth=${error}: CN=fay`),
    ),
    [openvpn(`${IP}:4000 VERIFY ERROR: depth=0, error=self-signed certificate: CN=CRL has expired`)],
  ],
  [
    'OpenVPN without its script',
    [
      openvpn(
        `${IP}:4000 WARNING: Failed running command (--auth-user-pass-verify): could not execute external program`,
      ),
      BAD_VPN,
    ],
    [
      openvpn(
        `${IP}:4000 WARNING: Failed running command (--auth-user-pass-verify): external program exited with error status: 1`,
      ),
      BAD_VPN,
    ],
  ],
  [
    'Pure-FTPd with its database down',
    [pureFtpd('[ERROR] The SQL server seems to be down'), pureFtpd('[WARNING] Authentication failed for user [fay]')],
    [pureFtpd('[WARNING] Authentication failed for user [fay]')],
  ],
  [
    'an anonymous FTP login first',
    [
      vsftpd(pam('unix', 'vsftpd', `ruser=anonymous rhost=${IP}`)),
      vsftpd(`[anonymous] FAIL LOGIN: Client "${IP}"`),
      proftpd('USER ftp (Login failed): Incorrect password'),
      pureFtpd('[WARNING] Authentication failed for user [anonymous]'),
    ],
    [vsftpd(`[ftpuser] FAIL LOGIN: Client "${IP}"`)],
  ],
  ['a guest login to a share first', [smb(''), smb('guest')], [smb('fay')]],
  [
    'a newer PostgreSQL client',
    [fatal('unsupported frontend protocol 1234.5680: server supports 2.0 to 3.0')],
    [fatal('unsupported frontend protocol 65363.19778: server supports 3.0 to 3.0')],
  ],
  [
    'Apache with its directory down, or offered another scheme',
    [
      apache(
        "AH01695: auth_ldap authenticate: user fay authentication failed; URI / [ldap_simple_bind() failed][Can't contact LDAP server]",
      ),
      apache('AH01614: client used wrong authentication scheme: /'),
    ],
    [
      apache(
        'AH01695: auth_ldap authenticate: user fay authentication failed; URI / [ldap_simple_bind() failed][Invalid credentials]',
      ),
    ],
  ],
  [
    "nginx's mail proxy with its back end down",
    [nginx('client login failed: "Temporary server problem, try again later" while in http auth state')],
    [nginx('client login failed: "Invalid login or password" while in http auth state')],
  ],
])('%s', (_, harmless, counted) => {
  test('counts for nothing', async () => {
    expect(await play(repeat(30, harmless), 10)).toMatchObject({ weight: 0, scopes: [] });
  });

  test('hides no failure that looks like it', async () => {
    expect((await play(repeat(3, counted), 30)).weight).toBe(3);
  });
});

describe('one attempt in several ways', () => {
  const eximAuth = (name) => exim(`${name} authenticator failed for (pc) [${IP}]: 535 Incorrect (set_id=fay)`);
  const wrongPassword = fatal('password authentication failed for user "fay"');

  test.each([
    ["Postfix's mechanisms", [sasl('CRAM-MD5'), sasl('PLAIN'), sasl('LOGIN'), summary(3)]],
    ["Exim's mechanisms", [eximAuth('plain'), eximAuth('login')]],
    ['two password stores', [store('passwd-file', 'unknown user'), store('sql', 'Password mismatch'), imap(BAD_IMAP)]],
    ['a password with TLS and without', [wrongPassword, wrongPassword]],
    [
      'TLS only',
      [wrongPassword, fatal(`no pg_hba.conf entry for host "${IP}", user "fay", database "shop", no encryption`)],
    ],
    [
      'two PAM modules',
      ['unix', 'sss'].map((module) => ['login', pam(module, 'login', `ruser= rhost=${IP} user=fay`)]),
    ],
  ])('%s: four typos are four', async (_, lines) => {
    expect(await play(repeat(4, lines), 9)).toMatchObject({ weight: 4, scopes: [] });
  });

  test('a guesser that alternates mechanisms is counted in full', async () => {
    const rounds = ['PLAIN', 'LOGIN', 'PLAIN', 'LOGIN'].map((mechanism) => [sasl(mechanism)]);
    expect((await play(rounds, 3)).weight).toBe(4);
  });

  test('ssh-copy-id with seven keys is one attempt', async () => {
    expect(await play(repeat(7, [closed('fay')]), 0.4)).toMatchObject({ weight: 1, scopes: [] });
  });

  test('more connections than a person has keys all count', async () => {
    expect(await play(repeat(10, [closed('root')]), 0.4)).toMatchObject({ weight: 10, scopes: ['all'] });
  });

  test('a store that has been passed over once is not believed again, and the last one is', async () => {
    const login = [store('passwd-file', 'unknown user'), imap('Login')];
    const guess = [store('passwd-file', 'unknown user', 'kim'), store('sql', 'unknown user', 'kim')];
    const { failures } = await play([...repeat(8, login), ...repeat(2, guess)], 400);
    expect(failures.map(({ user }) => user)).toEqual(['fay', 'kim', 'kim']);
  });
});

describe('refusals', () => {
  test.each([
    ['Postfix', reject(UNKNOWN_RECIPIENT), smtpd(`4F00D21F07: client=mx.example.net[${IP}]`)],
    [
      'Exim',
      eximReject('Unrouteable address'),
      exim(`1tAbCd-0001Xy-2Z <= a@example.net H=mx.example.net [${IP}] P=esmtps S=9`),
    ],
  ])('mail that %s accepts makes up for them', async (_, refused, accepted) => {
    expect((await play(repeat(40, [accepted, refused]), 6)).scopes).toEqual([]);
  });

  test.each([
    ['unknown recipients', reject(UNKNOWN_RECIPIENT)],
    ["Exim's unknown recipients", eximReject('Unrouteable address')],
    ['a mailing with many dead addresses', smtpd(`too many errors after RCPT from mx.example.net[${IP}]`)],
    ['mail for a domain that has moved', reject('454 4.7.1 <b@example.org>: Relay access denied')],
    ['the same at Exim', eximReject('relay not permitted')],
    [
      'a secondary that is not listed',
      named(`client @0x1 ${IP}#4000 (example.org): zone transfer 'example.org/AXFR/IN' denied`),
    ],
    ["Samba's list of hosts", smbd(`  Denied connection from ${IP} (${IP})`)],
    ['TCP wrappers', sshd(`refused connect from ${IP} (${IP})`)],
    [
      "HAProxy's challenge",
      haproxy(
        `${IP}:4000 [02/Mar/2026:00:00:00.000] f f/<NOSRV> 0/-1/-1/-1/0 401 9 - - LR-- 1/1/0/0/0 0/0 "GET / HTTP/1.1"`,
      ),
    ],
  ])('%s: a flood closes only the service', async (_, line) => {
    expect(await play(repeat(40, [line]), 6)).toMatchObject({ scopes: ['service'], propagated: false });
  });
});

test.each([
  ['sshd', sshd(`banner exchange: Connection from ${IP} port 4000: invalid format`)],
  ['PostgreSQL', postgres(`${IP} LOG:  invalid length of startup packet`)],
  ['OpenVPN', openvpn(`${IP}:4000 WARNING: Bad encapsulated packet length from peer (18245), which must be > 0`)],
  ['nginx', nginx('user "admin": password mismatch')],
  ['Apache', apache('AH01618: user admin not found: /')],
])("a page that sends a known user's browser to %s costs at most that service", async (_, line) => {
  const login = sshd(`Accepted publickey for fay from ${IP} port 4000 ssh2: ED25519 SHA256:abc`);
  const { scopes, propagated, weight } = await play([[login], ...repeat(30, [line])], 0.2);
  expect(weight).toBeGreaterThanOrEqual(5);
  expect([scopes.includes('all'), propagated]).toEqual([false, false]);
});

describe('guesses', () => {
  test.each([
    ["vsftpd's user list", (name) => [vsftpd(`[${name}] FTP response: Client "${IP}", "530 Permission denied."`)]],
    [
      'AUTH that Exim does not offer',
      () => [exim(`SMTP protocol error in "AUTH LOGIN" H=(pc) [${IP}] AUTH command used when not advertised`)],
    ],
    ['AUTH that Postfix does not offer', () => [summary(1)]],
    [
      'relaying from a host without a name',
      () => [reject('454 4.7.1 <b@example.org>: Relay access denied', 'unknown')],
    ],
  ])('%s closes every port', async (_, linesOf) => {
    expect((await play([...NAMES, ...NAMES].map(linesOf), 1)).scopes).toContain('all');
  });

  test("PAM's line names an FTP account that does not exist", async () => {
    const { failures } = await play([[vsftpd(pam('unix', 'vsftpd', `ruser=kim rhost=${IP}`))]], 1);
    expect(failures).toMatchObject([{ user: 'kim' }]);
  });

  test("a failure without a name takes it from the password store's line", async () => {
    const { failures } = await play([[store('sql', 'unknown user', 'kim'), summary(2)]], 1);
    expect(failures).toMatchObject(repeat(2, { user: 'kim', unknownUser: true }));
  });
});
