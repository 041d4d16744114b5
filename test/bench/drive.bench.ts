import { readFileSync } from 'node:fs';
import { commandSeconds, examplePath, printTable, timeSimulation } from './timing.ts';

const STOP_SECONDS = 30;

printTable(
  `Motor drives at switch level, ${STOP_SECONDS} s each, in times real time`,
  ['pmsm-foc', 'pmsm-inverter'].map((example) => {
    const source = readFileSync(examplePath(example), 'utf8');
    const plotted = timeSimulation(source, { stopSeconds: STOP_SECONDS, plot: { buckets: 2048 } });
    return {
      Example: example,
      '`run`, whole process': STOP_SECONDS / commandSeconds(example, STOP_SECONDS),
      'With its probes recorded for a plot': STOP_SECONDS / plotted.seconds,
    };
  }),
);
