import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { compile } from '../src/compiler/index.ts';

/** Runs the decks in test/ngspice, or the named ones, and compares each with the `expect`s of its example. */

const DECKS = 'test/ngspice';

function runDeck(name: string): Map<string, number> {
  const { stdout, error } = spawnSync('ngspice', ['-b', `${DECKS}/${name}.cir`], { encoding: 'utf8' });
  if (error) throw new Error(`ngspice did not run (${error.message}). Install it; on Debian the package is ngspice.`);
  return new Map(
    [...stdout.matchAll(/^(\w+)\s*=\s*(\S+)/gm)].map(([, measure = '', value]) => [measure, Number(value)]),
  );
}

function agrees(name: string): boolean {
  const { circuit } = compile(readFileSync(`content/examples/${name}.loop`, 'utf8'));
  if (!circuit) throw new Error(`content/examples/${name}.loop does not compile.`);
  const found = runDeck(name);
  let allMet = true;
  console.log(name);
  for (const { name: measure, expectation } of circuit.design.measures) {
    if (!expectation) continue;
    const value = found.get(measure.toLowerCase()) ?? Number.NaN;
    const met = Math.abs(value - expectation.value) <= expectation.tolerance;
    console.log(
      `  ${met ? 'ok    ' : 'FAILED'} ${measure}: ngspice gives ${value}, the example expects ${expectation.value}`,
    );
    allMet &&= met;
  }
  return allMet;
}

const asked = process.argv.slice(2);
const names = asked.length > 0 ? asked : readdirSync(DECKS).map((file) => basename(file, '.cir'));
if (names.map(agrees).includes(false)) process.exitCode = 1;
