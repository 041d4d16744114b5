import { expect, test } from 'vitest';
import { LANE_HEIGHT, PLOT_WIDTH, timingDiagram } from '../src/site/timing-diagram.ts';

test('a timing diagram has the corners of each probe at their times', () => {
  const { lanes, ticks } = timingDiagram('simulate(stop: 1m)\nprobe t > 0.25m && t < 0.6m, 3 * t');
  const [pulse, ramp] = lanes.map(({ path }) => [...path.matchAll(/([\d.]+) ([\d.]+)/g)]);
  const xsAt = (y) => pulse.filter((corner) => Number(corner[2]) === y).map(([, x]) => x / PLOT_WIDTH);
  const near = (...fractions) => fractions.map((fraction) => expect.closeTo(fraction, 2));
  expect([xsAt(0), xsAt(LANE_HEIGHT)]).toEqual([near(0.25, 0.6), near(0, 0.25, 0.6, 1)]);
  expect(ramp.map(([corner]) => corner)).toEqual([`0 ${LANE_HEIGHT}.0`, `${PLOT_WIDTH} 0.0`]);
  expect(ticks.map(({ label }) => label)).toEqual(['0 s', '250 µs', '500 µs', '750 µs', '1 ms']);
});
