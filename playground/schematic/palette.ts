import { familyLabel, sortFamilies } from '../../src/elements/families.ts';
import { builtInRegistry } from '../../src/elements/registry.ts';
import type { ElementSymbol } from '../../src/elements/schema.ts';
import { groupBy, sortBy } from '../../src/schematic/collections.ts';
import { addPart } from '../../src/schematic/edit/parts.ts';
import { addPort, portKindsOf } from '../../src/schematic/edit/ports.ts';
import { addState } from '../../src/schematic/edit/states.ts';
import { inflate, UPRIGHT } from '../../src/schematic/geometry.ts';
import { drawnShape } from '../../src/schematic/shapes.ts';
import type { Sheet } from '../../src/schematic/sheet.ts';
import { SVG_STYLE, symbolSvg } from '../../src/schematic/svg.ts';
import { button, element } from '../dom.ts';
import type { Tool } from './tools.ts';

interface Entry {
  readonly id: string;
  readonly title: string;
  readonly description: string;
  readonly group: string;
  readonly tool: Tool;
  readonly symbol?: ElementSymbol;
}

const PORTS = {
  pin: { title: 'Pin', description: 'An electrical port of this subcircuit.' },
  input: { title: 'Input', description: 'A port by which a signal enters this subcircuit.' },
  output: { title: 'Output', description: 'A port by which a signal leaves this level.' },
} as const;

const placing = (title?: string): Tool => ({ kind: 'place', add: (sheet, pose) => addPart(sheet, title, pose) });

function entriesFor(level: Sheet): Entry[] {
  const { subcircuits, path, statements } = level;
  const machines = statements.flatMap((line) => (line.kind === 'states' ? [line.name.text] : []));
  const families = groupBy(builtInRegistry.values(), ({ page }) => page.split('/')[1] ?? '');
  const group = 'This circuit';
  return [
    { id: 'gnd', title: 'Ground', description: 'The reference net.', group, tool: { kind: 'ground' } },
    {
      id: 'signal',
      title: 'Formula',
      description: 'A named signal: a constant or any expression.',
      group,
      tool: placing(),
    },
    ...portKindsOf(level).map(
      (kind): Entry => ({
        id: kind,
        ...PORTS[kind],
        group,
        tool: { kind: 'place', add: (sheet, pose) => addPort(sheet, kind, pose) },
      }),
    ),
    ...[...machines, undefined].map(
      (machine): Entry => ({
        id: machine ? 'state' : 'states',
        title: machine ? `State of ${machine}` : 'New set of states',
        description: machine ? 'One more state.' : 'A state machine, with its default state.',
        group,
        tool: { kind: 'place', add: (sheet, pose) => addState(sheet, machine, pose) },
      }),
    ),
    ...[...subcircuits.keys()]
      .filter((title) => !path.includes(title))
      .map((title): Entry => ({ id: title, title, description: 'A subcircuit.', group, tool: placing(title) })),
    ...sortFamilies([...families.keys()]).flatMap((family) =>
      (families.get(family) ?? []).map(
        ({ id, title, description, symbol }): Entry => ({
          id,
          title,
          description,
          symbol,
          group: familyLabel(family),
          tool: placing(id),
        }),
      ),
    ),
  ];
}

function icon(symbol: ElementSymbol | undefined): HTMLElement {
  const holder = element('span', { class: 'icon', 'aria-hidden': 'true' });
  if (!symbol || 'label' in symbol) return holder;
  const shape = drawnShape(symbol);
  const { left, top, right, bottom } = inflate(shape.bounds, 2);
  holder.innerHTML = `<svg viewBox="${left} ${top} ${right - left} ${bottom - top}" ${SVG_STYLE}>${symbolSvg({ shape, pose: UPRIGHT })}</svg>`;
  return holder;
}

/** A list of all that can be placed, narrowed by a search. Enter takes the first. */
export function palette(sheet: Sheet, choose: (tool: Tool) => void): HTMLElement {
  const entries = entriesFor(sheet);
  const search = element('input', { type: 'search', placeholder: 'Search', 'aria-label': 'Search the elements' });
  const list = element('div', { class: 'entries' });
  const item = ({ id, title, description, symbol, tool }: Entry): HTMLElement => {
    const choice = button('', () => choose(tool), { class: 'entry', title: description, 'data-element': id });
    choice.append(icon(symbol), title);
    return choice;
  };
  const narrow = (): void => {
    const query = search.value.trim().toLowerCase();
    const holds = (text: string): boolean => query.split(/\s+/).every((word) => text.toLowerCase().includes(word));
    const found = entries.filter(({ id, title, description, group }) =>
      holds(`${id} ${title} ${description} ${group}`),
    );
    const ranked = sortBy(found, ({ id, title }) => (id === query ? 0 : holds(`${id} ${title}`) ? 1 : 2));
    const grouped = [...groupBy(entries, ({ group }) => group)].flatMap(([group, members]) => [
      element('h3', {}, group),
      ...members.map(item),
    ]);
    list.replaceChildren(...(query === '' ? grouped : ranked.map(item)));
    if (found.length === 0) list.append(element('p', { class: 'hint' }, 'No element matches.'));
  };
  search.addEventListener('input', narrow);
  search.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    list.querySelector('button')?.click();
  });
  narrow();
  return element('div', { class: 'palette' }, search, list);
}
