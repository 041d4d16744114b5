/** The calls with which the host attaches peripherals. Those after the models add to the last device made. */
import { Clock } from '../clock';
import { Signal } from '../observe/signal';
import { Scheduler } from '../schedule/scheduler';
import { Slot } from '../schedule/slot';
import { Capture } from './capture';
import { Device } from './device';
import { EdgeDetector } from './edge-detector';
import { Counting, Encoder } from './encoder';
import { FirstLook } from './first-look';
import { Pwm } from './pwm';
import { TripZone } from './trip-zone';

function lastDevice(): Device {
  return Device.all[Device.all.length - 1];
}

export function addPwm(
  periodCounts: i32,
  turnCounts: i32,
  clocksPerCount: i32,
  startCounts: i32,
  startsHigh: bool,
  followsPhase: bool,
  actionsA: i32,
  actionsB: i32,
  deadCounts: i32,
  tripOutputs: i32,
  stopOutputs: i32,
  isStopped: bool,
  inversion: i32,
): void {
  const ticksPerCount = i64(clocksPerCount) << Clock.clockLevel;
  const trip = new TripZone(tripOutputs, stopOutputs, isStopped);
  const deadTicks = i64(deadCounts) * ticksPerCount;
  const pwm = new Pwm(periodCounts, turnCounts, ticksPerCount, startCounts, actionsA, actionsB, deadTicks, trip);
  pwm.isAHigh = startsHigh;
  pwm.inversion = inversion;
  if (followsPhase) pwm.syncTicks = 0;
  Device.all.push(pwm);
  Scheduler.timed.push(pwm);
}

export function addEncoder(counting: Counting, sense: i32, resolution: i32, quartersPerTurn: i32): void {
  Device.all.push(new Encoder(counting, sense, resolution, quartersPerTurn));
}

export function addCapture(edges: i32, prescale: i32, resets: bool): void {
  Device.all.push(new Capture(edges, prescale, resets));
}

export function addEdgeDetector(edges: i32): void {
  Device.all.push(new EdgeDetector(edges));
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
  Scheduler.isWatching = true;
}

/** Comes after the last device, if any of them has a signal. */
export function addFirstLook(): void {
  Scheduler.timed.push(new FirstLook());
}
