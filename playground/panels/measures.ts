import type { MeasureResult } from '../../src/simulator/result.ts';
import { element, patchChildren } from '../dom.ts';
import { formatQuantity } from '../quantity.ts';
import { markStale, type Panel } from './panel.ts';

const VALUE_DIGITS = 6;
const TOLERANCE_DIGITS = 2;

export function measuresPanel(): Panel {
  const headings = ['Measure', 'Value', 'Expected', 'Check'].map((text) => element('th', { scope: 'col' }, text));
  const rows = element('tbody');
  const table = element('table', {}, element('thead', {}, element('tr', {}, ...headings)), rows);
  const root = element('div', { class: 'measures', hidden: '' }, table);
  return {
    element: root,
    update({ outcome, phase }) {
      const measures = outcome?.value.result.measures ?? [];
      const placeholder = phase === 'running' ? '…' : 'no value';
      root.hidden = measures.length === 0;
      markStale(root, outcome?.isStale);
      patchChildren(
        rows,
        measures.map((measure) => measureRow(measure, outcome?.isStale === true, placeholder)),
      );
    },
  };
}

function measureRow({ name, value, unit, expectation }: MeasureResult, isStale: boolean, placeholder: string): Node {
  const isKnown = !Number.isNaN(value);
  const expected = expectation
    ? [
        element('span', {}, formatQuantity(expectation.value, unit, VALUE_DIGITS)),
        ' ',
        element('span', {}, `± ${formatQuantity(expectation.tolerance, unit, TOLERANCE_DIGITS)}`),
      ]
    : [];
  const isJudged = expectation && isKnown && !isStale;
  const verdict = isJudged ? (expectation.met ? '✓ met' : '✗ not met') : '';
  return element(
    'tr',
    {},
    element('th', { scope: 'row' }, name),
    element('td', { class: 'value' }, isKnown ? formatQuantity(value, unit, VALUE_DIGITS) : placeholder),
    element('td', { class: 'expected' }, ...expected),
    element('td', { class: expectation?.met ? 'good' : 'bad' }, new Text(verdict)),
  );
}
