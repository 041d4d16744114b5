import { CodeError } from '../../language/c/code-error.ts';
import type { Span } from '../../language/diagnostic.ts';
import type { Chip } from '../../targets/peripheral.ts';
import type { Signal } from '../design.ts';
import { assign, call, cast, constant, operate, read } from '../ir/build.ts';
import type { Expression, Variable } from '../ir/nodes.ts';
import type { TaskDraft } from './task-draft.ts';

/** What a task knows of the time. Each value is made on first use. */

const LARGEST_COUNT = 2 ** 31 - 1;

function once(task: TaskDraft, key: string, make: () => Variable): Expression {
  const variable = task.copies.get(key) ?? make();
  task.copies.set(key, variable);
  return read(variable);
}

/** How often the task has run before, whichever states were active. It stops at the largest 32-bit number. */
export function samplesSoFar(task: TaskDraft): Expression {
  if (task.timing.handler) {
    throw new CodeError('handler-time', 'A handler does not know `t`.', 'Add up `delt` in a static variable.');
  }
  return once(task, 'sample', () => {
    const count: Variable = { name: 'sample.count', type: 'i32', role: 'state' };
    const variable: Variable = { name: 'sample.number', type: 'i32', role: 'local' };
    const test = operate('<', read(count), constant('i32', LARGEST_COUNT));
    const ifTrue = [assign(count, operate('+', read(count), constant('i32', 1)))];
    task.readings.push({ kind: 'declare', variable, value: read(count) }, { kind: 'if', test, ifTrue, ifFalse: [] });
    return variable;
  });
}

/** A free-running 32-bit count. The half keeps an instant that is a whole count from rounding down to the one before. */
function clockSignal(clockHz: number, span: Span): Signal {
  const number = (value: number): Signal => ({ kind: 'constant', span, value });
  const scaled: Signal = { kind: 'binary', span, operator: '*', left: { kind: 'time', span }, right: number(clockHz) };
  const left: Signal = { kind: 'binary', span, operator: '+', left: scaled, right: number(0.5) };
  return { kind: 'binary', span, operator: '%', left, right: number(2 ** 32) };
}

/** Clock counts since a handler last ran, or since the start: from 1 to the largest 32-bit number. */
export function clocksSinceLastRun(task: TaskDraft, { clockHz, readClock }: Chip, span: Span): Expression {
  if (!readClock) {
    const message = 'This block needs the time between interrupts, and the target has no clock to measure it.';
    throw new CodeError('handler-time', message, 'Move the block out of the handler.');
  }
  const name = task.timing.handler?.name;
  return once(task, 'interval', () => {
    const input: Variable = { name: `${name}.clock`, type: 'u32', role: 'input' };
    const now: Variable = { name: `${name}.now`, type: 'u32', role: 'local' };
    const last: Variable = { name: `${name}.last`, type: 'u32', role: 'state' };
    const variable: Variable = { name: `${name}.clocks`, type: 'i32', role: 'local' };
    const bounds = [constant('u32', 1), constant('u32', LARGEST_COUNT)];
    const elapsed = call('u32_clamp', 'u32', operate('-', read(now), read(last)), ...bounds);
    task.inputs.push({ variable: input, signal: clockSignal(clockHz, span), isClock: true });
    task.readings.push(
      {
        kind: 'declare',
        variable: now,
        value: { kind: 'hardware', type: 'u32', call: readClock, simulated: read(input) },
      },
      { kind: 'declare', variable, value: cast(elapsed, 'i32') },
      assign(last, read(now)),
    );
    return variable;
  });
}
