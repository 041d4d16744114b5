import { readSignedNumber } from '../../src/language/number.ts';
import { describeDistortion, type Spectrum, spectrumCsv } from '../../src/simulator/analysis/spectrum.ts';
import type { Refusal } from '../../src/simulator/analysis/work.ts';
import { button, element } from '../dom.ts';
import { downloadText } from '../download.ts';
import { Inquiry } from '../engine/inquiry.ts';
import type { ProbeOutline } from '../engine/outline.ts';
import { asChoices, choiceField, textField } from '../fields.ts';
import { markStale, type Panel } from '../panels/panel.ts';
import { formatQuantity } from '../quantity.ts';
import { richText } from '../rich-text.ts';
import type { Runner } from '../runner.ts';
import { figures } from '../table.ts';
import { type Range, traceColour } from './chart.ts';
import { Stack } from './stack.ts';
import { analysedStretch } from './time-window.ts';

const SPAN_DB = 100;
/** At first the plot ends just after the last line that comes this close to the strongest. */
const NOTABLE_DB = 50;
const FEWEST_LINES = 50;

/** One probe's spectrum between the cursors, or over all that is in view. */
export function spectrumPanel(runner: Runner): Panel {
  const inquiry = new Inquiry(runner.engine, 'spectrum', update);
  const probeField = choiceField(runner.view, 'probe', 'Probe');
  const fundamentalField = textField(runner.view, 'fundamental', 'Fundamental', 'auto');
  const summary = element('dl', { class: 'figures' });
  const pointer = element('span', { class: 'hint' });
  let shown: Spectrum | undefined;
  let zoom: Range | undefined;
  const zoomTo = (range?: Range): void => {
    [zoom, shown] = [range, undefined];
    update();
  };
  const stack = new Stack(
    { unit: 'Hz' },
    {
      onSelect: (from, to) => zoomTo([from, to]),
      onPointer(hertz) {
        pointer.textContent = hertz === undefined ? '' : formatQuantity(hertz, 'Hz');
      },
    },
  );
  stack.element.addEventListener('dblclick', () => zoomTo());
  const save = button(
    'Spectrum CSV',
    () => shown && downloadText({ path: `${runner.state.project.name}-fft.csv`, text: spectrumCsv(shown) }),
  );
  const form = element('div', { class: 'form' }, probeField.element, fundamentalField.element, save, pointer);

  function refuse({ message, hint }: Refusal): void {
    shown = undefined;
    stack.arrange([]);
    summary.replaceChildren(richText(`${message} ${hint}`));
  }

  function draw(spectrum: Spectrum, { label, unit }: ProbeOutline, probe: number): void {
    shown = spectrum;
    const { amplitudes, lineSpacingHertz, distortion, window } = spectrum;
    const toDb = (amplitude: number): number => 20 * Math.log10(amplitude);
    const strongestDb = toDb(
      amplitudes.subarray(1).reduce((most, peak) => Math.max(most, peak), 1e-9 * (amplitudes[0] || 1)),
    );
    const topDb = 10 * Math.ceil(strongestDb / 10 + 0.2);
    const notableCount = amplitudes.findLastIndex((peak) => toDb(peak) > strongestDb - NOTABLE_DB);
    const lineCount = Math.min(Math.max(1.1 * notableCount, FEWEST_LINES), amplitudes.length);
    const line = {
      label,
      colour: traceColour(probe),
      place: toDb,
      describe: (peak: number) => `${formatQuantity(peak, unit, 4)} peak`,
    };
    const [chart] = stack.arrange([
      { title: `Spectrum of ${label}, in decibels above ${formatQuantity(1, unit)}`, lines: [line], y: { unit: 'dB' } },
    ]);
    const series = {
      xs: amplitudes.map((_, index) => index * lineSpacingHertz),
      values: amplitudes.map((peak) => Math.max(peak, Number.MIN_VALUE)),
    };
    chart?.show([series], zoom ?? [0, lineCount * lineSpacingHertz], [topDb - SPAN_DB, topDb]);
    const span = [window.fromSeconds, window.toSeconds].map((seconds) => formatQuantity(seconds, 's')).join(' to ');
    const found = distortion ? describeDistortion(distortion, unit) : [['Fundamental', 'none found'] as const];
    summary.replaceChildren(...figures([...found, ['Window', span]]));
  }

  function update(): void {
    const probes = runner.state.outcome?.value.outline.probes ?? [];
    probeField.offer(asChoices(probes.map(({ label }) => label)));
    const probe = probes.findIndex(({ label }) => label === probeField.value());
    const fundamental =
      fundamentalField.value() === 'auto' ? { value: undefined } : readSignedNumber(fundamentalField.value());
    const stretch = analysedStretch(runner);
    const reply = inquiry.reply(
      stretch && 'value' in fundamental ? { ...stretch, probe, fundamentalHertz: fundamental.value } : undefined,
    );
    if ('message' in fundamental) refuse(fundamental);
    else if (!stretch)
      refuse({
        message: 'There is nothing to analyse yet.',
        hint: 'Move the cursors apart, or let the run reach them.',
      });
    else if (reply && 'failure' in reply) refuse({ message: reply.failure, hint: '' });
    else if (reply && 'message' in reply.answer) refuse(reply.answer);
    else if (reply && reply.answer !== shown) draw(reply.answer as Spectrum, probes[probe] as ProbeOutline, probe);
    const isWaiting = !reply && shown !== undefined;
    for (const part of [stack.element, summary]) markStale(part, isWaiting);
    save.disabled = isWaiting || !shown;
  }

  return { element: element('div', { class: 'analysis' }, form, stack.element, summary), update };
}
