import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { canonicalAddress } from '@bad-ips/core/net/address';
import { hasRole } from '@bad-ips/core/platform/roles';
import { printable } from '@bad-ips/core/text/printable';
import { errorCode, UserError } from '@bad-ips/core/text/user-error';
import { createGatherer, type Gatherer, type GathererOptions } from './gatherer.ts';
import { askSources, describeAddress } from './review/analyze.ts';

export type AddressAnalysis = ReturnType<typeof describeAddress> & { onGatherer: boolean };

/** Lists that root downloaded would be closed to a gatherer that runs as another user. */
function becomeOwner({ config }: GathererOptions): void {
  if (process.getuid?.() !== 0) return;
  const folder = statSync(roleDir(config, 'gatherer'), { throwIfNoEntry: false });
  if (!folder?.uid) return;
  process.setgid?.(folder.gid);
  process.setuid?.(folder.uid);
}

/** A user who may not open the state folder still gets what the lists and sources say. */
function openState(options: GathererOptions): { gatherer: Gatherer; temporary?: string } {
  try {
    // Elsewhere it keeps the answers and budgets in a file of its own, so that it sets up no gatherer.
    const file = hasRole(options.config, 'gatherer') ? 'gatherer.db' : 'analysis.db';
    return { gatherer: createGatherer(options, join(roleDir(options.config, 'gatherer'), file)) };
  } catch (error) {
    if (!/EACCES|EROFS|EPERM|CANTOPEN/.test(errorCode(error) ?? '')) throw error;
    const { config, log } = options;
    log.warn("the state folder cannot be opened, so the fleet's evidence is left out");
    const temporary = mkdtempSync(join(tmpdir(), 'bad_ips-'));
    const global = { ...config.global, state_dir: temporary };
    return { gatherer: createGatherer({ log, config: { ...config, global } }), temporary };
  }
}

/** Reviews one address now, with or without a running gatherer. It blocks nothing. */
export async function analyzeAddress(text: string, options: GathererOptions): Promise<AddressAnalysis> {
  const ip = canonicalAddress(text);
  if (!ip) throw new UserError(`"${printable(text)}" is not an IP address`);
  becomeOwner(options);
  const { gatherer, temporary } = openState(options);
  try {
    await askSources(gatherer, ip);
    return { ...describeAddress(gatherer, ip), onGatherer: !temporary && hasRole(options.config, 'gatherer') };
  } finally {
    gatherer.close();
    if (temporary) rmSync(temporary, { recursive: true });
  }
}
