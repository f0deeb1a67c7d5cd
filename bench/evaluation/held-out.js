// Model-labelled stories that the scoring is not tuned on. Some cannot be told apart by their log lines.
export const honest = {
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
};

export const hostile = {
  'guessing at three real accounts': (s) => s.repeat([20, 50], [3, 12], (i) => s.ssh(s.people[i % 3])),
  'one name on three services': (s) =>
    s.repeat([8, 20], [3, 20], () => s.ssh(s.me).wait(2).imap(s.me).wait(2).smtp(s.me)),
  'bursts with long pauses': (s) => s.repeat([3, 6], [2000, 5000], () => s.repeat([6, 9], [2, 5], () => s.ssh(s.me))),
  'an intruder in an office': (s) =>
    s.repeat(5, 600, (i) => s.sshLogin(s.people[i])).repeat([10, 30], [2, 9], (i) => s.sshUnknown(s.invented[i % 10])),
  'slow spraying across hosts': (s) => s.repeat([15, 30], [100, 300], (i) => s.on(i % 7).ssh(s.people[i % 12])),
  'slow guessing at one mailbox': (s) => s.repeat([40, 90], [10, 60], () => s.imap(s.me)),
  'garbage at the ssh port': (s) => s.repeat([10, 30], [0.5, 9], () => s.sshGarbage()),
};
