import { Clock } from '../clock';
import { Fault } from '../host';
import { GuardSet } from '../network/guard-set';
import { Mode } from '../network/mode';
import { Action, MEMORY_RANK, System, VALVE_RANK } from '../network/system';
import { Topology } from '../network/topology';
import { Observer } from '../observe/observer';
import { Chatter } from './chatter';
import { Constraints } from './constraints';
import { Feedback } from './feedback';
import { State } from './state';

/** Higher-order constraints can take a second jump; a third means that no jump meets them. */
const MOST_JUMPS = 8;
/** In steps of the grid. */
const GUESS_SPACING = 64;

let nextGuessAt: i64 = 0;

/**
 * Finds the switch state that agrees with the columns at this instant.
 *
 * Valves go first, one at a time and always the lowest that is wrong, which ends for any passive network (Murty's
 * rule). Comparisons follow, so none of them sees a voltage that lasts for no time, and then latches. Only then
 * may charge move.
 */
export function settle(): void {
  State.unsettled = false;
  State.followScales();
  const entry = State.mode.resolved;
  // Two guesses can each fit within the other's overshoot, and would then take turns for ever.
  if (entry.lastOutcome !== null && Clock.now >= nextGuessAt && fitsClearly(entry.lastOutcome as Mode)) {
    nextGuessAt = Clock.now + (i64(GUESS_SPACING) << Clock.gridLevel);
    return;
  }

  const patience = 16 + 4 * System.guards.length;
  let onlyValves = true;
  let jumps = 0;
  for (let round = 0; round < 8 * patience; round++) {
    if (round > patience && round % patience === 0) State.loosen();
    State.mode = State.mode.resolved;
    const topology = State.mode.topology;
    const broken = isBroken(topology);
    const forced = broken ? Constraints.forcedValve(topology) : -1;
    if (forced >= 0) {
      fire(forced, 0);
      continue;
    }

    // Even in a switch state that does not last: an ideal diode may pass a last trace of charge and turn off again.
    if (!broken && topology.constraintCount > 0) Constraints.project(topology);

    let rank = -1;
    if (2 * round > 3 * patience) rank = breakCircle(topology, broken, round < 2 * patience);
    // At a graze the slopes can disagree by rounding, and then the margins alone decide.
    else if (!isClear(topology)) rank = fireLowestRank(topology.guards, !broken, round < patience, 0);
    if (rank > VALVE_RANK) onlyValves = false;
    if (rank >= 0) continue;

    if (!broken) {
      enter(topology);
      entry.lastOutcome = onlyValves ? State.mode : null;
      return;
    }
    if (++jumps > MOST_JUMPS) Constraints.fail(Fault.SourceConflict);
    Constraints.demandLawfulJump(topology);
    Observer.noteJump(topology);
    Constraints.project(topology);
    State.followScales();
    onlyValves = false;
  }
  Chatter.fail();
}

/**
 * Like `fireLowestRank`, once a comparison keeps undoing its own cause. What it did meanwhile is then allowed to count:
 * the capacitor that it shorts empties, and the thyristor that it fires latches.
 */
function breakCircle(topology: Topology, broken: bool, heedsSlope: bool): i32 {
  if ((broken && Constraints.movesOnlyCharge(topology)) || isClear(topology)) return -1;
  const rank = fireLowestRank(topology.guards, !broken, heedsSlope, MEMORY_RANK);
  return rank >= 0 ? rank : fireLowestRank(topology.guards, false, false, 0);
}

/** Valves have one solution, so a guess that fits with room to spare is it. In steady state the guess nearly always does. */
function fitsClearly(mode: Mode): bool {
  const topology = mode.topology;
  if (isBroken(topology) || !isClear(topology)) return false;
  State.mode = mode;
  if (topology.constraintCount > 0) Constraints.project(topology);
  enter(topology);
  return true;
}

function enter(topology: Topology): void {
  if (Feedback.count > 0) Feedback.demandSolved();
  if (topology !== State.topology) State.disturb();
  State.topology = topology;
  State.unsettled = false;
}

function isBroken(topology: Topology): bool {
  if (Feedback.count > 0) return Feedback.refreshUnlessBroken(topology);
  return topology.constraintCount > 0 && Constraints.check(topology);
}

/** Reads the guards. True if every margin is plainly positive. */
function isClear(topology: Topology): bool {
  const guards = topology.guards;
  const readings = State.here.readings;
  guards.followScales(State.scales, State.scaleVersion);
  guards.read(State.here.x, readings, guards.blockCount);
  let clear = i64x2.splat(-1);
  for (let at = 0; at < 4 * guards.blockCount; at += 4) {
    clear = v128.and(clear, f64x2.gt(readings.pair(at), guards.tolerances.pair(at)));
  }
  return i64x2.all_true(clear);
}

/** A margin at zero is judged by where it is about to be. */
function isDue(guards: GuardSet, guard: i32, heedsSlope: bool): bool {
  const at = GuardSet.marginIndex(guard);
  const margin = State.here.readings[at];
  if (!(margin <= guards.tolerances[at])) return false;
  if (margin < -guards.tolerances[at]) return true;
  if (!heedsSlope) return false;
  const slope = State.here.readings[at + 2];
  return abs(slope) > guards.tolerances[at + 2] ? slope < 0 : System.guards[guards.ids[guard]].firesAtZero;
}

/** Fires one valve, or all the comparisons of the lowest rank from `leastRank` on that has any due. Returns that rank, or -1. */
function fireLowestRank(guards: GuardSet, includesValves: bool, heedsSlope: bool, leastRank: i32): i32 {
  let first = i32.MAX_VALUE;
  for (let guard = 0; guard < guards.count; guard++) {
    const id = guards.ids[guard];
    if (id > first || !inline.always(isDue(guards, guard, heedsSlope))) continue;
    const rank = System.guards[id].rank;
    if (rank === VALVE_RANK ? includesValves : rank >= leastRank) first = id;
  }
  if (first === i32.MAX_VALUE) return -1;

  const rank = System.guards[first].rank;
  if (rank === VALVE_RANK) {
    fire(first, 0);
    return rank;
  }
  const before = State.mode;
  for (let guard = 0; guard < guards.count; guard++) {
    if (!inline.always(isDue(guards, guard, heedsSlope))) continue;
    const id = guards.ids[guard];
    const definition = System.guards[id];
    if (definition.rank !== rank) continue;
    // Two guards of one bit may be due together.
    if (definition.action === Action.FlipBit && State.mode.has(definition.target) !== before.has(definition.target))
      continue;
    fire(id, State.here.readings[GuardSet.marginIndex(guard)]);
  }
  return rank;
}

function fire(id: i32, margin: f64): void {
  const guard = System.guards[id];
  Chatter.noteFiring(id);
  if (guard.action === Action.FlipBit) {
    State.setBit(guard.target, !State.mode.has(guard.target));
    return;
  }
  const count = max(floor(-margin), 1);
  State.setColumn(guard.target, State.here.x[guard.target] + (guard.action === Action.RaiseColumn ? count : -count));
  State.followScales();
}
