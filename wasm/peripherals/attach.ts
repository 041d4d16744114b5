/** The calls with which the host attaches peripherals. Those after the models add to the last device made. */
import { Clock } from '../clock';
import { Signal } from '../observe/signal';
import { Scheduler } from '../schedule/scheduler';
import { Slot } from '../schedule/slot';
import { Capture } from './capture';
import { Device } from './device';
import { EdgeDetector } from './edge-detector';
import { Counting, Encoder } from './encoder';
import { Pwm } from './pwm';
import { TripZone } from './trip-zone';

function add(device: Device): void {
  Device.all.push(device);
  Scheduler.timed.push(device);
}

function lastDevice(): Device {
  return Device.all[Device.all.length - 1];
}

export function addPwm(
  periodCounts: i32,
  turnCounts: i32,
  clocksPerCount: i32,
  startCounts: i32,
  startsHigh: bool,
  syncCounts: i32,
  actionsA: i32,
  actionsB: i32,
  deadCounts: i32,
  tripOutputs: i32,
  stopOutputs: i32,
  isStopped: bool,
): void {
  const ticksPerCount = i64(clocksPerCount) << Clock.clockLevel;
  const trip = new TripZone(tripOutputs, stopOutputs, isStopped);
  const deadTicks = i64(deadCounts) * ticksPerCount;
  const pwm = new Pwm(periodCounts, turnCounts, ticksPerCount, startCounts, actionsA, actionsB, deadTicks, trip);
  pwm.isAHigh = startsHigh;
  if (syncCounts >= 0) pwm.syncTicks = i64(syncCounts) * ticksPerCount;
  add(pwm);
}

export function addEncoder(counting: Counting, sense: i32, resolution: i32, quartersPerTurn: i32): void {
  add(new Encoder(counting, sense, resolution, quartersPerTurn));
}

export function addCapture(edges: i32, prescale: i32, resets: bool): void {
  add(new Capture(edges, prescale, resets));
}

export function addEdgeDetector(edges: i32): void {
  add(new EdgeDetector(edges));
}

export function addDeviceRegister(slot: i32): void {
  lastDevice().registers.push(Slot.all[slot]);
}

export function addDeviceSignal(signal: i32): void {
  lastDevice().signals.push(Signal.all[signal]);
}

export function setDeviceBits(bitA: i32, bitB: i32): void {
  lastDevice().bitA = bitA;
  lastDevice().bitB = bitB;
}

/** It is polled after every step, so it sees each located edge of its inputs. */
export function watchDevice(): void {
  Scheduler.watched.push(lastDevice());
}
