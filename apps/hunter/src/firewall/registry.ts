import type { BackEndKind } from './back-end.ts';
import { firewalld } from './firewalld.ts';
import { ipset } from './ipset.ts';
import { nftables } from './nftables.ts';

/** In the order in which `auto` tries them. */
export const BACK_ENDS: readonly BackEndKind[] = [firewalld, nftables, ipset];
