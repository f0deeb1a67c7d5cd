import { join } from 'node:path';
import { ROOT, until } from './processes.js';

/** Lays the unpacked package over /usr, and gives the host an /etc and /var of its own to set it up in. */
const unpack = (name, user) => `umask 022; package=${join(ROOT, '.tools', name)}
  cp -a /etc /run/etc; rm -rf /run/etc/postfix /run/etc/exim4; cp -a $package/etc/. /run/etc; mount --bind /run/etc /etc
  mount -t overlay overlay -o lowerdir=$package/usr:/usr /usr
  for folder in lib log mail spool; do mount -t tmpfs -o mode=755 none /var/$folder; done
  cp -a $package/var/. /var; chgrp mail /var/mail; chmod 2775 /var/mail
  id ${user} || useradd --system --user-group ${user}
  useradd --home-dir /var/mail operator1; echo 'root: operator1' > /etc/aliases
  echo "127.0.0.1 localhost $(uname -n)" > /etc/hosts; echo 'nameserver 127.0.0.1' > /etc/resolv.conf
  uname -n > /etc/mailname`;

/** What each package's own scripts do on Debian. */
const SERVERS = {
  postfix: {
    setUp: `${unpack('postfix', 'postfix')}
      groupadd -f postdrop
      install -g postdrop -m 2555 /usr/sbin/postdrop /run/postdrop; mount --bind /run/postdrop /usr/sbin/postdrop
      openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=snakeoil \\
        -keyout /etc/ssl/private/ssl-cert-snakeoil.key -out /etc/ssl/certs/ssl-cert-snakeoil.pem
      cd /usr/share/postfix
      cat main.cf.debian main.cf.tls > /etc/postfix/main.cf; cp master.cf.dist /etc/postfix/master.cf
      touch /etc/postfix/dynamicmaps.cf; chown postfix /var/lib/postfix
      postconf -e inet_protocols=ipv4 alias_maps=hash:/etc/aliases "myhostname=$(uname -n)"
      postconf -F '*/*/chroot=n'; postalias /etc/aliases; postfix post-install create-missing`,
    daemon: ['/usr/lib/postfix/sbin/master'],
  },
  exim: {
    setUp: `${unpack('exim', 'Debian-exim')}
      install -d -o Debian-exim -g Debian-exim /var/spool/exim4 /var/log/exim4
      printf "dc_eximconfig_configtype=local\\ndc_local_interfaces=127.0.0.1\\n" > /etc/exim4/update-exim4.conf.conf
      echo dc_other_hostnames=$(uname -n) >> /etc/exim4/update-exim4.conf.conf
      update-exim4.conf`,
    daemon: ['/usr/sbin/exim4', '-bdf'],
  },
};

/** The real Postfix or Exim on a host from `makeHost`. Root's mail goes to the box that `inbox` reads. */
export async function installMailServer(host, name) {
  await host.sh(SERVERS[name].setUp);
  return {
    inbox: () => host.sh('cat /var/mail/operator1 || true'),
    async start() {
      host.start(SERVERS[name].daemon);
      await until(`${name} to listen`, () => host.sh('ss -Hltn sport = 25'));
    },
  };
}
