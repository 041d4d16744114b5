/** The calls with which the host describes the plant's equations, before anything else. */
import { Clock } from './clock';
import { Propagator } from './linear/propagator';
import { allocate, NONE } from './memory';
import { Action, Condition, Equation, Form, Guard, Logic, System } from './network/system';
import { Scheduler } from './schedule/scheduler';
import { Constraints } from './solver/constraints';
import { Feedback } from './solver/feedback';
import { State } from './solver/state';
import { prepareSteps } from './solver/step';

let initial = NONE;
/** Each is filled term by term, then taken by the next call that needs one. */
let form = new Form();
let leak = new Form();

function takeForm(): Form {
  const taken = form;
  form = new Form();
  return taken;
}

/** Must come first: it keeps the heap clear of the control module's data, which ends at `controlEnd`. */
export function begin(controlStart: usize, controlEnd: usize, clockHz: f64, stopSeconds: f64, cacheBytes: usize): void {
  if (heap.alloc(controlEnd) > controlStart) unreachable();
  Clock.start(clockHz, stopSeconds);
  Scheduler.cacheLimitBytes = cacheBytes;
}

export function setSizes(nodes: i32, unknowns: i32, states: i32, moving: i32, columns: i32, bits: i32): void {
  System.nodeCount = nodes;
  System.unknownCount = unknowns;
  System.stateCount = states;
  System.movingCount = moving;
  System.columnCount = columns;
  System.width = (columns + 3) & ~3;
  System.firstColumn = unknowns + states;
  System.bitCount = bits;
  initial = allocate<f64>(System.width);
  Propagator.prepare(System.width);
  Constraints.prepare();
}

export function setInitial(column: i32, value: f64): void {
  initial[column] = value;
}

export function addFluxState(state: i32): void {
  System.fluxStates.push(state);
}

export function addCondition(logic: Logic, left: i32, right: i32): void {
  System.conditions.push(new Condition(logic, left, right));
}

export function addTerm(variable: i32, coefficient: f64, isLeak: bool): void {
  const target = isLeak ? leak : form;
  target.variables.push(variable);
  target.coefficients.push(coefficient);
}

export function addEquation(condition: i32): void {
  System.equations.push(new Equation(condition, takeForm(), leak));
  leak = new Form();
}

export function addGuard(
  condition: i32,
  logical: bool,
  firesAtZero: bool,
  rank: i32,
  action: Action,
  target: i32,
): void {
  System.guards.push(new Guard(condition, takeForm(), logical, firesAtZero, rank, action, target));
}

export function addSourceSlope(): void {
  System.sourceSlopes.push(takeForm());
}

export function addOutput(): i32 {
  return System.outputs.push(takeForm()) - 1;
}

export function setFeedback(
  termCount: i32,
  firstValueColumn: i32,
  firstCurvatureColumn: i32,
  functionIndex: u32,
  firstOutput: i32,
  argumentCount: i32,
): void {
  Feedback.prepare(termCount, firstValueColumn, firstCurvatureColumn);
  Feedback.setFunction(functionIndex, firstOutput, argumentCount);
}

/** Ends the description of the equations. */
export function startSolver(): void {
  State.start(initial);
  prepareSteps();
}
