import { type ExecFileException, execFile } from 'node:child_process';
import { printable } from '@bad-ips/core/text/printable';
import { type Check, Fault } from './check.ts';
import { type Directive, readDump } from './nginx-config.ts';

const MAX_DUMP_MB = 16;
const MAX_SECONDS = 20;
const MAX_NAMED = 5;
const GUARD_URI = '/.bad_ips/check';
/** The snippets' own locations, which serve nothing of the site's. */
const OURS = /^(?:\/\.bad_ips\/|@bad_ips_)/;
const UNUSED = 'not checked: nginx does not use the guard';

const USE_FRONT = 'Replace nginx-server.conf with nginx-front.conf, as robot-defence.md shows';
const CURES = {
  satisfy: `${USE_FRONT}; or keep "satisfy any" only in locations that also say "auth_request off;".`,
  authRequest: `${USE_FRONT}.`,
  errorPage: `${USE_FRONT}; or repeat the http block's error_page lines in the server block.`,
  site: "Include nginx-site.conf in the site's server block.",
};

const all = (block: Directive, name: string): Directive[] => block.children.filter((each) => each.name === name);
const first = (block: Directive, name: string): Directive | undefined => all(block, name)[0];
const where = ({ file, line }: Directive): string => `${file}:${line}`;
const cite = (directive: Directive): string =>
  `"${[directive.name, ...directive.args].join(' ')}" at ${where(directive)}`;
const isGuard = (directive?: Directive): boolean => directive?.args[0] === GUARD_URI;
const isAny = (directive?: Directive): boolean => directive?.args[0]?.toLowerCase() === 'any';
const asksGuard = (block: Directive): boolean =>
  isGuard(first(block, 'auth_request')) || block.children.some(asksGuard);

/** What a block has inherited. */
interface Settings {
  satisfy?: Directive | undefined;
  authRequest?: Directive | undefined;
  errorPages: Directive[];
}

/** What the guard harms in a block and below it, by nginx's rules of inheritance. */
function* harmIn(block: Directive, outer: Settings): Generator<Fault> {
  if (block.name === 'location' && OURS.test(block.args.at(-1) ?? '')) return;
  const [ownSatisfy, ownRequest, ownPages] = [
    first(block, 'satisfy'),
    first(block, 'auth_request'),
    all(block, 'error_page'),
  ];
  const satisfy = ownSatisfy ?? outer.satisfy;
  const authRequest = ownRequest ?? outer.authRequest;

  if (satisfy && isAny(satisfy) && isGuard(authRequest)) {
    yield new Fault(`under ${cite(satisfy)} the guard lets everyone past deny and auth_basic`, CURES.satisfy);
  }
  if (ownRequest && isGuard(ownRequest)) {
    if (outer.satisfy && isAny(outer.satisfy) && ownSatisfy?.file === ownRequest.file && !isAny(ownSatisfy)) {
      yield new Fault(`the guard's snippet overrides ${cite(outer.satisfy)}, which locks users out`, CURES.satisfy);
    }
    if (outer.authRequest && !isGuard(outer.authRequest) && outer.authRequest.args[0] !== 'off') {
      yield new Fault(`the guard replaces ${cite(outer.authRequest)}, which opens its pages`, CURES.authRequest);
    }
    const [hidden] = outer.errorPages;
    if (hidden && ownPages.length > 0 && ownPages.every(({ args }) => OURS.test(args.at(-1) ?? ''))) {
      yield new Fault(`the guard's snippet hides ${cite(hidden)}`, CURES.errorPage);
    }
  }
  const settings = { satisfy, authRequest, errorPages: ownPages.length > 0 ? ownPages : outer.errorPages };
  for (const child of block.children) {
    if (child.name === 'server' || child.name === 'location') yield* harmIn(child, settings);
  }
}

const portOf = (address = ''): string => address.replace(/^(?!unix:).*:/, '').replace(/:$/, '');

/** Behind a front, a site without nginx-site.conf opens whatever it allows to loopback. */
function* blindSites(servers: Directive[]): Generator<Fault> {
  const sets = servers.flatMap((server) => all(server, 'set'));
  const ports = new Set(sets.filter(({ args }) => args[0] === '$bad_ips_site').map(({ args }) => portOf(args[1])));
  for (const server of servers) {
    const listen = all(server, 'listen').find(({ args }) => ports.has(portOf(args[0])));
    if (
      listen &&
      !asksGuard(server) &&
      first(server, 'real_ip_header')?.args[0]?.toLowerCase() !== 'x-bad-ips-client'
    ) {
      yield new Fault(`the site with ${cite(listen)} takes every visitor for loopback`, CURES.site);
    }
  }
}

function judge(dump: string): string {
  const http = dump.includes(GUARD_URI) && readDump(dump).find(({ name }) => name === 'http');
  if (!http) return UNUSED;
  const servers = all(http, 'server');
  const faults = [...harmIn(http, { errorPages: [] }), ...blindSites(servers)];
  if (faults.length > 0) {
    const messages = [...new Set(faults.map(({ message }) => message))];
    const more = messages.length > MAX_NAMED ? [`and ${messages.length - MAX_NAMED} more`] : [];
    const cures = new Set(faults.map(({ cure }) => cure));
    throw new Fault(printable([...messages.slice(0, MAX_NAMED), ...more].join('; ')), [...cures].join(' '));
  }
  const count = servers.filter(asksGuard).length;
  if (count === 0) return UNUSED;
  return `${count} server ${count === 1 ? 'block is' : 'blocks are'} guarded in nginx's config`;
}

function dumpConfig(): Promise<{ error: ExecFileException | null; stdout: string; stderr: string }> {
  const options = {
    env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/usr/local/sbin` },
    maxBuffer: MAX_DUMP_MB * 1024 * 1024,
    timeout: MAX_SECONDS * 1000,
    killSignal: 'SIGKILL' as const,
  };
  return new Promise((resolve) => {
    execFile('nginx', ['-T'], options, (error, stdout, stderr) => resolve({ error, stdout, stderr }));
  });
}

export const nginx: Check = {
  name: 'nginx',
  cure: 'Read the output of "nginx -T" yourself: nginx-server.conf must not guard a block that has "satisfy any".',
  async run() {
    const { error, stdout, stderr } = await dumpConfig();
    if (!error) return judge(stdout);
    if (error.code === 'ENOENT') return 'not checked: nginx is not installed';
    if (error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER')
      throw new Error(`nginx's config is larger than ${MAX_DUMP_MB} MB`);
    if (error.killed) throw new Error(`nginx -T took more than ${MAX_SECONDS} seconds`);
    const reason = printable(
      /\[emerg\] (?:\d+#\d+: )?(.{1,300})/.exec(stderr)?.[1] ?? `status ${error.code ?? error.signal}`,
    );
    if (reason.includes('"satisfy" directive is duplicate')) {
      throw new Fault(`${reason}: nginx-server.conf cannot share a block with "satisfy any"`, CURES.satisfy);
    }
    return `not checked: nginx -T failed: ${reason}`;
  },
};
