const MAX_AGENT = 512;
const MAX_NAME = 40;

/** All that `declaredName` can give. It is safe in a terminal, a page, a header and a command. */
export const DECLARED_NAME = /^[a-z\d][\w.-]{0,39}$/;

const CONTACT = /(?:https?:\/\/|\bwww\.|@)([a-z\d][\w-]*\.[\w.-]+)[^\s;)]*/g;
const WORD = /[a-z\d][\w.-]*/g;
const PRODUCT = /[a-z\d][\w.-]*(?=\/v?\d)/g;
const COMPATIBLE = /compatible; ?([a-z\d][\w.-]*)/g;
/** Cubot makes phones. */
const ROBOT = /(?<!cu)bot(?![a-z])|spider|crawl|archiver|slurp|fetcher|indexer/;
/** Most agents are browsers, and need no closer look. */
const MAY_DECLARE = new RegExp([ROBOT, CONTACT, COMPATIBLE].map(({ source }) => source).join('|'));
const NAMELESS = /^(?:(?:ro)?bot|spider|crawler|fetcher)$/;
const BROWSER =
  /^(?:mozilla|applewebkit|khtml|gecko|chrome|chromium|safari|firefox|version|mobile|edge?|opera|opr|presto|trident|msie|konqueror|windows|linux|build)$/;

/**
 * The name by which a User-Agent declares a robot, in lower case. A robot's word, `compatible; NAME` or a contact
 * declares one. A browser and a bare HTTP library have none.
 */
export function declaredName(agent: string): string | undefined {
  const lower = agent.slice(0, MAX_AGENT).toLowerCase();
  if (!MAY_DECLARE.test(lower)) return undefined;
  const [contact] = lower.matchAll(CONTACT);
  const text = contact ? lower.replace(CONTACT, ' ') : lower;
  const isOwn = (word = ''): boolean => word !== '' && !BROWSER.test(word) && !NAMELESS.test(word);
  const words = text.match(WORD) ?? [];
  const robots = words.filter((word) => ROBOT.test(word));
  let name = robots.find(isOwn) ?? Array.from(text.matchAll(COMPATIBLE), ([, word]) => word).find(isOwn);
  if (!name && (contact || robots.length > 0))
    name = [words[0], ...(text.match(PRODUCT) ?? []), contact?.[1]].find(isOwn) ?? robots[0];
  return name?.slice(0, MAX_NAME);
}
