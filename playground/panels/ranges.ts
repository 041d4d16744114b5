import { MAX_LISTED_RANGES } from '../../src/language/limits.ts';
import { describeRange, NEAR_LIMIT_BITS, RANGE_HEADINGS } from '../../src/simulator/range-table.ts';
import type { Range } from '../../src/simulator/ranges.ts';
import { button, element } from '../dom.ts';
import { formatQuantity } from '../quantity.ts';
import { markStale, type Panel } from './panel.ts';
import type { ApplyFix, RevealSpan } from './problems.ts';

const TIME_DIGITS = 6;

/** The range of each fixed-point signal, and the action that ends an overflow. */
export function rangesPanel(reveal: RevealSpan, applyFix: ApplyFix): Panel {
  const headings = RANGE_HEADINGS.map((text) => element('th', { scope: 'col' }, text));
  const rows = element('tbody');
  const caption = element('caption', {}, `Only the ${MAX_LISTED_RANGES} signals with the least headroom are listed.`);
  const table = element('table', {}, caption, element('thead', {}, element('tr', {}, ...headings)), rows);
  const verdict = element('p', { class: 'verdict', role: 'status' });
  const root = element('div', { class: 'measures ranges' }, verdict, table);
  return {
    element: root,
    update({ outcome, phase }) {
      const { ranges = [], diagnostics = [] } = outcome?.value.result ?? {};
      const overflow = diagnostics.find(({ code }) => code === 'overflow');
      const fix = outcome?.isStale ? undefined : overflow?.fixes?.[0];
      markStale(root, outcome?.isStale);
      table.hidden = ranges.length === 0;
      caption.hidden = ranges.length <= MAX_LISTED_RANGES;
      const listed = caption.hidden ? ranges : ranges.toSorted(byHeadroom).slice(0, MAX_LISTED_RANGES);
      rows.replaceChildren(...listed.map((range) => rangeRow(range, reveal)));
      if (fix) verdict.replaceChildren(button(fix.title, () => applyFix(fix), { class: 'control fix' }));
      else if (phase === 'running') verdict.replaceChildren(overflow ? 'Looking for formats that fit…' : 'Running…');
      else if (overflow) verdict.replaceChildren('No change of formats was found that ends the overflow.');
      else if (ranges.length > 0) verdict.replaceChildren('Nothing overflowed in the time simulated.');
      else verdict.replaceChildren('No signal is in fixed point. Add “type: iq24” to the target or to a block.');
    },
  };
}

function byHeadroom(a: Range, b: Range): number {
  const headroomOf = (range: Range): number =>
    range.firstOverflowSeconds === undefined ? range.headroomBits : -Infinity;
  return headroomOf(a) - headroomOf(b) || 0;
}

function rangeRow(range: Range, reveal: RevealSpan): Node {
  const [name = '', ...cells] = describeRange(range, (seconds) => formatQuantity(seconds, 's', TIME_DIGITS));
  const tone = range.firstOverflowSeconds !== undefined ? 'bad' : range.headroomBits < NEAR_LIMIT_BITS ? 'caution' : '';
  const heading = element(
    'th',
    { scope: 'row' },
    button(name, () => reveal(range.span), { class: 'place' }),
  );
  return element('tr', {}, heading, ...cells.map((text) => element('td', { class: tone }, text)));
}
