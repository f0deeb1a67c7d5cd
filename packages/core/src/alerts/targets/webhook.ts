import { createHmac } from 'node:crypto';
import { SECOND } from '../../text/duration.ts';
import { payloadOf } from '../message.ts';
import { httpTarget } from './http.ts';

const keyOf = (secret: string): Buffer => Buffer.from(/^whsec_([A-Za-z\d+/]+=*)$/.exec(secret)?.[1] ?? '', 'base64');

/** As the Standard Webhooks specification has it. */
export const webhook = httpTarget({
  digestTime: 5 * SECOND,
  mostAlerts: 50,
  lacks({ secret }) {
    const { length } = keyOf(secret);
    return secret && (length < 24 || length > 64) ? 'a secret of whsec_ and the base64 of 24 to 64 bytes' : undefined;
  },
  request({ message, settings: { secret } }) {
    const json = payloadOf(message);
    const timestamp = `${Math.floor(Date.now() / SECOND)}`;
    const headers: Record<string, string> = { 'webhook-id': message.id, 'webhook-timestamp': timestamp };
    if (secret) {
      const signed = `${message.id}.${timestamp}.${JSON.stringify(json)}`;
      headers['webhook-signature'] = `v1,${createHmac('sha256', keyOf(secret)).update(signed).digest('base64')}`;
    }
    return { json, headers };
  },
});
