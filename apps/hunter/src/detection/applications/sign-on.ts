import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { ADDRESS, NAME, QUOTED } from './pieces.ts';

export const authelia: Detector = {
  service: 'authelia',
  ports: { tcp: [9091] },
  traits: ['web'],
  programs: ['authelia'],
  units: ['authelia'],
  images: ['authelia'],
  files: ['/var/log/authelia/*.log'],
  signature: re`time="[^"]*" level=\w+ msg=(?=.* remote_ip=)|\{("error":${QUOTED},)?"level":"\w+","method":"\w+","msg":`,
  timeField: 'time',
  rules: [
    { name: 'auth-unavailable', kind: 'context', fields: [{ error: /.*(dial tcp|i\/o timeout)/ }] },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'lookup',
      unknownUser: true,
      fields: [
        {
          msg: /Error occurred getting details for user with username input '<USER>' which usually/,
          remote_ip: ADDRESS,
        },
      ],
    },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      fields: [
        {
          msg: /Unsuccessful \w+ authentication attempt by user '(?<user>.*?)'($|(?<unknown>: user not found)|:(?!.*dial tcp)| and )/,
          remote_ip: ADDRESS,
        },
      ],
    },
    {
      name: 'login',
      kind: 'success',
      fields: [{ msg: /Successful \w+ authentication attempt made by user '<USER>'$/, remote_ip: ADDRESS }],
    },
  ],
};

export const authentik: Detector = {
  service: 'authentik',
  ports: { tcp: [9000, 9443] },
  traits: ['web'],
  programs: ['authentik'],
  units: ['authentik', 'authentik-server'],
  images: ['goauthentik/server', 'authentik/server', 'authentik'],
  files: [],
  signature: /\{"(action|auth_via|domain_url|event)": ?"(?=.*"logger": ?"authentik)/,
  timeField: 'timestamp',
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'lookup',
      unknownUser: true,
      fields: [{ action: /invalid_identifier$/, client_ip: ADDRESS, identifier: NAME }],
    },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      fields: [
        { action: /login_failed$/, client_ip: ADDRESS, 'context.username': /(?<user>.+)/ },
        { action: /login_failed$/, client_ip: ADDRESS, 'user.username': NAME },
      ],
    },
    { name: 'login', kind: 'success', fields: [{ action: /login$/, client_ip: ADDRESS, 'user.username': NAME }] },
  ],
};

const REFUSED = /((?<unknown>user_not_found)|invalid_(user|client)_credentials|user_(temporarily_)?disabled)/;
const QUOTED_CLIENT = re`(\w+=${QUOTED}, )*?ipAddress="<IP>"`;
const QUOTED_NAME = /(.*?, username="(?<user>[^"]*)")?/;
/** Before version 24 no value is quoted, and the client chooses some on both sides of the address. */
const BARE_CLIENT = /(?!.*?ipAddress=.*ipAddress=).*?, ipAddress=<IP>/;
const BARE_NAME = /(.*?, username=(?<user>[^,]*))?/;
const FAILURES = [
  re`type="(CLIENT_)?LOGIN_ERROR", ${QUOTED_CLIENT}, error="${REFUSED}"${QUOTED_NAME}`,
  re`type=(CLIENT_)?LOGIN_ERROR, ${BARE_CLIENT}, error=${REFUSED}${BARE_NAME}`,
];
const LOGINS = [re`type="LOGIN", ${QUOTED_CLIENT}${QUOTED_NAME}`, re`type=LOGIN, ${BARE_CLIENT}(?=,|$)${BARE_NAME}`];
const EVENT = /([\d:,]{12} )?[A-Z]{4,5} +\[org\.key(cloak)?\.events\] \([^)]*\) /;
const inJson = (message: RegExp) => ({ loggerName: /org\.keycloak\.events$/, message });

export const keycloak: Detector = {
  service: 'keycloak',
  ports: { tcp: [8080, 8443] },
  traits: ['web'],
  programs: ['keycloak', 'kc.sh'],
  units: ['keycloak'],
  images: ['keycloak'],
  files: ['/opt/keycloak/data/log/keycloak.log', '/var/log/keycloak/*.log'],
  signature: re`${EVENT}|\{"timestamp":"(?=.*"loggerName":"org\.keycloak\.)`,
  prefix: EVENT,
  timeField: 'timestamp',
  rules: [
    { name: 'failed-auth', kind: 'failure', patterns: FAILURES, fields: FAILURES.map(inJson) },
    { name: 'login', kind: 'success', patterns: LOGINS, fields: LOGINS.map(inJson) },
  ],
};

const VAULTWARDEN = /(\[(?<stamp>\d[^\]]{18,32})\])?\[(vaultwarden|bitwarden_rs)::[\w:]+\]\[[A-Z]+\] /;

export const vaultwarden: Detector = {
  service: 'vaultwarden',
  ports: { tcp: [8000] },
  traits: ['web'],
  programs: ['vaultwarden'],
  units: ['vaultwarden'],
  images: ['vaultwarden/server', 'vaultwarden', 'bitwardenrs/server'],
  files: ['/var/log/vaultwarden.log', '/var/log/vaultwarden/*.log'],
  signature: VAULTWARDEN,
  prefix: VAULTWARDEN,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      patterns: [
        /Username or (password|access code) is incorrect\. Try again\. IP: <IP>\. Username: <USER>\.$/,
        /Incorrect client_secret\. IP: <IP>\. /,
        /(Invalid admin token\.|Invalid TOTP code! Server time: [\d :-]+ UTC|Token is invalid!) IP: <IP>$/,
      ],
    },
    {
      name: 'login',
      kind: 'success',
      patterns: [/User (?<user>\S*) logged in successfully( via API key)?\. IP: <IP>$/],
    },
  ],
};
