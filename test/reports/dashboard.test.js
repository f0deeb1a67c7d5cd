import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { loadConfig } from '@bad-ips/core/config/load';
import { DAY, HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { putFleetBlock } from '../../apps/gatherer/dist/blocks/fleet-blocks.js';
import { openGatherer } from '../../apps/gatherer/dist/gatherer.js';
import { listFile } from '../../apps/gatherer/dist/intel/lists/lists.js';
import { sshFailures, sshLogin, sshTypos, startFleet } from '../support/fleet.js';
import { run, Sandbox } from '../support/processes.js';

const QUIET = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((each) => `--disable-${each}`);
const sandbox = new Sandbox();
const faults = [];
let fleet;
let gatherer;
let page;

const open = (route) => page.goto(`${fleet.gathererUrl}/#/${route}`);
const button = (name) => page.getByRole('button', { name, exact: true });
const see = (text) => page.getByText(text).first().waitFor();
const onHunter = () => fleet.hunters[0].fleetBlocks();

function blockFleet(key, more) {
  const entry = { key, until: Date.now() + 3_600_000, origin: 'review', service: 'ssh', reason: '9 failures' };
  putFleetBlock(gatherer, { ...entry, confidence: 90, flagged: false, ...more });
}

beforeAll(async () => {
  const gathererConfig = '[global]\nnever_block_cidrs = 192.0.2.64/28\n[bad_asn]\ndeny = AS64501';
  fleet = await startFleet(sandbox, { hunters: ['alpha'], gathererConfig });
  gatherer = openGatherer({ config: loadConfig(fleet.gatherer.configFile), log: console });
  sandbox.defer(() => gatherer.close());
  const list = listFile(gatherer.config, 'brianhama');
  mkdirSync(dirname(list), { recursive: true });
  writeFileSync(list, 'ASN,Entity\n64502,"Amazon Example"\n');

  const executablePath = (await run(['sh', '-c', 'command -v chromium'])).stdout.trim();
  const browser = await chromium.launch({ executablePath, args: ['--no-first-run', ...QUIET] });
  sandbox.defer(() => browser.close());
  page = await browser.newPage({ colorScheme: 'light', timezoneId: 'Asia/Kolkata' });
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => request.url().includes(`${fleet.gathererUrl}/`) || faults.push(request.url()));
  await page.goto((await fleet.gatherer.json('dashboard')).url);
});
afterEach(() => expect(faults.splice(0)).toEqual([]));
afterAll(() => sandbox.close());

test('an operator goes from the overview to an address and unblocks it', async () => {
  fleet.hunters[0].log(sshFailures('203.0.113.7', 12, (n) => `invalid user <img/src=x>${n}`));
  await open('overview');
  await page.getByRole('link', { name: '203.0.113.7' }).click();
  await see('to 1 of 1 hunters');
  await see('invalid user <img/src=x>3 from');
  await button('Unblock 203.0.113.7').click();
  await see(/^not blocked$/);
  await expect.poll(onHunter).not.toContain('203.0.113.7');
  await page.getByRole('link', { name: 'Audit' }).click();
  await see('unblock 203.0.113.7');
  await page.getByRole('link', { name: 'Networks' }).click();
  await see('Networks by badness');
});

test('an address inside a blocked prefix shows as blocked, and the search finds a local block', async () => {
  await fleet.gatherer.command('block', '198.19.7.0/24');
  await open('address/198.19.7.9');
  await see(/^blocked, but nothing is dropped$/);
  await see('198.19.7.0/24 would be dropped on every host');
  await button('Unblock 198.19.7.0/24').click();
  await see(/^not blocked$/);
  await fleet.hunters[0].command('block', '198.19.8.1');
  await open('blocks/198.19.8.1');
  await see('only on alpha');
});

