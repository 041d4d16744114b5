import { constant } from '../compiler/ir/build.ts';
import type { Constant, Expression, RuntimeCall, Statement, Variable } from '../compiler/ir/nodes.ts';
import type { Reading } from './peripheral.ts';

/** Calls into a target's runtime, and the registers that stand in for them in simulation. */

export const float = (value: number): Constant => constant('float', Math.fround(value));

/** A number is a whole one, a boolean is 0 or 1, and a string is an identifier of the runtime. */
export type Argument = Expression | string | number | boolean;

export function runtimeCall(name: string, ...args: Argument[]): RuntimeCall {
  const lower = (arg: Argument): Expression | string =>
    typeof arg === 'number' || typeof arg === 'boolean' ? constant('i32', Number(arg)) : arg;
  return { name, args: args.map(lower) };
}

export const onChip = (call: RuntimeCall, ...simulated: Statement[]): Statement => ({
  kind: 'hardware',
  call,
  simulated,
});

export const writtenRegister = (name: string, initial = 0): Variable => ({
  name,
  type: 'i32',
  role: 'register',
  initial: [initial],
});

export const readRegister = (name: string): Variable => ({ name, type: 'i32', role: 'input' });

/** A register that a task reads as it is. */
export function wholeReading(register: Variable, call: RuntimeCall, feed: Reading['feed']): Reading {
  return {
    kind: 'reading',
    register,
    feed,
    decode: (simulated) => ({ kind: 'hardware', type: 'i32', call, simulated }),
  };
}

/** Arrays that a program declares for its runtime, and the arguments that pass them. C has no empty array. */
export function staticTables(tables: readonly { type: string; name: string; length: number }[]): {
  storage: string[];
  pointers: (string | number)[];
} {
  return {
    storage: tables.flatMap(({ type, name, length }) => (length > 0 ? `static ${type} ${name}[${length}];` : [])),
    pointers: tables.map(({ name, length }) => (length > 0 ? name : 0)),
  };
}
