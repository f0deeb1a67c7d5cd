const PEOPLE = [
  'alice',
  'bruno',
  'chitra',
  'dmitri',
  'elena',
  'farid',
  'greta',
  'hiro',
  'imani',
  'jonas',
  'karin',
  'luis',
];
const INVENTED = [
  'minecraft',
  'steam',
  'zabbix',
  'odoo',
  'kafka',
  'student',
  'teamspeak',
  'vagrant',
  'solr',
  'redmine',
];
export const SITE = 'https://example.org';
const BROWSER = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';
const START = Date.UTC(2026, 2, 2);

/** Writes one address's log lines. Times are in seconds; a pair is a range to draw from. */
export class Story {
  lines = [];
  host = 0;
  #state;
  #port = 30_000;
  #others = 0;

  constructor(ip, seed) {
    this.ip = ip;
    this.#state = Math.imul(seed + 1, 2_654_435_761) >>> 0;
    this.at = START + this.whole([0, 7 * 86_400]) * 1000;
    const first = this.whole([0, PEOPLE.length - 1]);
    this.people = [...PEOPLE.slice(first), ...PEOPLE.slice(0, first)];
    this.me = this.people[0];
    this.invented = INVENTED;
  }

  draw(range) {
    if (!Array.isArray(range)) return range;
    this.#state = (Math.imul(this.#state, 1_664_525) + 1_013_904_223) >>> 0;
    return range[0] + (this.#state / 2 ** 32) * (range[1] - range[0]);
  }

  whole([least, most]) {
    return Math.floor(this.draw([least, most + 1]));
  }

  wait(seconds) {
    this.at += Math.round(this.draw(seconds) * 1000);
    return this;
  }

  repeat(times, gap, step) {
    const count = Array.isArray(times) ? this.whole(times) : times;
    for (let index = 0; index < count; index++) {
      step(index);
      this.wait(gap);
    }
    return this;
  }

  on(host) {
    this.host = host;
    return this;
  }

  /** Tells the same of many other addresses, from three networks. */
  others(count, gap, step) {
    const { ip } = this;
    this.repeat(count, gap, (index) => {
      this.ip = `${['198.19.0', '198.51.100', '203.0.113'][index % 3]}.${++this.#others}`;
      step(index);
    });
    this.ip = ip;
    return this;
  }

  #write(source, text) {
    this.lines.push({ ip: this.ip, at: this.at, host: this.host, source, text });
    return this;
  }

  #syslog(program, message) {
    const text = `${new Date(this.at).toISOString()} host${this.host} ${program}[${++this.#port}]: ${message}`;
    return this.#write('/var/log/syslog', text.replace('PORT', this.#port));
  }

  ssh(user) {
    return this.#syslog('sshd', `Failed password for ${user} from ${this.ip} port PORT ssh2`);
  }

  sshUnknown(user) {
    return this.ssh(`invalid user ${user}`);
  }

  sshLogin(user) {
    return this.#syslog('sshd', `Accepted password for ${user} from ${this.ip} port PORT ssh2`);
  }

  sshKeyRefused(user) {
    return this.#syslog('sshd', `Connection closed by authenticating user ${user} ${this.ip} port PORT [preauth]`);
  }

  mysql(user) {
    return this.#syslog('mariadbd', `[Warning] Access denied for user '${user}'@'${this.ip}' (using password: YES)`);
  }

  ftp(user) {
    return this.#syslog('vsftpd', `[${user}] FAIL LOGIN: Client "${this.ip}"`);
  }

  sshGarbage() {
    return this.#syslog('sshd', `banner exchange: Connection from ${this.ip} port PORT: invalid format`);
  }

  #session(user) {
    return `user=<${user}@example.org>, method=PLAIN, rip=${this.ip}, lip=192.0.2.1`;
  }

  imap(user) {
    const session = `${this.#session(user)}, TLS, session=<s${this.#port}>`;
    return this.#syslog('dovecot', `imap-login: Disconnected (auth failed, 1 attempts in 2 secs): ${session}`);
  }

  imapLogin(user) {
    return this.#syslog('dovecot', `imap-login: Login: ${this.#session(user)}, mpid=9, TLS, session=<s${this.#port}>`);
  }

  smtp(user) {
    const name = user ? `, sasl_username=${user}@example.org` : '';
    const failure = `SASL LOGIN authentication failed: authentication failure${name}`;
    return this.#syslog('postfix/smtpd', `warning: unknown[${this.ip}]: ${failure}`);
  }

  unknownRecipient(name) {
    const refusal = `550 5.1.1 <${name}@example.org>: Recipient address rejected: User unknown in local recipient table`;
    return this.#syslog('postfix/smtpd', `NOQUEUE: reject: RCPT from mx.example.net[${this.ip}]: ${refusal}`);
  }

  mailAccepted() {
    return this.#syslog('postfix/smtpd', `4F2A91C0D3: client=mx.example.net[${this.ip}]`);
  }

  /** A request by a browser, which came from the page `referrer`. */
  visit(path, status, referrer = '-', method = 'GET') {
    return this.web(path, status, method, '-', `"${referrer}" "${BROWSER}"`);
  }

  read() {
    this.visit('/news/', 200);
    for (const asset of ['site.css', 'site.js', 'logo.png', 'photo.jpg'])
      this.visit(`/assets/${asset}`, 200, `${SITE}/news/`);
    return this;
  }

  webAuth(user) {
    return this.web('/dav/', 401, 'GET', user);
  }

  web(path, status = 404, method = 'GET', user = '-', headers = '"-" "Mozilla/5.0"') {
    const [, day, month, year, time] = new Date(this.at).toUTCString().split(' ');
    const line = `${this.ip} - ${user} [${day}/${month}/${year}:${time} +0000] "${method} ${path} HTTP/1.1" ${status} 153 ${headers}`;
    return this.#write('/var/log/nginx/access.log', line);
  }
}
