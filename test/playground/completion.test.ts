import { CompletionContext } from '@codemirror/autocomplete';
import { EditorState } from '@codemirror/state';
import { expect, test } from 'vitest';
import { completeCircuit } from '../../playground/editor/completion.ts';
import { loopLanguage } from '../../playground/editor/language.ts';

const EARLIER = 'param Kp = 1\nR1 = resistor(top, mid, r: 1)\n';

/** The cursor is at `|`. */
function offered(line) {
  const text = EARLIER + line;
  const state = EditorState.create({ doc: text.replace('|', ''), extensions: loopLanguage });
  return (
    completeCircuit(new CompletionContext(state, text.indexOf('|'), true))?.options.map(({ label }) => label) ?? []
  );
}

test.each([
  { line: 'pro|', has: ['probe', 'simulate'], lacks: ['resistor'] },
  { line: 'X = res|', has: ['resistor', 'Kp', 'sqrt'], lacks: ['probe', 'top'] },
  { line: 'X = resistor(t|)', has: ['top', 'mid', 'gnd'], lacks: ['Kp', 't'] },
  { line: 'X = resistor(a, b, |)', has: ['r'], lacks: ['p', 'top', 'Kp'] },
  { line: 'X = resistor(a, b, |', has: ['r'], lacks: ['p', 'top', 'Kp'] },
  { line: 'X = INDUCTOR(a, b, l: 1m,\n  i|)', has: ['i0'], lacks: ['l'] },
  { line: 'X = resistor(a, b, r: K|)', has: ['Kp'], lacks: ['top'] },
  { line: 'X = resistor(n: |)', has: ['top'], lacks: ['Kp'] },
  { line: 'X = pwm1(Kp, carrier: |)', has: ['triangle_low', 'sawtooth_high'], lacks: ['Kp'] },
  { line: 'probe R1.|', has: ['i', 'v'], lacks: ['p', 'Kp'] },
  { line: 'probe v(m|)', has: ['mid'], lacks: ['Kp'] },
  { line: 'target f|', has: ['f28335', 'none'], lacks: ['Kp'] },
  { line: 'target f28335(type: |)', has: ['float', 'iq24'], lacks: ['Kp'] },
  { line: 'simulate(|)', has: ['stop', 'step'], lacks: ['r', 'from'] },
  { line: 'measure m = r|', has: ['rms'], lacks: ['resistor'] },
  { line: 'measure m = rms(R1.i, f|)', has: ['from', 'to'], lacks: ['stop'] },
  { line: '// res|', has: [], lacks: ['resistor', 'probe'] },
  { line: 'X = 47u|', has: [], lacks: ['resistor'] },
])('completion in $line', ({ line, has, lacks }) => {
  const labels = offered(line);
  expect(has.filter((label) => !labels.includes(label))).toEqual([]);
  expect(lacks.filter((label) => labels.includes(label))).toEqual([]);
});
