/** The calls with which the host runs the simulation and reads its results. */
import { Clock } from './clock';
import { Mode } from './network/mode';
import { Averager } from './observe/averager';
import { Measure } from './observe/measure';
import { Observer } from './observe/observer';
import { Outbox } from './observe/outbox';
import { Recorder } from './observe/recorder';
import { Rows } from './observe/rows';
import { Signal } from './observe/signal';
import { Scheduler } from './schedule/scheduler';
import { Task } from './schedule/task';

export function run(mostSteps: i32): bool {
  return Scheduler.run(mostSteps);
}

export function flushStreams(): void {
  if (Observer.rows !== null) (Observer.rows as Rows).outbox.flush();
  if (Averager.outbox !== null) (Averager.outbox as Outbox).flush();
  if (Task.trace !== null) (Task.trace as Outbox).flush();
}

export function reachedSeconds(): f64 {
  return Clock.seconds(Clock.now);
}

export function measureValue(measure: i32): f64 {
  return Measure.all[measure].value;
}

function recorderOf(signal: i32): Recorder {
  return Observer.watchOf(Signal.all[signal]).recorder as Recorder;
}

export function recordedSlices(signal: i32): i32 {
  return recorderOf(signal).flush();
}

export function recordedAddress(signal: i32): usize {
  return recorderOf(signal).values.address;
}

export function builtTopologyCount(): i32 {
  return Mode.builtCount;
}
