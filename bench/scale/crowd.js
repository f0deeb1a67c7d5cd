// A process of simulated hunters, which does what fan-out.js asks of it.
import { addAttack, simulateHunter } from './simulated.js';

const hunters = [];
let awaited;

const orders = {
  join(tokens, position) {
    for (const token of tokens) {
      const hunter = simulateHunter(token, position, () => {
        if (awaited && hunter.state.mirror.entries.get('block', awaited.target))
          awaited.times.set(hunter, awaited.times.get(hunter) ?? Date.now());
      });
      hunters.push(hunter);
    }
  },
  expect(target) {
    awaited = { target, times: new Map() };
  },
  /** Gives the time at which the evidence went into a hunter's outbox. */
  attack(target) {
    const [{ state, uplink }] = hunters;
    const start = Date.now();
    addAttack(state.outbox, target);
    uplink.wake(true);
    return start;
  },
  /** When each had stored the block, once all have. */
  arrivals: () => awaited.times.size === hunters.length && [...awaited.times.values()],
};

process.on('message', ([order, ...values]) => process.send(orders[order](...values) ?? null));
process.on('disconnect', () => process.exit());
