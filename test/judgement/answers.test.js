import { DAY, HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Story } from '../../bench/evaluation/story.js';
import { ClockedFleet } from '../support/clocked-fleet.js';

const IP = '198.18.0.7';

async function fleetWith(settings) {
  const fleet = await ClockedFleet.open(settings);
  onTestFinished(() => fleet.close());
  const story = new Story(IP, 1);
  const sent = (type) =>
    [...fleet.hunters.values()].flatMap((hunter) => hunter.sent).filter((each) => each.type === type);
  return {
    fleet,
    sent,
    tell: (more) => fleet.play(more(story).lines.splice(0)),
    scopes: (ip = IP) => sent('block').flatMap(({ target, scope }) => (target === ip ? scope : [])),
    onFleet: () => fleet.published.filter(({ kind }) => kind === 'block').map(({ key }) => key),
  };
}

const typos = (s, count = 6) => s.repeat(count, 9, () => s.ssh('ada'));

describe('failures with no sign of an attack', () => {
  test('close one service to a stranger for ten minutes, on that host', async () => {
    const { tell, sent, onFleet } = await fleetWith();
    await tell(typos);
    const [block, ...others] = sent('block');
    expect(block).toMatchObject({ target: IP, service: 'ssh', scope: 'service', until: block.at + 10 * MINUTE });
    expect([others, onFleet()]).toEqual([[], []]);
  });

  test('give a notice for a known address, which stays known for 30 days and across a restart', async () => {
    const { fleet, tell, sent, scopes } = await fleetWith();
    await tell((s) => s.imapLogin('fay'));
    fleet.hunters.get('host0').restart();
    await tell((s) => s.wait(29 * 86_400).repeat(8, 90, () => s.imap('fay')));
    expect(sent('notice').at(-1)).toMatchObject({ target: IP, user: 'fay@example.org', period: 90_000 });
    expect(scopes()).toEqual([]);
    await tell((s) => typos(s.wait(2 * 86_400)));
    expect(scopes()).toEqual(['service']);
  });

  test('are forgiven on every host by a login on one', async () => {
    const { fleet, tell, scopes } = await fleetWith();
    await tell(typos);
    const { serviceBlocks } = fleet.hunters.get('host0').state;
    expect(serviceBlocks.on(IP)).toHaveLength(1);
    await tell((s) => s.on(1).sshLogin('ada'));
    expect(serviceBlocks.on(IP)).toEqual([]);
    await tell((s) => typos(s.on(0), 10));
    expect(scopes()).toEqual(['service']);
  });

  test.each([
    ['[hunter]\nlenient = 0', 5],
    ['[rule:ssh]\nmax_failures = 3', 3],
  ])('close every port, also to a known address, under %j', async (settings, count) => {
    const { tell, scopes } = await fleetWith(settings);
    await tell((s) => typos(s.sshLogin('ada'), count - 1));
    expect(scopes()).toEqual([]);
    await tell((s) => typos(s, 1));
    expect(scopes()).toEqual(['all']);
  });

  test('are not called a probe when one line stands for them all', async () => {
    const { fleet, sent } = await fleetWith();
    const [line] = typos(new Story(IP, 1), 1).lines;
    await fleet.play([{ ...line, text: line.text.replace(/Failed.*/, 'message repeated 5 times: [ $&]') }]);
    expect(sent('block')).toMatchObject([{ reason: 'repeated ssh failures (ssh/failed-password)' }]);
  });

  test('do not count after a restart if they came while the address was blocked', async () => {
    const { fleet, tell, scopes } = await fleetWith('[hunter]\nlenient = 0\nblock_time = 2m');
    await tell((s) => typos(s, 9));
    fleet.hunters.get('host0').restart();
    await tell((s) => typos(s.wait(2 * 60), 4));
    expect(scopes()).toEqual(['all']);
  });

  test('keep their pace when a buffered log delivers them together', async () => {
    const { fleet, scopes } = await fleetWith();
    const lines = typos(new Story(IP, 1)).lines.map(({ text }) => text);
    (await fleet.hunter('host0')).tracker.take({ source: 'auth.log', lines, skipped: 0, position: '0' });
    await fleet.exchange();
    expect(scopes()).toEqual(['service']);
  });
});

