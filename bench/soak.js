// A fleet under steady attack on a fast clock, in which nothing may grow for good. Needs root:
// node bench/soak.js [DAYS] [MINUTES]
import { Sandbox } from '../test/support/processes.js';
import { runSoak } from './soak/run.js';
import { judge } from './soak/verdict.js';

/** Blocks last 8 days and are kept for 3 more, and all must be full by the middle of the run. */
const LEAST_DAYS = 24;

const [days = 30, minutes = 60] = process.argv.slice(2).map(Number);
if (!Number.isInteger(days) || !(days > 0 && minutes > 0))
  throw new Error('usage: node bench/soak.js [DAYS] [MINUTES]');

function printDay({ day, kernels, reading }) {
  const each = (gauge) =>
    Object.values(reading)
      .flatMap((gauges) => gauges[gauge]?.toFixed(1) ?? [])
      .join(' ');
  const figures = ['RSS MB', 'heap MB', 'whole database MB'].map((gauge) => `${gauge} ${each(gauge)}`);
  console.log(`day ${day}: the kernels equal their lists (${kernels.join(' ')}); ${figures.join('; ')}`);
}

/** The daemons' warnings and errors, by their wording. */
function complaintsIn(log) {
  const counts = new Map();
  for (const [, message] of log.matchAll(/^(?:\{"level":[4-6]0,.*"msg":"|(?!\{))(.+?)(?:"\})?$/gm)) {
    const wording = message.replace(/\d+/g, 'N').slice(0, 160);
    counts.set(wording, (counts.get(wording) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).slice(0, 20);
}

const sandbox = new Sandbox();
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => sandbox.close().then(() => process.exit(1)));
try {
  console.log(`${days} days in ${minutes} minutes; figures are the gatherer's, then each hunter's`);
  const { readings, afterwards, counts, log } = await runSoak(sandbox, { days, minutes, report: printDay });
  for (const [name, count] of [...Object.entries(counts), ...complaintsIn(log)]) console.log(`${count}\t${name}`);

  const rows = judge(readings, afterwards).filter(({ values }) => Object.values(values).some(Boolean));
  const judged = days >= LEAST_DAYS;
  console.log('\nThe median of each quarter of the run, and the value after a long quiet:');
  for (const { owner, gauge, values, fault } of rows) {
    const figures = Object.values(values).map((value) => value.toFixed(gauge.endsWith('MB') ? 1 : 0).padStart(9));
    console.log(`${`${owner}: ${gauge}`.padEnd(44)}${figures.join('')}${judged && fault ? `  ${fault}` : ''}`);
  }
  const faults = rows.filter(({ fault }) => fault).map(({ owner, gauge, fault }) => `${owner}: ${gauge} ${fault}`);
  if (!judged) console.log(`Growth is judged only in a run of ${LEAST_DAYS} days or more.`);
  else if (faults.length === 0) console.log('Everything levels off.');
  else {
    console.log(`FAILED\n${faults.join('\n')}`);
    process.exitCode = 1;
  }
} finally {
  await sandbox.close();
}
