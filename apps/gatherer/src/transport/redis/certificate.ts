import { execFileSync } from 'node:child_process';
import { isIP } from 'node:net';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import type { Certificate } from '../../store/meta.ts';
import type { State } from '../../store/state.ts';

function selfSigned(host: string): Certificate {
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 36500 -keyout - -subj /CN=bad_ips';
  const name = `subjectAltName=${isIP(host) ? 'IP' : 'DNS'}:${host}`;
  try {
    const pem = execFileSync('openssl', [...request.split(' '), '-addext', name], { encoding: 'utf8', stdio: 'pipe' });
    const split = pem.indexOf('-----BEGIN CERTIFICATE');
    return { key: pem.slice(0, split), certificate: pem.slice(split) };
  } catch (error) {
    throw new UserError(`redis_listen needs the openssl command for its certificate: ${describeError(error)}`);
  }
}

/** The private Redis's certificate for a host name. Tokens carry it, so it lives in the database and its backups. */
export function certificateFor({ meta, writing }: Pick<State, 'meta' | 'writing'>, host: string): Certificate {
  return writing(() => {
    const certificate = meta.get(`certificate ${host}`) ?? selfSigned(host);
    meta.set(`certificate ${host}`, certificate);
    return certificate;
  });
}
