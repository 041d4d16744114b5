import { expect, test } from 'vitest';
import { literalFor, sliderScale } from '../../playground/panels/slider-scale.ts';
import { cursorStep, tickLabels } from '../../playground/scope/ticks.ts';
import { fitWindow } from '../../playground/scope/time-window.ts';

test.each([
  { ticks: [0.199, 0.1990025], step: 2.5e-6, unit: 's', labels: ['199 ms', '199.0025 ms'] },
  { ticks: [-0.1, 1e-17, 0.1], step: 0.1, unit: 'A', labels: ['-100 mA', '0', '100 mA'] },
  { ticks: [18.795, 18.8], step: 0.005, unit: 'V', labels: ['18.795 V', '18.8 V'] },
])('ticks $step apart are told apart', ({ ticks, step, unit, labels }) => {
  expect(tickLabels(ticks, step, unit)).toEqual(labels);
});

test.each([
  { rule: 'past the end slides back', from: 7, to: 11, fitted: { fromSeconds: 6, toSeconds: 10 } },
  { rule: 'before the start slides forward', from: -1, to: 1, fitted: { fromSeconds: 0, toSeconds: 2 } },
  { rule: 'wider than the run is the whole run', from: -5, to: 6, fitted: undefined },
])('a window $rule', ({ from, to, fitted }) => {
  expect(fitWindow({ fromSeconds: from, toSeconds: to }, 10)).toEqual(fitted);
});

test.each([
  { range: { from: -0.3, to: 0.4, step: 0.1 }, literals: ['-0.3', '0', '0.4'], middle: 3 },
  { range: { from: 0, to: 20e3 }, literals: ['0', '7.3k', '20k'], middle: 73 },
  { range: { from: 1e-6, to: 1e-4, isLogarithmic: true }, literals: ['1u', '10u', '100u'], middle: 48 },
])(
  'a slider from $range.from to $range.to writes round values and reaches both ends',
  ({ range, literals, middle }) => {
    const { valueAt, positionOf, lastPosition } = sliderScale(range);
    expect([0, middle, lastPosition].map((position) => literalFor(valueAt(position)))).toEqual(literals);
    expect(positionOf(valueAt(middle))).toBe(middle);
  },
);

test.each([
  { rule: 'a zoomed view rounds to its points', point: 0.5e-9, apart: 99.6e-9, step: 1e-9 },
  { rule: 'zooming out does not turn 150 µs into 200', point: 15e-6, apart: -150e-6, step: 1e-6 },
  { rule: 'cursors at one time round to the points', point: 15e-6, apart: 0, step: 1e-4 },
])('cursors: $rule', ({ point, apart, step }) => {
  expect(cursorStep(point, apart) / step).toBeCloseTo(1, 9);
});
