import type { SubcircuitChoice } from '../../src/codegen/subcircuit/index.ts';
import { error, NOWHERE } from '../../src/language/diagnostic.ts';
import { element } from '../dom.ts';
import type { GeneratedCode } from '../engine/protocol.ts';
import { sharedEngine } from '../engine/shared-engine.ts';
import type { Dated, RunState } from '../runner.ts';
import type { Panel } from './panel.ts';

const FORM_LABELS: Readonly<Record<SubcircuitChoice['form'], string>> = {
  task: 'for your own firmware',
  psim: 'for a PSIM C block',
};

/** Lets `panel` show the C of one subcircuit in place of the whole circuit's. */
export function withCodeChoice(panel: Panel): Panel {
  const select = element('select', { class: 'control', 'aria-label': 'What to generate C for' });
  const bar = element('div', { class: 'bar', hidden: '' }, select);
  let choices: (SubcircuitChoice | undefined)[] = [];
  let state: RunState;
  let part: Dated<GeneratedCode> | undefined;
  let cancel: (() => void) | undefined;

  const draw = (): void => {
    const isWhole = !choices[select.selectedIndex];
    const own = part && { ...part, isStale: part.isStale || state.code?.isStale === true };
    panel.update(isWhole ? state : { ...state, code: own });
  };
  const request = (): void => {
    cancel?.();
    const subcircuit = choices[select.selectedIndex];
    part &&= { ...part, isStale: true };
    if (!subcircuit) return;
    cancel = sharedEngine.start({ project: state.project, subcircuit, wantsCode: true, skipsRun: true }, (event) => {
      if (event.kind === 'compiled' && event.code) part = { value: event.code, isStale: false };
      if (event.kind === 'crashed') {
        const failure = error('internal-error', NOWHERE, `The C generator failed: ${event.reason}`, 'Choose it again.');
        part = { value: { files: [], diagnostics: [failure] }, isStale: false };
      }
      draw();
    });
  };
  const offer = (names: readonly string[]): void => {
    const chosen = select.value;
    const forms = Object.keys(FORM_LABELS) as SubcircuitChoice['form'][];
    choices = [undefined, ...names.flatMap((name) => forms.map((form) => ({ name, form })))];
    const labels = choices.map((choice) =>
      choice ? `${choice.name}, ${FORM_LABELS[choice.form]}` : 'The whole circuit',
    );
    select.replaceChildren(...labels.map((label) => element('option', {}, label)));
    select.selectedIndex = Math.max(labels.indexOf(chosen), 0);
    bar.hidden = names.length === 0;
    request();
  };
  select.addEventListener('change', () => {
    request();
    draw();
  });
  panel.element.prepend(bar);
  return {
    element: panel.element,
    update(next) {
      const isNew = next.code?.value !== state?.code?.value;
      state = next;
      if (isNew) offer(next.code?.value.subcircuits ?? []);
      draw();
    },
  };
}
