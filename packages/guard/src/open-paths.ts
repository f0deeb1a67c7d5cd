import type { SiteSettings } from './list.ts';

const ALWAYS_OPEN = ['/login', '/help', '/robots.txt', '/.well-known/'];

/**
 * Servers differ in how they read dots, slashes, semicolons and escapes. So no path is normalised here: one that any
 * server could read as another is simply not open.
 */
const PLAIN_SEGMENT = /^(?!\.+$)(?:[\w~.@+-]|%[89a-f][0-9a-f])+$/i;

export function openPathsOf({ loginUrl, openPaths }: SiteSettings): (url: string) => boolean {
  const login = /^\/[^/?#][^?#]*/.exec(loginUrl) ?? [];
  const entries = [...ALWAYS_OPEN, ...login, ...openPaths];
  // A file has nothing below it.
  const folders = entries.filter((entry) => !/[^/]\.\w+$/.test(entry)).map((entry) => entry.replace(/\/?$/, '/'));
  return (url) => {
    const mark = url.indexOf('?');
    const path = mark < 0 ? url : url.slice(0, mark);
    if (!entries.includes(path) && !folders.some((folder) => path.startsWith(folder))) return false;
    const segments = path.replace(/\/$/, '').split('/').slice(1);
    return segments.every((segment) => PLAIN_SEGMENT.test(segment));
  };
}
