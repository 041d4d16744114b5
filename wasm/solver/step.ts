import { Clock } from '../clock';
import { Observer } from '../observe/observer';
import { Chatter } from './chatter';
import { Collocation } from './collocation';
import { Constraints } from './constraints';
import { Feedback } from './feedback';
import { Locator } from './locate';
import { Point, State } from './state';

let ahead = changetype<Point>(0);

export function prepareSteps(): void {
  ahead = new Point();
  Locator.prepare();
  Chatter.prepare();
  Collocation.prepare();
}

/** Takes one step from a settled state: up to `limit`, the step limit or the first guard that fires. */
export function step(limit: i64): void {
  const here = State.here;
  const guards = State.topology.guards;
  const propagator = State.topology.propagator;
  if (guards.hasCoarseValve && !State.isLoose) guards.warnOfCoarseValves();

  const age = Clock.now - State.disturbedAt;
  let level = propagator.limits.firstLevel;
  while (age >= propagator.limits.leastAge[level + 1]) level++;
  let ticks = min(i64(1) << level, limit - Clock.now);

  if (Feedback.count === 0) {
    propagator.advance(here.x, ticks, ahead.x);
  } else {
    ticks = Collocation.advance(ticks, ahead.x);
    guards.read(here.x, here.readings, guards.movingBlockCount);
    State.unsettled = true;
  }
  guards.read(ahead.x, ahead.readings, guards.movingBlockCount);
  const eventTicks = Locator.firstEvent(here, ahead, ticks);
  if (eventTicks > 0) ticks = eventTicks;

  if (Observer.isWatching) Observer.observe(ticks);
  here.swapWith(ahead);
  Clock.now += ticks;

  if (eventTicks > 0) {
    Constraints.noteOvershoot(Locator.quantumLevel);
    Chatter.noteEvent();
    State.unsettled = true;
  } else if (Clock.now < limit) {
    State.followScales();
    guards.followScales(State.scales, State.scaleVersion);
  }
}
