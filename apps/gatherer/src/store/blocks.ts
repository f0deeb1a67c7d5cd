import { isHostTarget, isWithin, spellingsInside } from '@bad-ips/core/net/target';
import { Tables } from './tables.ts';

export interface BlockOrigin {
  asn?: number;
  countryCode?: string;
}

/** What the tables of hunters' and of the fleet's blocks have alike. */
export abstract class Blocks extends Tables {
  protected abstract readonly table: string;

  countInForce(at: number): number {
    return this.countOf(`${this.table} WHERE until > ?`, at);
  }

  /** The targets inside `target` that are blocked now. */
  inForceInside(target: string): string[] {
    const select = `SELECT DISTINCT target FROM ${this.table} WHERE +until > ?`;
    const { from, to } = spellingsInside(target);
    const found =
      isHostTarget(target) || !target.includes('/')
        ? this.targetsOf(`${select} AND target = ?`, this.now(), target)
        : this.targetsOf(`${select} AND target >= ? AND target < ?`, this.now(), from, to);
    return found.filter((each) => isWithin(target, each));
  }
}
