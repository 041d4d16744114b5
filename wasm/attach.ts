/** The calls with which the host attaches sources, tasks and observers. Some add to the last one made. */
import { Clock } from './clock';
import { Stream } from './host';
import { Averager } from './observe/averager';
import { Measure, Statistic } from './observe/measure';
import { Observer } from './observe/observer';
import { Outbox } from './observe/outbox';
import { Recorder } from './observe/recorder';
import { Rows } from './observe/rows';
import { Signal } from './observe/signal';
import { AdcChannel } from './peripherals/adc';
import { Device } from './peripherals/device';
import { Dither } from './peripherals/dither';
import { Interrupt } from './schedule/interrupt';
import { Noise } from './schedule/noise';
import { Scheduler } from './schedule/scheduler';
import { Slot, Storage } from './schedule/slot';
import { Held, Tap, Task } from './schedule/task';
import { Wave } from './schedule/wave';

const probes: Signal[] = [];

function last<T>(): T {
  return changetype<T>(Scheduler.timed[Scheduler.timed.length - 1]);
}

export function addSignal(firstOutput: i32, outputCount: i32, functionIndex: u32): void {
  Signal.all.push(new Signal(firstOutput, outputCount, functionIndex));
}

export function addSlot(address: usize, storage: Storage, scale: f64): i32 {
  return Slot.all.push(new Slot(address, storage, scale)) - 1;
}

export function addWave(bit: i32, valueColumn: i32, slopeColumn: i32, periodSeconds: f64, firstRepeated: i32): void {
  Scheduler.timed.push(new Wave(bit, valueColumn, slopeColumn, periodSeconds, firstRepeated));
}

export function addWavePiece(startSeconds: f64, value: f64, slope: f64): void {
  last<Wave>().addPiece(startSeconds, value, slope);
}

export function addNoise(column: i32, periodSeconds: f64, seed: f64): void {
  Scheduler.timed.push(new Noise(column, periodSeconds, u64(seed)));
}

/** With a period of 0, only interrupts run it. */
export function addTask(id: i32, functionIndex: u32, periodClocks: f64, firstClocks: f64, latencyClocks: f64): void {
  Scheduler.timed.push(new Task(id, functionIndex, periodClocks, firstClocks, latencyClocks));
}

export function addTaskEvent(device: i32): void {
  Scheduler.interrupts.push(new Interrupt(Device.all[device], last<Task>()));
}

export function addTaskDevice(device: i32, isWritten: bool): void {
  (isWritten ? last<Task>().written : last<Task>().read).push(Device.all[device]);
}

/** With `bits` of 0 there is no converter. */
export function addTap(id: i32, signal: i32, slot: i32, bits: i32, lowVolts: f64, highVolts: f64): void {
  const tap = new Tap(Signal.all[signal], Slot.all[slot]);
  if (bits > 0) tap.channel = new AdcChannel(id, bits, lowVolts, highVolts);
  last<Task>().taps.push(tap);
}

export function addHeld(slot: i32, column: i32, drivesPlant: bool): void {
  const held = new Held(Slot.all[slot], column, drivesPlant);
  last<Task>().held.push(held);
  held.update();
}

export function addTraced(slot: i32): void {
  last<Task>().traced.push(Slot.all[slot]);
}

export function traceTasks(): void {
  Task.trace = new Outbox(Stream.TaskRuns, Slot.all.length + 2);
}

export function addMeasure(signal: i32, statistic: Statistic, fromSeconds: f64, toSeconds: f64): void {
  const from = Clock.ticksOfSeconds(fromSeconds);
  Measure.all.push(new Measure(Signal.all[signal], statistic, from, Clock.ticksOfSeconds(toSeconds)));
}

export function addProbe(signal: i32): void {
  probes.push(Signal.all[signal]);
}

export function recordProbes(sliceCount: i32, fromSeconds: f64, toSeconds: f64): void {
  const fromTicks = f64(Clock.ticksOfSeconds(fromSeconds));
  const sliceTicks = (f64(Clock.ticksOfSeconds(toSeconds)) - fromTicks) / sliceCount;
  for (let k = 0; k < probes.length; k++) {
    Observer.watchOf(probes[k]).recorder = new Recorder(sliceCount, fromTicks, sliceTicks);
  }
}

export function exportRows(fromSeconds: f64, stepSeconds: f64, count: f64): void {
  Observer.rows = new Rows(probes, fromSeconds, stepSeconds, count);
}

export function averageProbes(fromSeconds: f64, sliceSeconds: f64, count: f64): void {
  Averager.outbox = new Outbox(Stream.Averages, 0);
  const fromTicks = f64(Clock.ticksOfSeconds(fromSeconds));
  let sliceTicks = sliceSeconds / Clock.tickSeconds;
  // The start and the stop are both rounded, which could leave the last slice of a run for ever unfinished.
  const excessTicks = fromTicks + sliceTicks * count - f64(Clock.stop - (Clock.stop >> 50));
  if (excessTicks > 0 && excessTicks <= f64(Clock.slop + (Clock.stop >> 50))) sliceTicks -= excessTicks / count;
  for (let k = 0; k < probes.length; k++) {
    Observer.watchOf(probes[k]).averagers.push(new Averager(k, fromTicks, sliceTicks, count));
  }
}

/** Ends the attaching of observers, which may also happen in the middle of a run. */
export function startObservers(): void {
  Observer.listActive();
}

export function ditherQuantisers(): void {
  Dither.isOn = true;
}
