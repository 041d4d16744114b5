import type { Knob, KnobRange } from '../../src/compiler/design.ts';
import type { Span } from '../../src/language/diagnostic.ts';
import { parse } from '../../src/language/parse.ts';
import { element, setText } from '../dom.ts';
import type { Runner } from '../runner.ts';
import type { Panel } from './panel.ts';
import { literalFor, sliderScale } from './slider-scale.ts';

export type ReplaceText = (span: Span, text: string) => void;

interface Slider {
  readonly element: HTMLElement;
  show(value: number): void;
}

/**
 * A slider for each param that has a range. A drag only re-runs; letting go writes the value into the text, so that
 * it can be undone, and so that the link, the draft and the C all have it.
 */
export function slidersPanel(runner: Runner, replaceText: ReplaceText): Panel {
  const root = element('div', { class: 'sliders', role: 'group', 'aria-label': 'Sliders', hidden: '' });
  let sliders: Slider[] = [];
  let layout = '';
  return {
    element: root,
    update({ outline, overrides }) {
      if (outline?.isStale) return;
      const knobs = (outline?.value.knobs ?? []).flatMap((knob) =>
        knob.range ? [{ ...knob, range: knob.range }] : [],
      );
      const nextLayout = JSON.stringify(knobs.map(({ name, unit, range }) => [name, unit, range]));
      if (nextLayout !== layout) {
        sliders = knobs.map((knob) => createSlider(knob, runner, replaceText));
        root.replaceChildren(...sliders.map((slider) => slider.element));
        root.hidden = knobs.length === 0;
        layout = nextLayout;
      }
      if (!overrides) for (const [index, { value }] of knobs.entries()) sliders[index]?.show(value);
    },
  };
}

function createSlider(
  { name, unit, range }: Knob & { range: KnobRange },
  runner: Runner,
  replaceText: ReplaceText,
): Slider {
  const scale = sliderScale(range);
  const input = element('input', { type: 'range', min: '0', max: String(scale.lastPosition), 'aria-label': name });
  const readout = element('span', { class: 'value' });
  const label = (value: number): void => {
    input.ariaValueText = literalFor(value, unit);
    setText(readout, input.ariaValueText);
  };

  input.addEventListener('input', () => {
    const value = scale.valueAt(input.valueAsNumber);
    label(value);
    runner.tune({ [name]: value });
  });
  const letGo = (): void => {
    const value = runner.state.overrides?.[name];
    if (value === undefined) return;
    // The last compilation's spans are of older text after an edit.
    const { statements } = parse(runner.state.project.source);
    const statement = statements.find((line) => line.kind === 'param' && line.name.text === name);
    if (statement?.kind === 'param') replaceText(statement.value.span, literalFor(value, unit));
    else runner.tune(undefined);
  };
  // A drag that ends where it began sends no `change`.
  for (const type of ['change', 'pointerup', 'blur']) input.addEventListener(type, letGo);

  return {
    element: element('label', {}, element('span', {}, name), input, readout),
    show(value) {
      if (scale.valueAt(input.valueAsNumber) !== value) input.value = String(scale.positionOf(value));
      label(value);
    },
  };
}
