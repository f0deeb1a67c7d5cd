import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { ADDRESS, ONE_FROM } from './pieces.ts';

export const nextcloud: Detector = {
  service: 'nextcloud',
  ports: { tcp: [80, 443] },
  traits: ['web', 'retries'],
  programs: ['nextcloud', 'Nextcloud'],
  executables: ['php', 'apache2', 'httpd'],
  units: [],
  images: ['nextcloud', 'aio-nextcloud'],
  files: [
    '/var/www/nextcloud/data/nextcloud.log',
    '/var/www/html/nextcloud/data/nextcloud.log',
    '/var/log/nextcloud/*.log',
    '/var/snap/nextcloud/current/logs/nextcloud.log',
  ],
  signature: /\{"reqId":"/,
  timeField: 'time',
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      patterns: [/\{[\w ]+\} Login failed: '?(?<user>.*?)'? \(Remote IP: '?<IP>'?\)$/],
      fields: [{ message: /(Login|Two-factor challenge) failed: '?(?<user>.*?)'? \(Remote IP: /, remoteAddr: ADDRESS }],
    },
    {
      // An old bookmark or a monitor that asks by address causes this too.
      name: 'wrong-host',
      kind: 'probe',
      weight: 0,
      fields: [{ message: /Trusted domain error\./, remoteAddr: ADDRESS }],
    },
    { name: 'login', kind: 'success', fields: [{ message: /Login successful: "<USER>"$/, remoteAddr: ADDRESS }] },
  ],
};

const JELLYFIN = /(\[[\d:]{8}\] )?\[[A-Z]{3}\] (\[\d+\] )?(Jellyfin|Emby|MediaBrowser)\.[\w.]+: /;

export const jellyfin: Detector = {
  service: 'jellyfin',
  ports: { tcp: [8096, 8920] },
  traits: ['web', 'retries'],
  programs: ['jellyfin'],
  units: ['jellyfin'],
  images: ['jellyfin'],
  files: ['/var/log/jellyfin/*.log'],
  signature: JELLYFIN,
  prefix: JELLYFIN,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      patterns: [/Authentication request for "?(?<user>.*?)"? has been denied \(IP: "?<IP>"?\)\.$/],
    },
  ],
};

const HOME_ASSISTANT = /[A-Z]{4,8} \([\w -]+\) \[homeassistant\.[\w.]+\] /;

export const homeAssistant: Detector = {
  service: 'home-assistant',
  ports: { tcp: [8123] },
  // Any request to its API without a good token is logged as a failure.
  traits: ['web', 'retries', 'inducible'],
  programs: ['hass', 'homeassistant', 'home-assistant'],
  units: ['home-assistant', 'homeassistant'],
  images: ['home-assistant', 'homeassistant'],
  files: ['/usr/share/hassio/homeassistant/home-assistant.log', '/var/lib/hass/home-assistant.log'],
  signature: HOME_ASSISTANT,
  prefix: HOME_ASSISTANT,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      patterns: [/Login attempt or request with invalid authentication from \S+ \(<IP>\)/],
    },
  ],
};

const IMMICH = /\[Nest\] \d+ +- (?<stamp>[\d/.-]+,? [\d:]+(\s[AP]M)?) +[A-Z]+ \[(\w+:)?AuthService(~[\w-]+)?\] /;
const IMMICH_FAILURE = /Failed login attempt for user <USER> from ip address <IP>$/;

export const immich: Detector = {
  service: 'immich',
  ports: { tcp: [2283] },
  traits: ['web'],
  programs: ['immich', 'immich_server'],
  units: ['immich', 'immich-server'],
  images: ['immich-server', 'immich'],
  files: [],
  signature: re`${IMMICH}|\{"level":"\w+","pid":\d+,(?=.*"context":"(\w+:)?AuthService)`,
  prefix: IMMICH,
  readStamp: (stamp) => Date.parse(stamp.replace(/\s/g, ' ')),
  timeField: 'timestamp',
  rules: [{ name: 'failed-auth', kind: 'failure', patterns: [IMMICH_FAILURE], fields: [{ message: IMMICH_FAILURE }] }],
};

const PAPERLESS = /\[[A-Z]+\] \[paperless\.[\w.]+\] /;

export const paperless: Detector = {
  service: 'paperless-ngx',
  ports: { tcp: [8000] },
  traits: ['web'],
  programs: ['paperless'],
  units: ['paperless-webserver', 'paperless-web', 'paperless'],
  images: ['paperless-ngx'],
  files: ['/opt/paperless/data/log/paperless.log'],
  signature: PAPERLESS,
  prefix: PAPERLESS,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      patterns: [/Login failed for user `<USER>` from (private )?IP `<IP>(?<!\.)(`\.|\.`)$/],
    },
  ],
};

/** Roundcube adds the headers of proxies, as the client sent them. */
const CLIENT = /<IP>(?<!\.)( ?\((X-Real-IP: [^,)]*,? ?)?(X-Forwarded-For: (?<hops>[^)]*))?\))?/;

export const roundcube: Detector = {
  service: 'roundcube',
  ports: { tcp: [80, 443] },
  traits: ['web'],
  programs: ['roundcube'],
  executables: ['php', 'apache2', 'httpd'],
  units: [],
  images: ['roundcubemail'],
  files: ['/var/log/roundcube/*.log', '/var/log/roundcubemail/*.log'],
  signature:
    /((errors|userlogins): )?(<\w+> (IMAP Error|Failed login|Successful login)|IMAP Error: |FAILED login for |Failed login for (?=.* in session ))/,
  prefix: /((errors|userlogins): )?(<\w+> )?/,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'check',
      patterns: [
        re`IMAP Error: Login failed for${ONE_FROM} (?<user>.*?)( against \S+)? from ${CLIENT}($|\. (AUTHENTICATE [\w-]+|LOGIN): (?!(\w+ NO )?(\[UNAVAILABLE|Temporary)))`,
      ],
    },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      patterns: [
        re`Failed login for${ONE_FROM} <USER> from ${CLIENT} in session \S+( \(error: [04]\))?$`,
        re`FAILED login for${ONE_FROM} <USER> from ${CLIENT}$`,
      ],
    },
    {
      name: 'login',
      kind: 'success',
      patterns: [re`Successful login for${ONE_FROM} <USER> \(ID: \d+\) from ${CLIENT} in session \S+$`],
    },
  ],
};
