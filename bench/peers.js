// The blockers that bad_ips is compared with, as Debian ships them. bench/peers.sh fetches them.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, until } from '../test/support/processes.js';

function fetched(path) {
  if (!existsSync(path)) throw new Error(`${path} is missing; run bench/peers.sh first`);
  return path;
}

export const sshgParser = () => fetched(join(ROOT, '.tools/sshguard/usr/libexec/sshguard/sshg-parser'));
export const fail2banRegex = (file, filter) => [fetched('/usr/bin/fail2ban-regex'), file, filter];

/** The stock sshd jail, with inotify and nftables. */
async function startFail2ban(host, logFile) {
  const jail = `[DEFAULT]\nignoreself = false\nusedns = no
[sshd]\nenabled = true\nbackend = pyinotify\nlogpath = ${logFile}\nbanaction = nftables[type=allports, blocktype=drop]`;
  await host.sh(`cp -a /etc/fail2ban /run/f2b; rm -f /run/f2b/jail.d/*; mkdir /run/fail2ban
    printf '%s\\n' '${jail}' > /run/f2b/jail.local
    printf '[DEFAULT]\\ndbfile = /run/f2b/db\\nlogtarget = STDERR\\n' > /run/f2b/fail2ban.local`);
  const server = host.start([fetched('/usr/bin/fail2ban-server'), '-c', '/run/f2b', '-f', 'start']);
  await server.waitFor(/Jail 'sshd' started/);
  return [server];
}

/** The stock ssh parsers and scenario, and the firewall bouncer at its default of a pull every ten seconds. */
async function startCrowdSec(host, logFile) {
  const unpacked = fetched(join(ROOT, '.tools/crowdsec'));
  const dir = `${logFile}.crowdsec`;
  mkdirSync(dir);
  // JSON is also YAML.
  const save = (name, settings) => {
    writeFileSync(join(dir, name), JSON.stringify(settings));
    return join(dir, name);
  };
  const config = save('config.yaml', {
    common: { log_media: 'stdout', log_level: 'info' },
    config_paths: {
      config_dir: dir,
      data_dir: dir,
      simulation_path: `${dir}/simulation.yaml`,
      hub_dir: `${dir}/hub`,
      index_path: `${dir}/hub/.index.json`,
    },
    crowdsec_service: { acquisition_path: save('acquis.yaml', { filename: logFile, labels: { type: 'syslog' } }) },
    cscli: { output: 'raw' },
    db_config: { type: 'sqlite', db_path: `${dir}/crowdsec.db` },
    api: {
      client: { credentials_path: `${dir}/credentials.yaml` },
      server: { listen_uri: '127.0.0.1:8080', profiles_path: `${dir}/profiles.yaml` },
    },
  });
  const cscli = `${unpacked}/usr/bin/cscli -c ${config}`;
  const key = await host.sh(`cd ${unpacked}/etc/crowdsec; cp -r patterns profiles.yaml simulation.yaml ${dir}
    cp -r ${unpacked}/usr/share/crowdsec/hub ${dir}; touch ${dir}/credentials.yaml
    for part in parsers/s00-raw/syslog-logs parsers/s01-parse/sshd-logs scenarios/ssh-bf; do
      mkdir -p ${dir}/\${part%/*}; ln -s ${dir}/hub/\${part%/*}/crowdsecurity/\${part##*/}.yaml ${dir}/\${part%/*}
    done
    ${cscli} machines add --auto >&2; ${cscli} bouncers add firewall`);
  const agent = host.start([`${unpacked}/usr/bin/crowdsec`, '-c', config]);
  await agent.waitFor(/Starting processing data/);
  const bouncerConfig = save('bouncer.yaml', {
    mode: 'nftables',
    pid_dir: '/run',
    update_frequency: '10s',
    log_mode: 'stdout',
    api_url: 'http://127.0.0.1:8080/',
    api_key: key.trim(),
  });
  const bouncer = host.start([`${unpacked}/usr/bin/crowdsec-firewall-bouncer`, '-c', bouncerConfig]);
  await until("CrowdSec's bouncer", async () => (await host.sh('nft list ruleset')).includes('drop'));
  return [agent, bouncer];
}

/** Each starts on a host, follows an sshd log, and gives its processes. `period` is how often it looks for work. */
export const PEERS = {
  fail2ban: { start: startFail2ban, period: 1000 },
  crowdsec: { start: startCrowdSec, period: 10_000 },
};
