// Model-labelled stories that the scoring is tuned on.
import { SITE } from './story.js';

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
  'a couple whose phones both have old passwords': (s) => s.repeat([40, 90], [30, 120], (i) => s.imap(s.people[i % 2])),
  'a person who comes back after lunch': (s) =>
    s.repeat(2, [4000, 9000], () => s.repeat([5, 6], [4, 15], () => s.ssh(s.me))),
  "a leaver's laptop": (s) => s.repeat([30, 60], [119, 121], () => s.sshUnknown(s.me)),
  'an editor that reconnects in a loop': (s) =>
    s
      .sshLogin(s.me)
      .wait(7200)
      .repeat([20, 60], [1, 3], () => s.ssh(s.me)),
  'a monitor of many hosts': (s) => s.repeat(20, 59, () => s.repeat(10, 0.1, (i) => s.on(i).sshGarbage())),
  'a printer with an old SMTP password': (s) => s.repeat([20, 40], [99, 101], () => s.smtp()),
  "a new admin who tries the cloud image's name first": (s) =>
    s
      .repeat([1, 3], [5, 12], () => s.sshUnknown('ubuntu'))
      .repeat(4, [5, 12], () => s.ssh(s.me))
      .sshLogin(s.me),
  'unsure how the name is spelt': (s) =>
    s.repeat([5, 7], TYPING, (i) => s.sshUnknown(['smith', `${s.me[0]}smith`, `${s.me}.smith`][(i >> 1) % 3])),
  'a script with the wrong key': (s) => s.repeat([6, 40], SCRIPT, () => s.sshKeyRefused(s.me)),
  'a playbook with the wrong key, on every host': (s) =>
    s.repeat(60, 0.2, (i) => s.on(i % 10).sshKeyRefused('ansible')),
  "an application with a database's old password": (s) => s.repeat([30, 300], SCRIPT, () => s.mysql('shop')),
  'a mail client that backs off': (s) => s.repeat(18, 0, (i) => s.imap(s.me).wait(Math.min(900, 2 ** i))),
  'a mail client with a jittery timer': (s) => s.repeat([30, 90], [90, 150], () => s.imap(s.me)),
  'a mail client that opens many connections': (s) =>
    s.repeat([5, 20], [290, 310], () => s.repeat([7, 10], [0, 1], () => s.imap(s.me))),
  'a camera that uploads with an old password': (s) => s.repeat([30, 90], [50, 100], () => s.ftp('camera')),
  'a calendar client with an old password': (s) =>
    s.repeat([5, 20], [850, 950], () => s.repeat(5, [0, 1], () => s.webAuth(s.me))),
  'a person at a login form': (s) => s.repeat([5, 10], TYPING, () => s.web('/login', 401, 'POST')),
  'a cron job that starts late now and then': (s) => s.repeat([20, 60], [114, 126], () => s.ssh(s.me)),
  'a person who uses the wrong name, then the right one': (s) =>
    s
      .repeat(3, TYPING, () => s.sshUnknown(s.people[5]))
      .repeat([2, 4], TYPING, () => s.ssh(s.me))
      .sshLogin(s.me),
  'a person who fails every morning': (s) =>
    s.repeat(4, [80_000, 90_000], () => s.repeat([5, 6], TYPING, () => s.ssh(s.me)).sshLogin(s.me)),
  'an office in which many slip and get in': (s) =>
    s.repeat(10, [5, 90], (i) => s.repeat([1, 3], TYPING, () => s.ssh(s.people[i])).sshLogin(s.people[i])),
  'a phone that is given the new password at last': (s) =>
    s.repeat([30, 90], [55, 125], () => s.imap(s.me)).imapLogin(s.me),
  'a provider that also writes to people who have left': (s) =>
    s.repeat([30, 60], [6, 20], (i) => s.mailAccepted().unknownRecipient(s.people[i % 12])),
  'an API client that runs into the rate limit': (s) =>
    s.repeat([60, 120], [2, 8], (i) => s.web('/api/items', i % 2 ? 429 : 200)),
  "a reader of a forum whose images ask for this site's secrets": (s) =>
    s
      .read()
      .wait(HOURS)
      .repeat(3, 0, (i) => s.visit(SECRETS[i], 404, 'https://forum.example.net/')),
  'a reader who searches for code': (s) =>
    s.read().repeat([2, 4], [10, 40], (i) => s.visit(`/search?q=%3C%3Fphp+echo&page=${i}`, 200, `${SITE}/news/`)),
  'a stranger who mistypes during a campaign on root': (s) =>
    s.others(25, [5, 60], () => s.ssh('root')).repeat([2, 4], TYPING, () => s.ssh(s.me)),
  'a new admin who tries a stock name during a campaign on it': (s) =>
    s
      .others(25, [5, 60], () => s.sshUnknown('ubuntu'))
      .sshUnknown('ubuntu')
      .wait([10, 200])
      .sshLogin(s.me),
  'a stranger with the wrong name during a campaign of missing names': (s) =>
    s
      .others(25, [5, 60], (i) => s.sshUnknown(`${s.invented[i % 10]}${i}`))
      .repeat([2, 3], TYPING, () => s.sshUnknown(s.me)),
  'a printer with an old password during a campaign on SMTP': (s) =>
    s.others(25, [5, 60], () => s.repeat(4, 1, () => s.smtp())).repeat([20, 40], [299, 301], () => s.smtp()),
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
  'guessing at three real accounts': (s) => s.repeat([20, 50], [3, 12], (i) => s.ssh(s.people[i % 3])),
  'one name on three services': (s) =>
    s.repeat([8, 20], [3, 20], () => s.ssh(s.me).wait(2).imap(s.me).wait(2).smtp(s.me)),
  'bursts with long pauses': (s) => s.repeat([3, 6], [2000, 5000], () => s.repeat([6, 9], [2, 5], () => s.ssh(s.me))),
  'an intruder in an office': (s) =>
    s.repeat(5, 600, (i) => s.sshLogin(s.people[i])).repeat([10, 30], [2, 9], (i) => s.sshUnknown(s.invented[i % 10])),
  'slow spraying across hosts': (s) => s.repeat([15, 30], [100, 300], (i) => s.on(i % 7).ssh(s.people[i % 12])),
  'slow guessing at one mailbox': (s) => s.repeat([40, 90], [10, 60], () => s.imap(s.me)),
  'garbage at the ssh port': (s) => s.repeat([10, 30], [0.5, 9], () => s.sshGarbage()),
  'stock names at a host that takes only keys': (s) =>
    s.repeat([6, 30], [1, 40], (i) => s.sshKeyRefused(['root', 'ubuntu', 'www'][i % 3])),
  'guessing at a database': (s) => s.repeat([6, 50], SCRIPT, () => s.mysql('root')),
  'erratic guessing at one mailbox': (s) => s.repeat([60, 120], 0, () => s.imap(s.me).wait(20 * 30 ** s.draw([0, 1]))),
  'erratic nameless guessing at SMTP': (s) => s.repeat([60, 120], 0, () => s.smtp().wait(20 * 30 ** s.draw([0, 1]))),
  'guessing at a login form': (s) => s.repeat([20, 80], [0.5, 6], () => s.web('/login', 401, 'POST')),
  'guessing at WordPress': (s) => s.repeat([20, 80], [1, 30], () => s.web('/wp-login.php', 200, 'POST')),
  'guessing at basic authentication': (s) => s.repeat([6, 40], [0.5, 9], () => s.webAuth('admin')),
  'credential stuffing that sometimes works': (s) =>
    s.repeat([24, 48], [1, 9], (i) => (i % 12 === 3 ? s.imapLogin(s.people[3]) : s.imap(s.people[i % 12]))),
  'guessing at FTP': (s) => s.repeat([8, 30], [2, 9], (i) => s.ftp(['ftp', 'www', 'example'][i % 3])),
  'a name an hour': (s) => s.repeat([12, 24], [3000, 4000], (i) => s.sshUnknown(s.invented[i % 10])),
  'root, a few times an hour': (s) => s.repeat([30, 60], [900, 1500], () => s.ssh('root')),
  'guessing at one person, on a fast timer': (s) => s.repeat([30, 90], 30, () => s.ssh(s.me)),
  'guessing at an account that does not exist': (s) => s.repeat([15, 40], [3, 9], () => s.sshUnknown('steam')),
  'a valid login hides a flood at SMTP': (s) =>
    s
      .imapLogin(s.me)
      .wait(600)
      .repeat([100, 300], SCRIPT, () => s.smtp()),
  'one try at root, in a campaign': (s) => s.others(12, [60, 900], () => s.ssh('root')).ssh('root'),
  'the first of a campaign of four SMTP guesses each': (s) =>
    s.repeat(4, 2, () => s.smtp()).others(12, [60, 900], () => s.repeat(4, 2, () => s.smtp())),
  'a campaign that no single host sees': (s) =>
    s
      .others(12, [60, 900], (i) => s.on(i % 6).repeat(2, 1, () => s.sshUnknown('oracle')))
      .repeat(2, 1, () => s.sshUnknown('oracle')),
  'a campaign at a login form, by clients that load no assets': (s) => {
    const guess = () =>
      s.repeat(3, [600, 3000], () =>
        s.visit('/wp-login.php', 200).wait(2).visit('/wp-login.php', 200, `${SITE}/wp-login.php`, 'POST'),
      );
    s.others(3, 60, () => s.read()).others(10, 60, guess);
    guess();
  },
  'a missing name twice a day': (s) => s.repeat([6, 10], [36_000, 50_000], (i) => s.sshUnknown(s.invented[i])),
  'one request for a secret file': (s) => s.web('/.env'),
  'probes that port 80 redirects': (s) => s.repeat([3, 6], SCRIPT, (i) => s.web(SECRETS[i], 301)),
  'a dictionary of missing scripts': (s) => s.repeat([15, 40], SCRIPT, (i) => s.web(`/${s.invented[i % 10]}${i}.php`)),
  'a flood at xmlrpc': (s) => s.repeat([60, 120], SCRIPT, () => s.web('/xmlrpc.php', 200, 'POST')),
};
