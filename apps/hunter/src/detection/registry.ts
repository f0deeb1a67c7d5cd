import type { Config } from '@bad-ips/core/config/schema';
import { grafana, guacamole, proxmox, uptimeKuma, webmin } from './applications/consoles.ts';
import { asterisk, dropbear, lighttpd, mongodb, openldap } from './applications/daemons.ts';
import { gitea, gitlab } from './applications/forges.ts';
import { homeAssistant, immich, jellyfin, nextcloud, paperless, roundcube } from './applications/self-hosted.ts';
import { authelia, authentik, keycloak, vaultwarden } from './applications/sign-on.ts';
import type { Detector } from './detector.ts';
import { apache } from './services/apache.ts';
import { bind } from './services/bind.ts';
import { caddy } from './services/caddy.ts';
import { dovecot } from './services/dovecot.ts';
import { exim } from './services/exim.ts';
import { haproxy } from './services/haproxy.ts';
import { mysql } from './services/mysql.ts';
import { nfs } from './services/nfs.ts';
import { nginx } from './services/nginx.ts';
import { openvpn } from './services/openvpn.ts';
import { pam } from './services/pam.ts';
import { postfix } from './services/postfix.ts';
import { postgresql } from './services/postgresql.ts';
import { proftpd } from './services/proftpd.ts';
import { pureFtpd } from './services/pure-ftpd.ts';
import { samba } from './services/samba.ts';
import { ssh } from './services/ssh.ts';
import { traefik } from './services/traefik.ts';
import { vsftpd } from './services/vsftpd.ts';
import { web } from './services/web.ts';

const APPLICATIONS = [
  asterisk,
  authelia,
  authentik,
  dropbear,
  gitea,
  gitlab,
  grafana,
  guacamole,
  homeAssistant,
  immich,
  jellyfin,
  keycloak,
  lighttpd,
  mongodb,
  nextcloud,
  openldap,
  paperless,
  proxmox,
  roundcube,
  uptimeKuma,
  vaultwarden,
  webmin,
];

/** A line without a tag goes to the first that recognises it, so `web` stands before the servers that share its format. */
export const DETECTORS: readonly Detector[] = [
  web,
  nginx,
  apache,
  caddy,
  traefik,
  haproxy,
  ssh,
  postfix,
  dovecot,
  exim,
  bind,
  samba,
  nfs,
  vsftpd,
  proftpd,
  pureFtpd,
  openvpn,
  mysql,
  postgresql,
  pam,
  ...APPLICATIONS.map((each): Detector => ({ ...each, application: true })),
];

/** The detectors that no `[detector:NAME]` section replaces. */
export function detectorsFor(config: Config): Detector[] {
  return DETECTORS.filter(({ service }) => !config.detector.has(service));
}
