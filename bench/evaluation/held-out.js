// Model-labelled stories that the scoring is not tuned on. Some cannot be told apart by their log lines.
const LOOKS = ['/wp-admin/', '/phpmyadmin/', '/administrator/', '/manager/html', '/solr/', '/adminer.php'];

export const honest = {
  'caps lock, over three connections': (s) =>
    s.repeat(3, [10, 40], () => s.repeat(3, [3, 7], () => s.ssh(s.me))).sshLogin(s.me),
  'a tablet that wakes every quarter of an hour': (s) =>
    s.repeat([10, 40], [700, 1100], () => s.repeat(5, [1, 4], () => s.imap(s.me))),
  'a family after a password reset': (s) =>
    s.repeat(3, 600, (i) => s.imapLogin(s.people[i])).repeat([50, 150], [5, 90], (i) => s.imap(s.people[i % 3])),
  'a backup job that tries three times a run': (s) =>
    s.repeat([8, 20], 600, () =>
      s
        .repeat(3, 5, () => s.ssh('backup'))
        .wait(0)
        .ssh('backup')
        .wait(5)
        .ssh('backup'),
    ),
  'a pipeline whose key was removed': (s) =>
    s.repeat([4, 9], [200, 3000], () => s.repeat(6, [0.2, 2], () => s.sshKeyRefused('git'))),
  'a web designer with an old FTP bookmark': (s) =>
    s.repeat([2, 3], [30, 200], () => s.repeat(3, 5, () => s.ftp(s.me))),
  'a scanner that mails with an old password': (s) =>
    s.repeat([3, 6], [600, 4000], () => s.repeat(5, 30, () => s.smtp('scans'))),
  'one person on mail and ssh after a reset': (s) =>
    s
      .imapLogin(s.me)
      .wait(4000)
      .repeat([10, 30], [20, 70], () => s.imap(s.me))
      .repeat(6, [4, 9], () => s.ssh(s.me)),
  'a class that logs in together': (s) =>
    s.repeat(12, [1, 9], (i) => (i % 2 ? s.sshLogin(s.people[i]) : s.repeat(2, [3, 6], () => s.ssh(s.people[i])))),
  'an uptime check of a page that is gone': (s) => s.repeat([30, 90], 60, () => s.web('/webmail/')),
  'a worker pool with an old database password': (s) =>
    s.repeat([5, 20], 10, () => s.repeat(8, 0.05, () => s.mysql('billing'))),
  'an editor who forgot the WordPress password': (s) =>
    s.repeat([5, 9], [6, 30], () => s.web('/wp-login.php', 200, 'POST')),
  'two colleagues who slip in the same minutes': (s) => s.repeat([6, 10], [3, 20], (i) => s.ssh(s.people[i % 2])),
  'a new owner who does not know that root is locked': (s) =>
    s.repeat([5, 6], [5, 15], () => s.ssh('root')).sshLogin(s.me),
};

export const hostile = {
  'one try at each of many mailboxes': (s) => s.repeat(12, [30, 400], (i) => s.smtp(s.people[i])),
  'four tries, then a pause longer than the window': (s) =>
    s.repeat([5, 12], [700, 900], () => s.repeat(4, 2, () => s.ssh('admin'))),
  'parallel guessing at one account': (s) => s.repeat([5, 15], [3, 4], () => s.repeat(4, 0.1, () => s.ssh('deploy'))),
  'a slow look for admin pages': (s) => s.repeat([8, 20], [10, 100], (i) => s.web(LOOKS[i % 6])),
  'one request for secrets on each host': (s) => s.repeat(8, [1, 300], (i) => s.on(i).web('/.env')),
  'ssh, then FTP, then the database': (s) =>
    s
      .repeat(3, 3, () => s.ssh('root'))
      .repeat(3, 3, () => s.ftp('admin'))
      .repeat(3, 3, () => s.mysql('root')),
  'a stolen mailbox is used to try the others': (s) =>
    s.imapLogin(s.me).repeat([15, 40], [3, 30], (i) => s.imap(s.people[1 + (i % 8)])),
  'an insider guesses at a colleague': (s) => s.sshLogin(s.me).repeat([25, 60], [3, 10], () => s.ssh(s.people[1])),
  'guessing at the info mailbox': (s) => s.repeat([30, 80], [4, 25], () => s.smtp('info')),
  'guessing at root until it works': (s) => s.repeat([10, 30], [2, 5], () => s.ssh('root')).sshLogin('root'),
  'database names from a list': (s) => s.repeat([8, 30], [0.2, 5], (i) => s.mysql(s.invented[i % 10])),
  "a worm's two default logins": (s) => s.repeat([3, 6], [1, 4], () => s.sshUnknown('pi').wait(1).sshUnknown('ubnt')),
  'a botnet member that comes every few minutes': (s) =>
    s.repeat([15, 40], [120, 420], (i) => (i % 3 ? s.sshUnknown(s.invented[i % 10]) : s.ssh('root'))),
  'guessing at one mailbox every two minutes': (s) => s.repeat([60, 150], [100, 140], () => s.smtp(s.me)),
};
