import type { Rule } from '../detector.ts';
import { re } from '../pattern.ts';
import { PAM_FAILURE } from './pam.ts';

export const ANONYMOUS = /([Aa]nonymous|ftp)/;
const BEFORE_NAME = /pam_\w+\([\w.-]+:auth\): authentication failure; logname=\S* uid=\d+ euid=\d+ tty=\S* ruser=/;

/** File managers try an anonymous login before they ask for a name. It must stand before the rules that count. */
export function anonymousLogin(pattern: RegExp): Rule {
  const inPam = re`${BEFORE_NAME}${ANONYMOUS} rhost=<IP>( +user=ftp)? *$`;
  return { name: 'anonymous', kind: 'failure', weight: 0, patterns: [pattern, inPam] };
}

export const PAM_RULE: Rule = {
  name: 'pam-failure',
  kind: 'failure',
  stage: 'pam',
  // Only `ruser` names an account that does not exist.
  patterns: [re`${BEFORE_NAME}(?<user>\S+) rhost=<IP> *$`, PAM_FAILURE],
};
