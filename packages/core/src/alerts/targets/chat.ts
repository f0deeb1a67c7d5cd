// Each service has its own way to keep log text from being taken for markup, a link or a mention.
import { MINUTE, SECOND } from '../../text/duration.ts';
import { linesOf, titleOf } from '../message.ts';
import { bearer, httpTarget } from './http.ts';

/** Teams is the strictest, with 25 posts in five minutes. */
const digestTime = 15 * SECOND;
const TOPIC = /(?<=\/)[\w-]{1,64}$/;

const characters = (text: string): number => text.length;
const jsonBytes = (text: string): number => Buffer.byteLength(JSON.stringify(text));

export const slack = httpTarget({
  digestTime,
  request({ message }) {
    const title = titleOf(message);
    const section = (text: string) => ({ type: 'section', text: { type: 'plain_text', text, emoji: false } });
    const blocks = [title, linesOf(message, 3000, characters)].map(section);
    return { json: { text: title, unfurl_links: false, unfurl_media: false, blocks } };
  },
});

export const discord = httpTarget({
  digestTime,
  // It bans an address that keeps on after these.
  final: [401, 404, 410],
  request({ message }, url) {
    // Without this, a lost message is answered as a delivered one is.
    url.searchParams.set('wait', 'true');
    const title = titleOf(message);
    const lines = linesOf(message, 1990 - title.length, characters).replaceAll('`', "'");
    return { json: { content: `${title}\n\`\`\`\n${lines}\n\`\`\``, allowed_mentions: { parse: [] }, flags: 4 } };
  },
});

export const teams = httpTarget({
  digestTime,
  request({ message }) {
    const lines = [titleOf(message), ...linesOf(message, 6000, jsonBytes).split('\n')];
    const content = {
      type: 'AdaptiveCard',
      version: '1.2',
      $schema: 'http://adaptivecards.io/schemas/adaptive-card.json',
      body: lines.map((text) => ({ type: 'RichTextBlock', inlines: [{ type: 'TextRun', text }] })),
    };
    const card = { contentType: 'application/vnd.microsoft.card.adaptive', contentUrl: null, content };
    return { json: { type: 'message', attachments: [card] } };
  },
});

export const telegram = httpTarget({
  digestTime,
  lacks: ({ to }) => (/^(-?\d+|@\w+)$/.test(to) ? undefined : "to, with the chat's id"),
  request({ message, settings }, url) {
    url.pathname = url.pathname.replace(/(\/sendMessage|\/)?$/, '/sendMessage');
    const title = `${titleOf(message)}\n`;
    const lines = linesOf(message, 4096 - title.length, characters);
    const entities = [{ type: 'code', offset: title.length, length: lines.length }];
    return {
      json: { chat_id: settings.to, text: title + lines, entities, link_preview_options: { is_disabled: true } },
    };
  },
});

export const ntfy = httpTarget({
  digestTime: MINUTE,
  lacks: ({ url = '' }) => (TOPIC.test(new URL(url).pathname) ? undefined : 'a url that ends in the topic'),
  request({ message, settings }, url) {
    const topic = TOPIC.exec(url.pathname)?.[0];
    url.pathname = url.pathname.replace(TOPIC, '');
    const text = linesOf(message, 4000, jsonBytes);
    const json = { topic, title: titleOf(message), message: text, priority: 3, tags: ['warning'] };
    return { json, headers: bearer(settings) };
  },
});

export const matrix = httpTarget({
  digestTime,
  lacks: ({ to, token }) =>
    token ? (/^!\S+$/.test(to) ? undefined : "to, with the room's id such as !a:example.org") : 'token',
  request({ message, settings }, url) {
    const room = encodeURIComponent(settings.to);
    url.pathname = `${url.pathname.replace(/\/$/, '')}/_matrix/client/v3/rooms/${room}/send/m.room.message/${message.id}`;
    const body = `${titleOf(message)}\n${linesOf(message, 8000, jsonBytes)}`;
    return { method: 'PUT', json: { msgtype: 'm.text', body, 'm.mentions': {} }, headers: bearer(settings) };
  },
});
