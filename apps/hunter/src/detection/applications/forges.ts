import type { Detector } from '../detector.ts';
import { re } from '../pattern.ts';
import { ADDRESS, ENDPOINT, NAME, ONE_FROM } from './pieces.ts';

/** Forgejo logs as Gitea does. */
export const gitea: Detector = {
  service: 'gitea',
  ports: { tcp: [3000, 2222] },
  traits: ['web', 'retries'],
  programs: ['gitea', 'forgejo'],
  units: ['gitea', 'forgejo'],
  images: ['gitea', 'forgejo'],
  files: ['/var/lib/gitea/log/gitea.log', '/var/lib/forgejo/log/gitea.log', '/var/log/gitea/gitea.log'],
  signature: /\.*[\w/.-]{0,80}:\d+:[\w.()*]{1,80} \[[TDIWEF]\] /,
  prefix: /(\S{1,170} )?\[[TDIWEF]\] (\[[\da-f-]+\] )?/,
  rules: [
    {
      name: 'failed-auth',
      kind: 'failure',
      patterns: [
        re`Failed authentication attempt for${ONE_FROM} <USER> from ${ENDPOINT}($|: (?<unknown>(user|Email address) does not exist)?)`,
        re`Failed authentication attempt for${ONE_FROM} <USER> from <IP>$`,
      ],
    },
    {
      // Its ssh server logs this for each key that an agent offers.
      name: 'refused',
      kind: 'failure',
      bursts: true,
      patterns: [re`(Failed authentication attempt|invalid credentials) from ${ENDPOINT}$`],
    },
  ],
};

const FAILED = /Failed Login: username=<USER> ip=<IP>$/;
const LOGIN = /Successful Login: username=(?<user>\S*) ip=<IP> method=\S+ admin=\w+$/;
const SIGN_IN = { method: /POST$/, controller: /SessionsController$/, action: /create$/, remote_ip: ADDRESS };

export const gitlab: Detector = {
  service: 'gitlab',
  ports: { tcp: [80, 443] },
  traits: ['web'],
  programs: ['gitlab'],
  units: [],
  images: ['gitlab-ce', 'gitlab-ee', 'gitlab-webservice-ce', 'gitlab-webservice-ee', 'gitlab'],
  files: ['/var/log/gitlab/gitlab-rails/application_json.log', '/var/log/gitlab/gitlab-rails/production_json.log'],
  signature:
    /(Failed|Successful) Login: username=|\{"method":"\w+","path":"[^"]*","format":|\{"severity":"\w+","time":"(?=.*"message":"\w+ Login: )/,
  timeField: 'time',
  rules: [
    { name: 'failed-auth', kind: 'failure', stage: 'check', patterns: [FAILED], fields: [{ message: FAILED }] },
    {
      name: 'failed-auth',
      kind: 'failure',
      stage: 'verdict',
      fields: [
        { ...SIGN_IN, status: /0$/, 'params.1.value.login': NAME },
        // A good code is answered with a redirect.
        { ...SIGN_IN, status: /200$/, 'params.1.value.otp_attempt': /./ },
        { path: /\/users\/auth\/ldap\w*\/callback$/, action: /failure$/, remote_ip: ADDRESS },
      ],
    },
    { name: 'login', kind: 'success', patterns: [LOGIN], fields: [{ message: LOGIN }] },
  ],
};
