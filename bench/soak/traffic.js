import { DAY } from '@bad-ips/core/text/duration';
import { honest, hostile } from '../evaluation/stories.js';
import { SITE, Story } from '../evaluation/story.js';
import { random } from '../random.js';

const pick = (list) => list[random(list.length)];
const word = () => random(36 ** 5).toString(36);
const group = () => (1 + random(0xffff)).toString(16);
/** Spread over real networks, so that the routing tables know them. The fleet has no route out, and is offline. */
const subnet = () => `${pick([11, 128]) + random(40)}.${random(256)}.${random(256)}`;
const inside = (network) => `${network}.${1 + random(254)}`;

/** Nearly always new, since a leak that is keyed by the address would level off in a fixed population. */
export function someAddress() {
  return random(6) === 0 ? `2001:db8:${group()}:${group()}::${group()}` : inside(subnet());
}

class Visit extends Story {
  /** A campaign has new addresses each time. */
  others(count, gap, step, address = someAddress) {
    const { ip } = this;
    this.repeat(count, gap, (index) => {
      this.ip = address();
      step(index);
    });
    this.ip = ip;
    return this;
  }

  crawl(agent) {
    return this.web(`/archive/${word()}?page=${random(50)}`, 200, 'GET', '-', `"-" "${agent}"`);
  }
}

const attacks = Object.values(hostile);
const mishaps = Object.values(honest);
const offenders = Array.from({ length: 200 }, someAddress);
const staff = Array.from({ length: 40 }, someAddress);

/** How many of each come in a day, to the whole fleet, and what one does. */
const CAST = [
  [400, (s) => pick(attacks)(s)],
  [40, (s) => pick(attacks)(Object.assign(s, { ip: pick(offenders) }))],
  [30, (s) => pick(mishaps)(s)],
  [
    120,
    (s) =>
      Object.assign(s, { ip: pick(staff) })
        .sshLogin(s.me)
        .wait(60)
        .imapLogin(s.me),
  ],
  [600, (s) => s.read().repeat([0, 4], [10, 200], () => s.visit(`/news/${word()}`, 200, `${SITE}/news/`))],
  [
    20,
    (s) => {
      const name = `${word()}bot`;
      s.repeat([20, 200], [0.2, 20], () => s.crawl(`${name}/1.0 (+https://${name}.example.net/)`));
    },
  ],
  [10, (s) => s.repeat([2, 20], [1, 20], () => s.crawl('Googlebot/2.1 (+http://www.google.com/bot.html)'))],
  [
    4,
    (s) => {
      const network = subnet();
      const probe = () => s.repeat([5, 12], [0.2, 2], () => s.web(`/${word()}.php`));
      s.others([20, 40], [1, 60], probe, () => inside(network));
    },
  ],
];

/** Seeded log lines, `{at, host, source, text}`, at a steady rate. */
export class Traffic {
  #waiting = [];
  #pid = 0;

  constructor(start) {
    this.until = start;
  }

  /** The lines since the last call, in order. */
  upTo(time) {
    const span = time - this.until;
    for (const [daily, tell] of CAST) {
      for (let left = (daily * span) / DAY - random(1000) / 1000; left > 0; left--) {
        const story = new Visit(someAddress(), random(2 ** 30));
        story.at = this.until + random(span);
        story.invented = story.invented.map((name) => (random(2) ? name : word()));
        tell(story.on(random(10)));
        this.#waiting.push(...story.lines);
      }
    }
    this.until = time;
    const due = this.#waiting.filter(({ at }) => at <= time).sort((a, b) => a.at - b.at);
    this.#waiting = this.#waiting.filter(({ at }) => at > time);
    // Each story counts its processes from the same number.
    return due.map((line) => ({ ...line, text: line.text.replace(/\[\d+\]:/, `[${++this.#pid}]:`) }));
  }
}
