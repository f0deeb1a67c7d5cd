import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { PAM_FAILURE } from '../services/pam.ts';
import { ADDRESS } from './pieces.ts';

export const proxmox: Detector = {
  service: 'proxmox',
  ports: { tcp: [8006, 8007] },
  programs: ['pvedaemon', 'pmgdaemon', 'proxmox-backup-api', 'proxmox-backup-proxy'],
  executables: ['perl'],
  units: ['pvedaemon', 'pmgdaemon', 'proxmox-backup', 'proxmox-backup-proxy'],
  files: ['/var/log/proxmox-backup/api/auth.log'],
  signature: /authentication failure; rhost=/,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      patterns: [/authentication failure; rhost=\[?<IP>(\]:\d+)? user=(?<user>.*?) msg=(?<unknown>no such user)?/],
    },
  ],
};

const WEBMIN_LOG = /(?<stamp>\d{10}\.\d+)\.\d+ \[[^\]]{1,30}\] /;

export const webmin: Detector = {
  service: 'webmin',
  ports: { tcp: [10000, 20000], heldBy: ['miniserv.pl'] },
  programs: ['webmin', 'usermin'],
  executables: ['perl', 'miniserv.pl'],
  units: ['webmin', 'usermin'],
  images: ['webmin'],
  files: ['/var/webmin/webmin.log'],
  signature: re`${WEBMIN_LOG}|(Invalid|Non-existent|Successful) login as `,
  prefix: WEBMIN_LOG,
  readStamp: (stamp) => Number.parseInt(stamp, 10) * 1000,
  rules: [
    { name: 'failed-auth', kind: 'failure', stage: 'pam', patterns: [PAM_FAILURE] },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      patterns: [/(Invalid|(?<unknown>Non-existent)) login as <USER> from <IP>$/],
    },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'summary',
      patterns: [/<USER> - <IP> global miniserv\.pl "failed" "[^"]*" "\w+"$/],
    },
    {
      name: 'login',
      kind: 'success',
      patterns: [
        /Successful login as (?<user>\S*) from <IP>$/,
        /(?<user>\S+) \S+ <IP> global miniserv\.pl "login" "-" "-"$/,
      ],
    },
  ],
};

export const grafana: Detector = {
  service: 'grafana',
  ports: { tcp: [3000] },
  traits: ['web'],
  programs: ['grafana'],
  units: ['grafana-server', 'grafana'],
  images: ['grafana', 'grafana-oss', 'grafana-enterprise'],
  files: ['/var/log/grafana/grafana.log'],
  signature:
    /logger=[\w.-]+ |t=\S+ lvl=\w+ |\{"(User|duration|error|level)":(?=.*"logger":"(context|http\.server)",)(?=.*,"t":"\d)/,
  timeField: 't',
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'check',
      fields: [
        { msg: /Invalid username or password$/, error: /(?<unknown>[Uu]ser not found)?/, remote_addr: /\[?<IP>\]?$/ },
        { error: /\[password-auth\.failed\](?<unknown>.*user not found)?/, remote_addr: ADDRESS },
      ],
    },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      fields: [
        { errorMessageID: /password-auth\.failed$/, error: /(?<unknown>.*user not found)?/, remote_addr: ADDRESS },
      ],
    },
  ],
};

/** X-Forwarded-For, if there was one, and then the peer. */
const GUACAMOLE_CLIENT = /(\[(?<hops>[\da-fA-F:., ]*), )?<IP>(?<!\.)\]?/;
const GUACAMOLE =
  /([\d:.]{12} )?\[[\w.-]+\] [A-Z]{4,5} +o\.[ag]\.g\.[\w.]+ - |WARNING: (?=Authentication attempt from )/;

export const guacamole: Detector = {
  service: 'guacamole',
  ports: { tcp: [8080] },
  traits: ['web'],
  programs: ['guacamole', 'tomcat', 'tomcat9', 'tomcat10'],
  units: ['guacamole'],
  images: ['guacamole'],
  files: [],
  signature: GUACAMOLE,
  prefix: GUACAMOLE,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      patterns: [re`Authentication attempt from ${GUACAMOLE_CLIENT} for user "<USER>" failed[.:]`],
    },
    {
      name: 'login',
      kind: 'success',
      patterns: [
        re`User "(?<user>[^"]*)" (\(authenticated by "[^"]*"\) )?successfully authenticated from ${GUACAMOLE_CLIENT}\.$`,
      ],
    },
  ],
};

const UPTIME_KUMA = /\[AUTH\] [A-Z]+: /;
/** Behind a proxy, it logs all of X-Forwarded-For. */
const KUMA_CLIENT = /IP=((?<hops>[\da-fA-F:., ]*), ?)?<IP>$/;

export const uptimeKuma: Detector = {
  service: 'uptime-kuma',
  ports: { tcp: [3001] },
  traits: ['web'],
  programs: ['uptime-kuma'],
  units: ['uptime-kuma'],
  images: ['uptime-kuma'],
  files: [],
  signature: UPTIME_KUMA,
  prefix: UPTIME_KUMA,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      patterns: [re`(Incorrect username or password|Invalid token provided) for user <USER>\. ${KUMA_CLIENT}`],
    },
    { name: 'login', kind: 'success', patterns: [re`Successfully logged in user <USER>\. ${KUMA_CLIENT}`] },
  ],
};
