import { Node } from './fleet.js';
import { makeNetwork, startFirewalld } from './namespaces.js';

/** Redis, a gatherer, and a hunter for each firewall named, each in a namespace of its own. All get `config`. */
export async function startGuardedFleet(sandbox, firewalls, { prepare, prepareGatherer, config = '' } = {}) {
  const { hub, addHost } = await makeNetwork(sandbox);
  const store = await addHost('redis');
  const fleet = {
    hub,
    hunters: [],
    store,
    async startRedis() {
      fleet.redis = store.start(['redis-server', '--bind', store.address, '--protected-mode', 'no', '--save', '']);
      await fleet.redis.waitFor(/ready to accept/i);
    },
  };
  await fleet.startRedis();
  const addNode = async (name) => {
    const host = await addHost(name);
    return Object.assign(new Node(sandbox, name, host), { host });
  };
  fleet.gatherer = await addNode('gatherer');
  await prepareGatherer?.(fleet.gatherer);
  await fleet.gatherer.configure(`[global]\nredis_url = redis://${store.address}\n${config}`).start('gatherer');
  for (const [index, firewall] of firewalls.entries()) {
    const name = `hunter${index}`;
    const hunter = await addNode(name);
    if (firewall === 'firewalld') await startFirewalld(hunter.host);
    await prepare?.(hunter);
    hunter.configure(`firewall = ${firewall}\ntoken = ${await fleet.gatherer.command('enroll', name)}\n${config}`);
    fleet.hunters.push(await hunter.start('hunter'));
  }
  return fleet;
}
