import { readdirSync, readFileSync } from 'node:fs';
import { compile } from '../../src/compiler/index.ts';
import { bestSeconds, commandSeconds, examplePath, execute, isInstalled, printTable } from './timing.ts';

/** Our run is this much longer, to dilute the start of the process. The measures stay open for all the extra time. */
const LONGER = 20;
const DECKS = `${import.meta.dirname}/ngspice`;

if (isInstalled('ngspice')) {
  const rows = readdirSync(DECKS).map((deck) => {
    const name = deck.replace('.cir', '');
    const stopSeconds = compile(readFileSync(examplePath(name), 'utf8')).circuit?.design.run?.stopSeconds ?? 0;
    const theirs = bestSeconds(() => execute('ngspice', ['-b', `${DECKS}/${deck}`]), 2) / stopSeconds;
    const ours = commandSeconds(name, LONGER * stopSeconds) / (LONGER * stopSeconds);
    return { Circuit: name, ngspice: theirs, Loopsmith: ours, Ratio: theirs / ours };
  });
  const mean = Math.exp(rows.reduce((sum, { Ratio }) => sum + Math.log(Ratio), 0) / rows.length);
  printTable('Against ngspice, in seconds per simulated second', [
    ...rows,
    { Circuit: 'geometric mean', ngspice: '', Loopsmith: '', Ratio: mean },
  ]);
} else {
  console.log('\nSkipped the comparison with ngspice: install it (Debian package ngspice).');
}