describe('a sign of an attack', () => {
  test('closes every port and reaches the fleet, from a known address too', async () => {
    const { tell, scopes, onFleet } = await fleetWith();
    await tell((s) => s.sshLogin('ada').repeat(6, 2, (i) => s.sshUnknown(s.invented[i])));
    expect([scopes(), onFleet()]).toEqual([['all'], [IP]]);
  });

  test('widens a service block', async () => {
    const { tell, scopes } = await fleetWith();
    await tell((s) => typos(s).repeat(5, 2, (i) => s.imap(s.invented[i])));
    expect(scopes()).toEqual(['service', 'all']);
  });

  test('is seen in missing names at any pace, across a restart', async () => {
    const { fleet, tell, scopes } = await fleetWith();
    await tell((s) => s.repeat(4, 40_000, (i) => s.sshUnknown(s.invented[i])));
    expect(scopes()).toEqual([]);
    fleet.hunters.get('host0').restart();
    await tell((s) => s.sshUnknown(s.invented[4]));
    expect(scopes()).toEqual(['all']);
  });

  test("does not undercut the hunter's max_failures", async () => {
    const { tell, scopes } = await fleetWith('[hunter]\nmax_failures = 20');
    await tell((s) => s.repeat(19, 1, () => s.ssh('root')));
    expect(scopes()).toEqual([]);
  });
});

describe('refusals', () => {
  test('close only the service, and only when they are a flood', async () => {
    const { tell, scopes, onFleet } = await fleetWith();
    await tell((s) => s.repeat(12, 6, (i) => s.unknownRecipient(`old${i}`)));
    expect(scopes()).toEqual([]);
    await tell((s) => s.repeat(60, 1, (i) => s.unknownRecipient(`name${i}`)));
    expect([scopes(), onFleet()]).toEqual([['service'], []]);
  });

  test('add up across a restart where the count alone decides', async () => {
    const { fleet, tell, scopes } = await fleetWith('[hunter]\nlenient = 0');
    const refusals = (count) => (s) => s.repeat(count, 6, (i) => s.unknownRecipient(`old${count}${i}`));
    await tell(refusals(3));
    fleet.hunters.get('host0').restart();
    await tell(refusals(2));
    expect(scopes()).toEqual(['all']);
  });

  test('are outweighed by what is accepted', async () => {
    const { tell, scopes } = await fleetWith();
    await tell((s) => s.repeat(100, 6, (i) => s.mailAccepted().unknownRecipient(`name${i}`)));
    expect(scopes()).toEqual([]);
  });
});

describe('a campaign', () => {
  const burst = (s) => s.repeat(4, 2, () => s.smtp());

  test('blocks each of its members once there are eight, the first ones too', async () => {
    const { tell, onFleet } = await fleetWith();
    await tell((s) => burst(s).others(6, 600, () => burst(s)));
    expect(onFleet()).toEqual([]);
    await tell((s) => s.others(1, 0, () => burst(s)));
    expect(onFleet()).toHaveLength(8);
  });

  test('adds up across hosts that each see too little of it', async () => {
    const { tell, sent, onFleet } = await fleetWith();
    await tell((s) => s.others(12, 600, (i) => burst(s.on(i % 4))));
    expect(sent('block')).toEqual([]);
    expect(onFleet()).toHaveLength(12);
  });

  test('gives a single try time to turn into a login', async () => {
    const { fleet, tell, scopes, onFleet } = await fleetWith();
    await tell((s) =>
      s
        .others(10, 60, () => s.ssh('root'))
        .ssh('root')
        .wait(300)
        .sshLogin('ada'),
    );
    await fleet.wait(HOUR);
    expect(scopes()).toEqual([]);
    expect(onFleet()).toHaveLength(10);
  });

  test('leaves out a stranger who mistypes their own account or name', async () => {
    const { fleet, tell, scopes, onFleet } = await fleetWith();
    await tell((s) => s.others(24, 60, (i) => s.sshUnknown(`${s.invented[i % 10]}${i}`)));
    await tell((s) => s.repeat(2, 9, () => s.sshUnknown('adda')).ssh('ada'));
    await fleet.wait(DAY);
    expect(scopes()).toEqual([]);
    expect(onFleet()).toHaveLength(24);
  });

  test('is not what a busy server sees when most of those who fail get in', async () => {
    const { fleet, tell, sent } = await fleetWith();
    await tell((s) =>
      s.others(60, 600, (i) =>
        i % 3 ? s.repeat(3, 9, () => s.smtp()).imapLogin(`user${i}`) : s.repeat(3, 9, () => s.smtp()),
      ),
    );
    await fleet.wait(DAY);
    expect(sent('block')).toEqual([]);
  });

  test("is not a phone that carries an old password through its carrier's addresses", async () => {
    const { fleet, tell, sent } = await fleetWith();
    await tell((s) =>
      s.repeat(30, 3000, (i) => Object.assign(s, { ip: `198.18.${i}.9` }).repeat(3, 2, () => s.imap('fay'))),
    );
    await fleet.wait(DAY);
    expect(sent('block')).toEqual([]);
  });
});
