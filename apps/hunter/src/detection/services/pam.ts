import { SECOND } from '@bad-ips/core/text/duration';
import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';

/** The client may choose both `ruser` and `user`, so a line with a second ` rhost=` blames nobody. */
export const PAM_FIELDS =
  /logname=\S* uid=\d+ euid=\d+ tty=\S* ruser=[^ ]*( (?!rhost=)[^ ]*)* rhost=<IP>( +user=(?!.* rhost=)<USER>| *| \[preauth\])$/;
export const PAM_FAILURE = re`pam_(?<way>\w{1,32})\([\w.-]+:auth\): authentication failure; ${PAM_FIELDS}`;

/** Any program's PAM failures, unless a detector of its own counts them. */
export const pam: Detector = {
  service: 'pam',
  traits: ['portless'],
  programs: [],
  tags: ['login', 'xrdp-sesman', 'cockpit-session', 'saslauthd'],
  units: [],
  files: [],
  privileged: true,
  rules: [
    {
      name: 'module-of-other',
      kind: 'failure',
      weight: 0,
      patterns: [re`pam_\w+\((sshd|dovecot|webmin|proxmox-ve-auth):auth\): authentication failure; ${PAM_FIELDS}`],
    },
    {
      name: 'failure',
      kind: 'failure',
      // Each module of a stack reports the same password.
      fallBack: { most: 2, within: 2 * SECOND },
      patterns: [PAM_FAILURE],
    },
    {
      name: 'failure',
      kind: 'failure',
      patterns: [re`(\(pam_unix\) )?authentication failure; ${PAM_FIELDS}`],
    },
    {
      name: 'login',
      kind: 'success',
      patterns: [re`pam_\w+\([\w.-]+:auth\): authentication success; ${PAM_FIELDS}`],
    },
    { name: 'local', kind: 'context', patterns: [/pam_\w+\([\w.-]+:\w+\): /] },
  ],
};
