import { REPORT_FORMATS } from '@bad-ips/core/config/sections/reports';
import { parseTarget } from '@bad-ips/core/net/target';
import { DAY, parseBlockTime } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { DecisionParts } from '../orders/decisions.ts';
import { allow, block, confirm, disallow, unblock } from '../orders/orders.ts';
import { FORMATS } from '../reports/formats/render.ts';
import type { ReportThread } from '../reports/thread.ts';
import type { State } from '../store/state.ts';
import { adminToken, isToken } from './token.ts';

const duration = z.string().transform(parseBlockTime).pipe(z.number('expected a duration such as 7d').positive());
const flag = z.stringbool().optional();
const reportQuery = z.object({
  format: z.enum(REPORT_FORMATS).default('json'),
  history: duration.optional(),
  country: flag,
  trends: flag,
  offenders: flag,
  recommendations: flag,
});
const hunter = z.string().min(1).max(63).optional();
const activityQuery = z.object({
  range: duration.refine((span) => span <= 90 * DAY, 'expected 90d at most').default(DAY),
  hunter,
});
const blockQuery = z.object({
  hunter,
  view: z.enum(['all', 'fleet', 'flagged', 'local', 'observed', 'ended']).optional(),
  search: z.string().trim().max(100).default(''),
  page: z.coerce.number().int().min(1).max(1e6).default(1),
});
const addressQuery = z.object({ target: z.string() });
const orderBody = addressQuery.extend({ reason: z.string().max(200).optional(), duration: duration.optional() });

function check<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(input);
  if (error) throw new UserError(error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; '));
  return data;
}

export type ApiParts = Pick<State, 'meta' | 'writing'> & DecisionParts;

/** The token travels in a header and never in a cookie, so another site cannot make a browser send it. */
export function addApi(parts: ApiParts, api: FastifyInstance, thread: ReportThread): void {
  const token = adminToken(parts);
  api.addHook('onRequest', async ({ headers }, reply) => {
    if (/^(cross|same)-site$/.test(String(headers['sec-fetch-site']))) {
      return reply.code(403).send({ error: 'requests from other sites are refused' });
    }
    if (!isToken(headers.authorization ?? '', `Bearer ${token}`)) {
      return reply.code(401).send({ error: 'the admin token is missing or wrong' });
    }
  });

  api.get('/report', async ({ query }, reply) => {
    const request = check(reportQuery, query);
    const body = await thread.run('report', request);
    return reply.type(`${FORMATS[request.format].type}; charset=utf-8`).send(body);
  });
  api.get('/activity', ({ query }) => thread.run('activity', check(activityQuery, query)));
  api.get('/blocks', ({ query }) => {
    const { view, ...rest } = check(blockQuery, query);
    return thread.run('blocks', { ...rest, view: view ?? (rest.hunter ? 'local' : rest.search ? 'all' : 'fleet') });
  });
  api.get('/address', ({ query }) => thread.run('address', parseTarget(check(addressQuery, query).target)));
  api.get('/networks', () => thread.run('networks', undefined));
  api.get('/audit', () => thread.run('audit', undefined));
  for (const [name, order] of Object.entries({ block, confirm, unblock, allow, disallow })) {
    api.post(`/${name}`, async ({ body, ip }) => {
      const { target, ...options } = check(orderBody, body);
      return order(parts, target, { ...options, actor: `dashboard (${ip})`, operatorAddresses: [ip] });
    });
  }
}
