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
  const covers = (entry: string, path: string): boolean => {
    if (path === entry) return true;
    // A file has nothing below it.
    return !/[^/]\.\w+$/.test(entry) && path.startsWith(entry.endsWith('/') ? entry : `${entry}/`);
  };
  return (url) => {
    const [path = ''] = url.split('?', 1);
    if (!entries.some((entry) => covers(entry, path))) return false;
    const segments = path.replace(/\/$/, '').split('/').slice(1);
    return segments.every((segment) => PLAIN_SEGMENT.test(segment));
  };
}
