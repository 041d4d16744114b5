import type { RateSpan } from '../../src/compiler/control/rate-spans.ts';
import { contains } from '../../src/schematic/edit/text.ts';
import type { Part, Sheet } from '../../src/schematic/sheet.ts';
import { element } from '../dom.ts';
import { formatQuantity } from '../quantity.ts';
import type { Canvas } from './canvas.ts';

/** The style sheet colours `rate-0` and so on. */
const COLOUR_COUNT = 6;

function ratesOf({ parts }: Sheet, spans: readonly RateSpan[]): Map<Part, number> {
  const rates = new Map<Part, number>();
  for (const part of parts) {
    const definition = part.template?.definition?.span;
    const own = spans.filter(({ span }) =>
      definition ? contains(definition, span) : span.start === part.span.start && span.end === part.span.end,
    );
    if (own[0] && own.every(({ hertz }) => hertz === own[0]?.hertz)) rates.set(part, own[0].hertz);
  }
  // An operator runs with what feeds it. Inner ones come first in the list.
  for (const part of parts.filter((candidate) => candidate.kind === 'operator' && !rates.has(candidate))) {
    const feeds = ([driver]: [Part, number]): boolean =>
      driver.ports.some(({ kind, node }) => kind === 'output' && part.ports.some((port) => port.node === node));
    const [, hertz] = [...rates].find(feeds) ?? [];
    if (hertz) rates.set(part, hertz);
  }
  return rates;
}

/** Colours blocks and their outputs by sampling rate, fastest first, and returns the legend. */
export function showRates(canvas: Canvas, sheet: Sheet, spans: readonly RateSpan[]): HTMLElement[] {
  const rates = [...ratesOf(sheet, spans)];
  const distinct = [...new Set(spans.map(({ hertz }) => hertz))].sort((a, b) => b - a);
  for (let colour = 0; colour < COLOUR_COUNT; colour++) {
    const parts = rates.filter(([, hertz]) => distinct.indexOf(hertz) % COLOUR_COUNT === colour).map(([part]) => part);
    const nodes = parts.flatMap(({ ports }) => ports.filter(({ kind }) => kind === 'output').map(({ node }) => node));
    canvas.mark(
      `rate-${colour}`,
      parts.map(({ id }) => id),
      nodes,
    );
  }
  return distinct.map((hertz, index) =>
    element('span', { class: `rate-${index % COLOUR_COUNT}` }, `■ ${formatQuantity(hertz, 'Hz')}`),
  );
}