test('the overview shows a notice as text, and a service block says which ports it closes', async () => {
  const [alpha] = fleet.hunters;
  alpha.log(
    sshLogin('192.0.2.140', 'gus', 120_000) + sshTypos('192.0.2.140', '<b>fay</b>') + sshTypos('192.0.2.141', 'gus'),
  );
  await open('overview');
  await see('The account <b>fay</b> has failed at ssh on alpha from the known address 192.0.2.140');
  await open('blocks/192.0.2.141');
  await page.getByRole('row', { name: /192.0.2.141 only on alpha ssh only/ }).waitFor();
  await open('address/192.0.2.141');
  await button('Block 192.0.2.141').waitFor();
  await button('Unblock 192.0.2.141').click();
  await see(/^not blocked$/);
});

test('one click confirms, unblocks or allows a flagged block, and the audit trail shows it', async () => {
  const orders = { Confirm: '203.0.113.21', Unblock: '203.0.113.22', Allow: '203.0.113.23' };
  for (const target of Object.values(orders)) blockFleet(target, { confidence: 50, flagged: true });
  await expect.poll(onHunter).toContain(orders.Allow);
  await open('review');
  for (const [name, target] of Object.entries(orders)) await button(`${name} ${target}`).click();
  await see('Nothing waits for you.');
  await expect.poll(() => onHunter().filter((each) => each.startsWith('203.0.113.2'))).toEqual([orders.Confirm]);
  expect(gatherer.entries.get('block', orders.Confirm).until).toBeGreaterThan(Date.now() + 7 * 86_400_000);
  expect(gatherer.allowList().why(orders.Allow)).toMatch(/allow list/);
  await open('audit');
  for (const [name, target] of Object.entries(orders)) await see(`${name.toLowerCase()} ${target}`);
});

test("the allow list takes and gives up entries, but not the gatherer's own", async () => {
  await open('allowed');
  await page.getByLabel('Address, prefix or AS').fill('192.0.2.0/28');
  await page.getByLabel('Reason').fill('office');
  await page.keyboard.press('Enter');
  await page.getByRole('cell', { name: 'office' }).waitFor();
  const own = page.getByRole('row', { name: '192.0.2.64/28' });
  expect([await own.count(), await own.getByRole('button').count()]).toEqual([1, 0]);
  await button('Remove 192.0.2.0/28').click();
  await expect.poll(() => gatherer.entries.get('allow', '192.0.2.0/28')).toBeUndefined();
});

test('the keyboard alone searches, turns pages and opens an address', async () => {
  for (let host = 1; host <= 60; host++) blockFleet(`198.51.100.${host}`);
  const { keyboard } = page;
  const focused = () => page.evaluate(() => document.activeElement.id || document.activeElement.textContent);
  const tabTo = async (text, key) => {
    for (let presses = 0; (await focused()) !== text; presses++) {
      expect(presses).toBeLessThan(70);
      await keyboard.press(key);
    }
    await keyboard.press('Enter');
  };
  await open('hunters');
  await see('only watches');
  await keyboard.press('/');
  await expect.poll(focused).toBe('search');
  await keyboard.type('198.51.');
  await see('60 blocks, page 1 of 2');
  await tabTo('Next', 'Tab');
  await expect.poll(() => page.locator('tbody tr').count()).toBe(10);
  await tabTo('198.51.100.3', 'Shift+Tab');
  await page.getByRole('heading', { name: '198.51.100.3' }).waitFor();
  expect(await page.title()).toBe('198.51.100.3 · bad_ips');
});

test.each([
  [64501, 'malicious', 'rgb(188, 42, 53)'],
  [64502, 'potentially legitimate', 'rgb(156, 87, 0)'],
  [64503, 'unlisted', 'rgb(20, 115, 63)'],
])('the bad-ASN card of AS%i says %s, in its colour', async (asn, status, colour) => {
  const target = `198.18.0.${asn % 100}`;
  blockFleet(target);
  gatherer.db.prepare('UPDATE fleet_blocks SET asn = ? WHERE target = ?').run(asn, target);
  await open(`address/${target}`);
  const badge = page.locator('section', { hasText: `AS${asn}` }).getByText(status, { exact: true });
  expect(await badge.evaluate((element) => getComputedStyle(element).color)).toBe(colour);
});

