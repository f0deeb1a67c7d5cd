import { setTimeout as sleep } from 'node:timers/promises';
import { SENTINELS } from '../../apps/hunter/dist/firewall/back-end.js';
import { until } from '../../test/support/processes.js';
import { PATIENCE } from './fleet.js';

/** What nftables drops, as `TARGET` or `TARGET PORT/PROTOCOL`. */
async function kernelOf({ host }) {
  const { nftables } = JSON.parse(await host.sh('nft --json list table inet bad_ips'));
  const used = JSON.stringify(nftables.filter(({ rule }) => rule));
  return nftables.flatMap(({ set }) => {
    if (!set || !used.includes(`"@${set.name}"`)) return [];
    const [family, length, port, protocol] = set.name.split('_');
    const width = length === { v4: '32', v6: '128' }[family] ? '' : `/${length}`;
    return set.elem
      .map((each) => each.elem?.val ?? each)
      .filter((address) => !Object.values(SENTINELS).includes(address))
      .map((address) => `${address}${width}${port ? ` ${port}/${protocol}` : ''}`);
  });
}

/** A blocked network is refused by the guard alone. */
async function listOf(node) {
  return (await node.json('list')).blocks.filter(({ origin }) => origin !== 'network');
}

function differences(where, wanted, held) {
  const lacking = (some, all) => [...some].filter((each) => !all.has(each));
  const [a, b] = [new Set(wanted), new Set(held)];
  return [
    ...lacking(a, b).map((each) => `${where} lacks ${each}`),
    ...lacking(b, a).map((each) => `${where} also has ${each}`),
  ];
}

/** Throws unless each kernel equals its hunter's `list`, and that has the gatherer's blocks. Gives the kernels' sizes. */
export async function compareKernels({ gatherer, hunters }) {
  const shared = (blocks) => blocks.flatMap(({ origin, target }) => (origin === 'local' ? [] : target));
  const entriesOf = ({ target, ports }) => ports?.map((port) => `${target} ${port}`) ?? target;
  let wrong = [];
  const compare = async () => {
    // The last lines may be under way.
    await sleep(500);
    const decided = shared(await listOf(gatherer));
    const sizes = [];
    wrong = [];
    for (const hunter of hunters) {
      const [list, kernel] = await Promise.all([listOf(hunter), kernelOf(hunter)]);
      wrong.push(
        ...differences(`${hunter.name}'s list`, decided, shared(list)),
        ...differences(`${hunter.name}'s kernel`, list.flatMap(entriesOf), kernel),
      );
      sizes.push(kernel.length);
    }
    return wrong.length === 0 && sizes;
  };
  return until(() => `${wrong.length} differences to end: ${wrong.slice(0, 10).join('; ')}`, compare, PATIENCE);
}
