import { isForEver } from '@bad-ips/core/text/duration';
import type { Refusal, SiteSettings } from './list.ts';

export const REFUSAL_HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  // A shared cache must not show this page to anyone else.
  'cache-control': 'private, no-store',
  'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
};

export function html(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function causeOf({ address, network, list, siege, challenged }: Refusal, loginUrl: string): string {
  if (!network && list) return `<p>Your address, ${html(address)}, is on a block list (${html(list.name)}).</p>`;
  if (!network)
    return `<p>Your address, ${html(address)}, is blocked after failed logins or probes, or by the site's operator.</p>`;
  const [key, reason] = [html(network.key), html(network.reason)];
  if (network.crawler || challenged) return `<p>The crawler ${key} is refused for now: ${reason}.</p>`;
  const logIn = `<strong><a href="${html(loginUrl)}" rel="nofollow">Log in</a> to carry on</strong>`;
  if (siege) return `<p>This part of the site is closed to robots for now: ${reason}.</p>\n<p>${logIn}.</p>`;
  return `<p>Your address, ${html(address)}, is in a network (${key}) that is blocked for now, most likely for
what others did: ${reason}.</p>
<p>${logIn}, or use another connection.</p>`;
}

export function whyRefused(refusal: Refusal, { loginUrl, contact }: SiteSettings): string {
  const { until } = refusal;
  const end = new Date(until).toISOString().slice(0, 16).replace('T', ' ');
  const lasts = isForEver(until - Date.now()) ? 'has no end' : `is set to end at ${end} UTC`;
  return `${causeOf(refusal, loginUrl)}
<p>The block ${lasts}. If it is a mistake, send this page to ${html(contact || "the site's operator")}.</p>`;
}

export function framed(title: string, body: string, head = ''): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
${head}<title>403: ${title.toLowerCase()}</title>
<style>:root{color-scheme:light dark}body{font:1.1rem/1.5 system-ui,sans-serif;max-width:38rem;margin:4rem auto;padding:0 1rem}</style>
<main>
<h1>${title}</h1>
${body}
</main>
</html>
`;
}

export function refusalPage(refusal: Refusal, site: SiteSettings): string {
  return framed('Access is blocked', whyRefused(refusal, site));
}

/** One line for a log. It holds no text from the request. */
function describeRefusal({ address, network, siege, challenged }: Refusal): string {
  if (siege) return `refused ${address}: its request fits a siege`;
  if (network?.crawler || challenged) return `refused ${address}: it names a crawler that is refused there`;
  return `refused ${address}: ${network ? `its network ${network.key} is blocked` : 'it is blocked'}`;
}

const LINES_A_MINUTE = 60;

/** A crawl must not fill the disk with its own refusals. */
export function refusalLog(write: (line: string) => void): (refusal: Refusal) => void {
  let since = 0;
  let count = 0;
  return (refusal) => {
    if (Date.now() - since > 60_000) {
      since = Date.now();
      count = 0;
    }
    if (++count <= LINES_A_MINUTE) write(describeRefusal(refusal));
    if (count === LINES_A_MINUTE) write('further refusals in this minute are counted, not logged');
  };
}
