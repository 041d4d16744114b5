import {
  inPinOrder,
  type Overview,
  pinTable,
  registerTable,
  type Table,
  taskTable,
} from '../../src/codegen/overview.ts';
import { describeHertz } from '../../src/targets/quantities.ts';
import { element } from '../dom.ts';
import { table } from '../table.ts';
import { markStale, type Panel } from './panel.ts';

function pinMap({ pins, chipPins }: Overview): HTMLElement {
  const names = [...new Set([...chipPins, ...pins.map(({ pin }) => pin)])].sort(inPinOrder);
  const cells = names.map((name) => {
    const use = pins.find(({ pin }) => pin === name);
    if (!use) return element('li', {}, name);
    const title = `${use.function}, for ${use.owner}`;
    return element('li', { class: 'used', title }, name, ' ', element('b', {}, use.owner));
  });
  return element('ul', { class: 'pin-map', 'aria-label': 'Pin map' }, ...cells);
}

function section({ title, headings, rows }: Table, ...before: Node[]): Node[] {
  return rows.length > 0 ? [element('h2', {}, title), ...before, table(title, headings, rows)] : [];
}

function contents(overview: Overview): Node[] {
  const { clockHz } = overview;
  const clock = clockHz ? [element('p', {}, `The CPU runs at ${describeHertz(clockHz)}.`)] : [];
  return [
    ...section(taskTable(overview), ...clock),
    ...section(pinTable(overview), pinMap(overview)),
    ...section(registerTable(overview), element('p', {}, 'As they stand once the program has started.')),
  ];
}

/** What the generated program does with its chip: pins, tasks and registers. */
export function hardwarePanel(): Panel {
  const root = element('div', { class: 'measures hardware', tabindex: '0', role: 'group', 'aria-label': 'The chip' });
  let shown: unknown = null;
  return {
    element: root,
    update({ code }) {
      markStale(root, code?.isStale);
      if (code?.value === shown) return;
      shown = code?.value;
      const { overview, diagnostics = [] } = code?.value ?? {};
      const obstacle = diagnostics.find(({ severity }) => severity === 'error');
      const note = obstacle
        ? `There is no program yet. ${obstacle.message}`
        : 'Choose a chip, as in “target f28335”, and place hardware elements to see its pins, tasks and registers.';
      root.replaceChildren(...(overview ? contents(overview) : [element('p', { class: 'empty' }, note)]));
    },
  };
}
