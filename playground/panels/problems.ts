import type { Diagnostic, Fix, Span } from '../../src/language/diagnostic.ts';
import { locate } from '../../src/language/render-diagnostic.ts';
import { button, element } from '../dom.ts';
import { explanation } from '../explanation.ts';
import type { NamedProject } from '../project.ts';
import { richText } from '../rich-text.ts';
import type { RunState } from '../runner.ts';
import { markStale, type Panel } from './panel.ts';

export type RevealSpan = (span: Span) => void;
export type ApplyFix = (fix: Fix) => void;

const TONES = { error: 'bad', warning: 'caution', note: 'plain' } as const;

export function problemsPanel(reveal: RevealSpan, applyFix: ApplyFix): Panel {
  const list = element('ul', { class: 'problems', 'aria-label': 'Diagnostics' });
  let shown: RunState['diagnostics'];
  return {
    element: list,
    update({ diagnostics, project }) {
      markStale(list, diagnostics?.isStale);
      if (diagnostics === shown || diagnostics?.isStale) return;
      shown = diagnostics;
      // The table of measures already shows unmet expectations.
      const listed = (diagnostics?.value ?? []).filter(({ code }) => code !== 'expect-failed');
      list.replaceChildren(...listed.map((item) => problemItem(item, project, reveal, applyFix)));
    },
  };
}

export function problemItem(
  diagnostic: Diagnostic,
  project: NamedProject,
  reveal: RevealSpan,
  applyFix: ApplyFix,
): HTMLElement {
  const { severity, span, message, fixes = [] } = diagnostic;
  const { line } = locate(span, project);
  return element(
    'li',
    {},
    button(`${span.file ?? 'line'} ${line}`, () => reveal(span), { class: 'place' }),
    element(
      'div',
      {},
      element('strong', { class: TONES[severity] }, `${severity}: `),
      richText(message),
      explanation(diagnostic),
      ...fixes.map((fix) => button(fix.title, () => applyFix(fix), { class: 'control fix' })),
    ),
  );
}
