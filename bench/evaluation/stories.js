// Model-labelled stories that the scoring is tuned on.
const TYPING = [4, 14];
const SCRIPT = [0.3, 2];
const HOURS = [3600, 20 * 3600];
const SECRETS = ['/.env', '/.git/config', '/wp-config.php.bak', '/phpmyadmin/', '/.aws/credentials', '/etc/passwd'];

export const honest = {
  'forgets a password, after earlier logins': (s) =>
    s
      .sshLogin(s.me)
      .wait(HOURS)
      .repeat([5, 9], TYPING, () => s.ssh(s.me)),
  'forgets a password, with no login in the log': (s) => s.repeat([5, 9], TYPING, () => s.ssh(s.me)),
  'gets it right in the end': (s) => s.repeat([5, 8], TYPING, () => s.ssh(s.me)).sshLogin(s.me),
  'mistypes the user name': (s) => s.repeat([5, 7], TYPING, () => s.sshUnknown(`${s.me}e`)).sshLogin(s.me),
  'tries spellings of one name': (s) =>
    s.repeat([5, 8], TYPING, (i) => s.sshUnknown([`${s.me}s`, s.me.toUpperCase(), `${s.me}@example.org`][i % 3])),
  'types the password as the name': (s) =>
    s
      .sshUnknown('Tr0ub4dor')
      .wait(TYPING)
      .repeat([4, 6], TYPING, () => s.ssh(s.me)),
  'an admin who logs in as root slips': (s) =>
    s
      .sshLogin('root')
      .wait(HOURS)
      .repeat([5, 7], TYPING, () => s.ssh('root')),
  'a phone with an old password': (s) =>
    s
      .imapLogin(s.me)
      .wait(HOURS)
      .repeat([60, 150], [50, 110], () => s.imap(s.me)),
  'a phone with an old password and no login in the log': (s) => s.repeat([60, 150], [40, 110], () => s.imap(s.me)),
  'a mail client that retries in bursts': (s) => s.repeat([10, 30], 300, () => s.repeat(3, [1, 3], () => s.imap(s.me))),
  'a mail client that fails to fetch and send': (s) =>
    s.repeat([20, 50], [100, 200], () => s.imap(s.me).wait(3).smtp(s.me)),
  'an office after a password change': (s) =>
    s.repeat(6, [60, 900], (i) => s.imapLogin(s.people[i])).repeat([8, 20], [10, 60], (i) => s.imap(s.people[i % 5])),
  'an office with newcomers': (s) =>
    s
      .repeat(4, [60, 900], (i) => s.sshLogin(s.people[i]))
      .repeat([6, 10], [10, 50], (i) => s.ssh(s.people[3 + (i % 4)])),
  'a cron job with an expired password': (s) => s.repeat([30, 120], [59.5, 60.5], () => s.ssh('backup')),
  'a deploy tool with an old password, on every host': (s) =>
    s
      .sshLogin('deploy')
      .wait(HOURS)
      .repeat(20, SCRIPT, (i) => s.on(i % 10).ssh('deploy')),
  'a monitor that speaks the wrong protocol': (s) => s.repeat([40, 100], [29.7, 30.3], () => s.sshGarbage()),
  'a person who tries two hosts': (s) => s.repeat([8, 11], TYPING, (i) => s.on(i < 5 ? 0 : 1).ssh(s.me)),
};

export const hostile = {
  'fast guessing at root': (s) => s.repeat([5, 60], SCRIPT, () => s.ssh('root')),
  'guessing at root, at the pace of a person': (s) => s.repeat([5, 40], TYPING, () => s.ssh('root')),
  'slow guessing at root': (s) => s.repeat([20, 60], [200, 400], () => s.ssh('root')),
  'guessing at root, on a timer': (s) => s.repeat([10, 60], 90, () => s.ssh('root')),
  'a list of names': (s) => s.repeat([5, 40], [1, 20], (i) => s.sshUnknown(s.invented[i % 10])),
  'default accounts': (s) => s.repeat([5, 20], [2, 30], (i) => s.sshUnknown(['admin', 'pi', 'ubnt', 'test'][i % 4])),
  'numbered accounts': (s) => s.repeat([6, 20], TYPING, (i) => s.sshUnknown(`staff${i}`)),
  'spraying real accounts': (s) => s.repeat([6, 24], [5, 60], (i) => s.ssh(s.people[i % 12])),
  'spraying mailboxes': (s) => s.repeat([10, 40], [20, 200], (i) => s.imap(s.people[i % 12])),
  'fast guessing at one person': (s) => s.repeat([8, 80], SCRIPT, () => s.ssh(s.me)),
  'patient guessing at one person': (s) => s.repeat([25, 80], [5, 100], () => s.ssh(s.me)),
  'fast guessing at one mailbox': (s) => s.repeat([30, 90], [1, 5], () => s.imap(s.me)),
  'two tries on each of ten hosts': (s) => s.repeat(20, [2, 60], (i) => s.on(i >> 1).ssh(s.me)),
  'a valid login hides spraying': (s) =>
    s.repeat([8, 20], TYPING, (i) =>
      s
        .sshLogin(s.me)
        .wait(2)
        .ssh(s.people[1 + (i % 11)]),
    ),
  'a valid login hides guessing at root': (s) =>
    s
      .sshLogin(s.me)
      .wait(60)
      .repeat([6, 30], [1, 9], () => s.ssh('root')),
  'a guess that finally succeeds': (s) => s.repeat([20, 60], [2, 6], () => s.ssh(s.me)).sshLogin(s.me),
  'nameless guessing at SMTP': (s) => s.repeat([20, 60], [1, 8], () => s.smtp()),
  'a web scanner': (s) => s.repeat([6, 30], SCRIPT, (i) => s.web(SECRETS[i % 6])),
};
