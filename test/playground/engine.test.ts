import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { CANCEL_LIMIT_MS, Engine, SILENCE_LIMIT_MS } from '../../playground/engine/engine.ts';
import { describeStatus } from '../../playground/panels/status-text.ts';
import { Runner } from '../../playground/runner.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const project = (source) => ({ name: 'test', source, files: {} });
const outcome = (reachedSeconds, diagnostics = []) => ({
  result: { reachedSeconds, measures: [], diagnostics },
  window: { fromSeconds: 0, toSeconds: 1 },
  stopSeconds: 1,
});

/** A runner whose workers do only what the test makes them do. */
function scripted() {
  const workers = [];
  const engine = new Engine(() => {
    const worker = {
      received: [],
      postMessage: (message) => worker.received.push(message),
      terminate: vi.fn(),
      say: (data) => worker.onmessage({ data }),
      report: (id, event) => worker.say({ kind: 'event', id, event }),
    };
    workers.push(worker);
    return worker;
  });
  const runner = new Runner(engine, project('a'));
  runner.run();
  return { runner, workers };
}

test('a result that arrives for earlier text is dropped', () => {
  const { runner, workers } = scripted();
  runner.edit(project('b'));
  workers[0].report(0, { kind: 'ended', outcome: outcome(1) });
  expect(runner.state).toMatchObject({ phase: 'running', outcome: undefined });
});

test('an edit marks the result as stale at once, and stopping does not revive it', () => {
  const { runner, workers } = scripted();
  workers[0].report(0, { kind: 'ended', outcome: outcome(1) });
  runner.edit(project('b'));
  expect(runner.state.outcome.isStale).toBe(true);
  runner.stop();
  vi.runAllTimers();
  expect(runner.state).toMatchObject({ phase: 'stopped', outcome: { isStale: true } });
});

test('after a fault the waveforms up to it stay', () => {
  const { runner, workers } = scripted();
  workers[0].report(0, { kind: 'ended', outcome: outcome(0.25, [{ severity: 'error' }]) });
  expect(runner.state.outcome.isStale).toBe(false);
  expect(describeStatus(runner.state)).toEqual({ text: 'Fault at 250 ms of 1 s', tone: 'bad' });
});

test('a worker that ignores a cancel is replaced, and the wanted job moves to the new one', () => {
  const { runner, workers } = scripted();
  workers[0].say({ kind: 'ready' });
  runner.open(project('b'));
  vi.advanceTimersByTime(CANCEL_LIMIT_MS);
  expect(workers[0].terminate).toHaveBeenCalled();
  expect(workers[1].received).toMatchObject([{ kind: 'start', job: { project: { source: 'b' } } }]);
});

test.each([
  { fault: 'crashes', cause: (worker) => worker.onerror({ message: 'out of memory' }) },
  { fault: 'falls silent', cause: () => vi.advanceTimersByTime(SILENCE_LIMIT_MS) },
])('a worker that $fault is reported, and replaced for the next run', ({ cause }) => {
  const { runner, workers } = scripted();
  workers[0].say({ kind: 'ready' });
  cause(workers[0]);
  expect(describeStatus(runner.state).text).toMatch(/^The simulator failed/);
  runner.run();
  expect(workers).toHaveLength(2);
});

test('a slow download is not taken for a hang', () => {
  const { runner } = scripted();
  vi.advanceTimersByTime(10 * SILENCE_LIMIT_MS);
  expect(runner.state.phase).toBe('running');
});

test('a drag runs only its latest value, and keeps the run from before it for comparison', () => {
  const { runner, workers } = scripted();
  const before = outcome(1);
  workers[0].report(0, { kind: 'ended', outcome: before });
  for (const K of [1, 2, 3]) runner.tune({ K });
  workers[0].report(1, { kind: 'ended', outcome: outcome(1) });
  expect(workers[0].received.map(({ job }) => job.overrides?.K)).toEqual([undefined, 1, 3]);
  expect(runner.state.phase).toBe('running');

  runner.edit(project('K = 3'));
  workers[0].report(3, { kind: 'ended', outcome: outcome(1) });
  expect(runner.state).toMatchObject({ phase: 'ended', overrides: undefined });
  expect(runner.state.previous).toBe(before);
});

test('a long run is given up for a slider that has moved on', () => {
  const { runner, workers } = scripted();
  runner.tune({ K: 1 });
  runner.tune({ K: 2 });
  vi.advanceTimersByTime(1000);
  expect(workers[0].received.slice(-2)).toMatchObject([{ kind: 'cancel', id: 1 }, { job: { overrides: { K: 2 } } }]);
});