test("a hunter's page charts its own blocks over the chosen range, in local time, and gives whole reasons", async () => {
  const reason = `${'a long reason '.repeat(14)}<i>ends</i>`;
  const insert = gatherer.db.prepare(
    `INSERT INTO local_blocks (target, hunter, service, rule, reason, started_at, until) VALUES (?, ?, 'ftp', 'ftp', ?, ?, ?)`,
  );
  // 18:40 UTC is 00:10 of the next day in India.
  const at = Date.now() - (Date.now() % DAY) - 3 * DAY + 18 * HOUR + 40 * MINUTE;
  for (let host = 1; host <= 18; host++)
    insert.run(`198.19.9.${host}`, host > 17 ? 'beta' : 'alpha', reason, at, host > 16 ? Date.now() + HOUR : at + HOUR);
  const next = (options) => new Date(at + DAY).toLocaleDateString('en-US', { timeZone: 'UTC', ...options });
  const date = next({ month: 'short', day: 'numeric' });

  await open('hunters');
  await page.getByRole('link', { name: 'alpha' }).click();
  await see(`Busiest was ${next({ weekday: 'short' })} 00:00 to 01:00: 17 blocks`);
  expect(await page.getByRole('link', { name: 'ftp' }).count()).toBe(0);
  await page.getByLabel('Time range').selectOption('7d');
  await see(`Busiest was ${date} 00:00 to 06:00: 17 blocks`);
  const chart = page.getByRole('slider', { name: 'Blocks over time' });
  expect(await chart.locator('.tick').allTextContents()).toEqual(['0', '5', '10', '15', '20']);
  await chart.locator('div:has(i[style*="85%"])').hover();
  await see(new RegExp(`^${date} 00:00 to 06:00: 17 blocks`));
  await chart.press('ArrowRight');
  await see(`${date} 06:00 to 12:00: 0 blocks`);

  const row = page.getByRole('row', { name: '198.19.9.' });
  expect(await row.textContent()).toMatch(new RegExp(`^198.19.9.17.*${date}( \\d{4})? 00:10`));
  expect(await row.getByText(reason).evaluate((text) => text.scrollWidth - text.clientWidth)).toBe(0);
  await open('hunter/nobody');
  await see('No hunter of this name is enrolled.');
});

test('the overview shows a campaign, with the account that it tries as text', async () => {
  for (let host = 1; host <= 9; host++)
    fleet.hunters[0].log(sshFailures(`198.18.${host}.77`, 3, () => 'invalid user <u>ci'));
  await open('overview');
  await page
    .locator('section', { hasText: 'Campaigns' })
    .getByRole('row', { name: /^ssh 9 <u>ci alpha / })
    .waitFor();
});

test('the overview exports the report, and no page is wider than a phone', async () => {
  blockFleet('198.18.1.1');
  await open('overview');
  const wanted = { CSV: /^Address,198\.18\.1\.1,/m, JSON: /"uniqueAddresses": [1-9]/, HTML: /^<!doctype html>/ };
  for (const [format, pattern] of Object.entries(wanted)) {
    const [download] = await Promise.all([page.waitForEvent('download'), button(format).click()]);
    expect(download.suggestedFilename()).toBe(`bad_ips-report.${format.toLowerCase()}`);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(pattern);
  }
  await page.setViewportSize({ width: 360, height: 740 });
  for (const route of [
    'blocks',
    'hunters',
    'networks',
    'allowed',
    'audit',
    'address/198.18.1.1',
    'hunter/alpha',
    'overview',
  ]) {
    await open(route);
    await page.locator('section').first().waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth), route).toBe(360);
  }
});
