import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { MonitorClient } from '../../src/monitor/client.ts';
import { simulateBoard } from '../../src/simulator/analysis/board-twin.ts';
import { finish } from '../../src/simulator/analysis/work.ts';
import { BOARD_CIRCUIT, buildBoard } from '../support/sci-board.ts';
import { core } from '../support/simulate.ts';
import { C_COMPILER, need } from '../support/tools.ts';

let built: ReturnType<typeof buildBoard>;
afterAll(() => built?.remove());

const until = (condition) => vi.waitUntil(condition, { timeout: 40_000, interval: 5 });

/** The client and the real firmware, joined by a pipe that drops and corrupts the given share of bytes each way. */
function connect(skip, faultRate) {
  built ??= buildBoard(need(C_COMPILER, skip));
  let seed = 1;
  const random = () => {
    seed = (seed * 48_271) % 0x7fffffff;
    return seed / 0x7fffffff;
  };
  const pipe = { faultRate };
  const damage = (bytes) =>
    Uint8Array.from(
      [...bytes].flatMap((byte) => {
        const luck = random() / pipe.faultRate;
        return luck >= 1 ? [byte] : luck < 0.5 ? [] : [byte ^ (1 << Math.floor(8 * random()))];
      }),
    );
  const client = new MonitorClient((bytes) => board.write(damage(bytes)));
  const onBytes = (bytes) => client.receive(damage(bytes));
  let board = built.start(onBytes);
  const timer = setInterval(() => client.tick(), 50);
  onTestFinished(() => {
    clearInterval(timer);
    board.stop();
  });
  const restart = () => {
    board.stop();
    board = built.start(onBytes);
  };
  return { client, pipe, restart };
}

/** Every value that came must stand at its true time. Gives the number of samples missing between them. */
function expectOnTime(capture, name, step) {
  const { seconds, values } = capture.trace(name);
  const known = values.flatMap((value, index) => (Number.isNaN(value) ? [] : [{ value, at: seconds[index] }]));
  const origins = new Set(known.map(({ value, at }) => value - Math.round(at * 2000)));
  expect(origins.size).toBe(1);
  return Math.round((known.at(-1).at * 2000) / step) + 1 - known.length;
}

test.for([0, 0.01])(
  'with %s of the bytes damaged it lists, streams, sets and takes snapshots',
  async (rate, { skip }) => {
    const { client } = connect(skip, rate);
    await until(() => client.state === 'ready');
    expect(client.inputs).toMatchObject([{ name: 'Level', value: 1.5, min: -4, max: 4 }]);
    expect(client.outputs.map(({ name }) => name)).toEqual(['Count', 'Twice', 'Flood']);

    client.watch('continuous', ['Count']);
    await until(() => client.capture?.receivedCount > 500);
    expect(expectOnTime(client.capture, 'Count', 4)).toBe(client.capture.droppedCount);
    expect([client.capture.droppedCount > 0, client.damagedFrames > 0]).toEqual([rate > 0, rate > 0]);

    client.watch('continuous', ['Twice']);
    expect([4.5, Number.NaN, -2.25].map((value) => client.set('Level', value))).toEqual([false, false, true]);
    await until(() => client.inputs[0]?.value === -2.25 && client.capture.trace('Twice').values.at(-1) === -4.5);
    expect(client.capture.trace('Twice').values.filter((value) => ![3, -4.5, Number.NaN].includes(value))).toEqual([]);

    client.watch('snapshot', ['Count']);
    await until(() => client.capture.isSnapshot);
    expectOnTime(client.capture, 'Count', 1);
    expect(client.capture.receivedCount + client.capture.droppedCount).toBe(64);
    if (rate === 0) expect(client.capture.droppedCount).toBe(0);
  },
);

test('samples beyond what the line carries are counted, and the rest keep their times', async ({ skip }) => {
  const { client } = connect(skip, 0);
  client.watch('continuous', ['Flood']);
  await until(() => client.status?.overflowedSamples > 0 && client.capture?.droppedCount > 100);
  expect(expectOnTime(client.capture, 'Flood', 1)).toBe(client.capture.droppedCount);
  expect(client.damagedFrames).toBe(0);
});

test('a restarted board is watched again, and gets no value that was meant for the old run', async ({ skip }) => {
  const { client, pipe, restart } = connect(skip, 0);
  client.watch('continuous', ['Twice']);
  const latest = () => client.capture?.trace('Twice').values.at(-1);
  await until(() => client.set('Level', 4));
  await until(() => latest() === 8);
  restart();
  await until(() => latest() === 3 && client.inputs[0]?.value === 1.5);

  pipe.faultRate = 1;
  client.set('Level', 2);
  await until(() => client.state === 'silent');
  expect([...client.unconfirmed]).toEqual(['Level']);
  pipe.faultRate = 0;
  await until(() => client.state === 'ready');
  expect(client.inputs[0].value).toBe(1.5);
});

test("the overlay simulates the board's outputs at its present inputs", () => {
  const request = { source: BOARD_CIRCUIT, outputs: ['Twice', 'Other'], inputs: { Level: -2 }, buckets: 1 };
  const plot = finish(simulateBoard({ ...request, window: { fromSeconds: 1, toSeconds: 2 } }, core));
  expect(plot.traces).toMatchObject([{ label: 'Twice', values: Float64Array.of(-4, -4) }]);
});
