import { spawnSync } from 'node:child_process';
import { UserError } from '@bad-ips/core/text/user-error';

/** A fail2ban command, such as `set sshd maxretry 5`. Times are in seconds. */
export type Setting = [verb: string, jail: string, key: string, ...values: (string | number)[]];

export interface Fail2ban {
  settings: Setting[];
  /** `until` is in seconds since 1970, and null for a ban without end. */
  bans: { address: string; jail: string; until: number | null }[];
}

// The dump is made of Python literals, and only fail2ban knows all of its ways to write a time.
const READER = `
import ast, json, os, pathlib, sqlite3, sys
from fail2ban.server.mytime import MyTime
settings = [ast.literal_eval(line) for line in sys.stdin if line.startswith('[')]
rows = []
for each in settings:
    if each[0] == 'set' and each[2] in ('findtime', 'bantime'):
        each[3] = MyTime.str2seconds(each[3])
    if each[:2] == ['set', 'dbfile'] and os.path.exists(each[2] or ''):
        db = sqlite3.connect(pathlib.Path(each[2]).absolute().as_uri() + '?mode=ro', uri=True)
        rows = db.execute('SELECT ip, jail, timeofban, bantime FROM bips').fetchall()
bans = [dict(address=ip, jail=jail, until=None if span == -1 else at + span) for ip, jail, at, span in rows]
json.dump(dict(settings=settings, bans=bans), sys.stdout)
`;

function output(program: string, args: string[], input = ''): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, { input, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status === 0) return stdout;
  throw new UserError(`cannot read fail2ban's set-up: ${error?.message ?? stderr.trim().split('\n').at(-1)}`);
}

/** fail2ban resolves its own includes and defaults. Its server need not run. */
export function readFail2ban(folder: string): Fail2ban {
  return JSON.parse(output('fail2ban-python', ['-I', '-c', READER], output('fail2ban-client', ['-c', folder, '-d'])));
}
