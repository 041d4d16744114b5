import type { Behaviour, Datum } from '../../elements/behaviour-schema.ts';
import type { CExpression } from '../../language/c/ast.ts';
import { CodeError } from '../../language/c/code-error.ts';
import { parseFormula } from '../../language/c/parse.ts';
import { convert, convertOnPurpose } from '../arithmetic/convert.ts';
import { quantiseTable } from '../arithmetic/quantise.ts';
import { type Arithmetic, constantValue, type Exact, exact, type Value } from '../arithmetic/value.ts';
import type { Instance, Setting, Signal } from '../design.ts';
import { constant, read, truth } from '../ir/build.ts';
import type { Expression, Statement, Variable } from '../ir/nodes.ts';
import { isInteger, type Type } from '../ir/types.ts';
import { type Binding, type Context, nested } from '../subset/context.ts';
import { lowerLength } from '../subset/declarations.ts';
import { lower, lowerConstant } from '../subset/expressions.ts';
import { reserveArray } from '../subset/storage.ts';
import { resolveType } from '../subset/type-names.ts';
import { type Interval, isNeedForRate, liveRate, needsRate, periodMultiple } from './interval.ts';

/** The names that a block's code sees without declaring them: parameters, constants and facts about the target. */

export interface BlockSetting {
  readonly instance: Instance;
  readonly behaviour: Behaviour;
  readonly arithmetic: Arithmetic;
  readonly rateHz: number;
  /** Present in a handler, which has no rate. */
  readonly interval?: Interval;
  /** How often the block's task has run before. */
  readonly samples?: () => Expression;
  readonly dmcVersion: number;
  readonly exhaustive?: boolean;
  /** The run-time value of a parameter that depends on a `global param`. */
  readonly tunable: (signal: Signal) => Value;
  /** Told of each such parameter whose present value is built into the code. */
  readonly onFrozen: (name: string, setting: Setting) => void;
}

/** A `CodeError`, and the field of the behaviour that caused it. */
export class FieldError extends CodeError {
  readonly field: string;

  constructor(field: string, { code, message, hint, span }: CodeError) {
    super(code, message, hint, span);
    this.field = field;
  }
}

export function inField<Result>(field: string, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    throw thrown instanceof CodeError && !(thrown instanceof FieldError) ? new FieldError(field, thrown) : thrown;
  }
}

/** Schemas are few and instances many. */
export function remembering<Result>(parse: (source: string) => Result): (source: string) => Result {
  const results = new Map<string, Result>();
  return (source) => {
    if (!results.has(source)) results.set(source, parse(source));
    return results.get(source) as Result;
  };
}

export const formula: (source: string) => CExpression = remembering(parseFormula);

export function typeOf(name: string | undefined, arithmetic: Arithmetic): Type {
  return name === undefined ? arithmetic.real : resolveType(name.split(/\s+/), arithmetic);
}

/** The value of each element, or of a scalar as the only one. */
export function evaluateDatum(name: string, datum: Datum, context: Context): Exact[] {
  const valueIn = (inner: Context, label: string): Exact => {
    const value = lowerConstant(formula(datum.value), inner);
    return { ...(value.kind === 'exact' ? value : exact(constantValue(value) as number)), name: label };
  };
  if (datum.length === undefined) return [valueIn(context, name)];
  const inner = nested(context);
  const length = lowerLength(formula(datum.length), context);
  reserveArray(length, context.arithmetic);
  return Array.from({ length }, (_, k) => {
    inner.scope.names.set('k', { kind: 'value', value: constant('i32', k) });
    return valueIn(inner, `${name}[${k}]`);
  });
}

function table(name: string, entries: readonly Exact[], type: Type, arithmetic: Arithmetic): Binding {
  let stored: Variable | undefined;
  const variable = (): Variable => {
    stored ??= { name, type, role: 'table', length: entries.length, initial: quantiseTable(entries, type, arithmetic) };
    return stored;
  };
  if (type === arithmetic.real && !isInteger(type)) return { kind: 'table', entries, variable };
  if (arithmetic.dialect === 'formula') return { kind: 'table', entries, variable };
  return { kind: 'table', entries: (variable().initial ?? []).map((value) => constant(type, value)), variable };
}

function fixedNames({ rateHz, dmcVersion, arithmetic }: BlockSetting): ReadonlyMap<string, Value> {
  return new Map<string, Value>([
    ['fs', { ...exact(rateHz), name: 'fs' }],
    ['dmc_version', exact(dmcVersion)],
    ['fixed_point', truth(arithmetic.real !== 'float')],
    ['pi', exact(Math.PI)],
    ['M_PI', exact(Math.PI)],
    ['true', truth(true)],
    ['false', truth(false)],
  ]);
}

function bindParameter(
  name: string,
  block: BlockSetting,
  { arithmetic }: Context,
  isLive: boolean,
): Binding | undefined {
  const parameter = block.instance.schema.params.find((candidate) => candidate.name === name);
  const setting = block.instance.params.get(name);
  if (!setting) return parameter && { kind: 'absent' };
  const { value, span, tunable } = setting;
  const isWhole = parameter?.type === 'integer';
  if (tunable && isLive && typeof value === 'number') {
    const live = block.tunable(tunable);
    const type = isWhole ? 'i32' : block.arithmetic.real;
    return { kind: 'value', value: convert(live, type, arithmetic) };
  }
  if (tunable) block.onFrozen(name, setting);

  const label = `${block.instance.name}.${name}`;
  if (typeof value === 'string') return { kind: 'word', word: value, options: parameter?.options ?? [value] };
  if (typeof value === 'boolean') return { kind: 'value', value: truth(value) };
  if (typeof value === 'number') {
    const named: Exact = { kind: 'exact', value, name: label, span };
    return { kind: 'value', value: isWhole ? convert(named, 'i32', arithmetic) : named };
  }
  reserveArray(value.length, arithmetic);
  const entries = value.map((item, index): Exact => ({ kind: 'exact', value: item, name: `${label}[${index}]`, span }));
  return table(label, entries, arithmetic.real, arithmetic);
}

export interface BlockScopes {
  /** For what must be known before the run. Here every name is a constant, and `1 / 2` is 0.5. */
  readonly frozen: Context;
  /** For `step` and `update`. */
  readonly live: Context;
  /** Works out the constants that follow a `global param`; it must run before the code that uses them. */
  readonly prelude: readonly Statement[];
}

/** Names are bound on first use, so a constant that these settings do not need can cause no complaint. */
export function blockScopes(block: BlockSetting): BlockScopes {
  const { instance, behaviour, arithmetic, exhaustive, interval } = block;
  const prefix = `${instance.name}.`;
  const prelude: Statement[] = [];
  const fixed = fixedNames(block);

  const bindConstant = (name: string, datum: Datum, context: Context): Binding => {
    const type = typeOf(datum.type, arithmetic);
    const label = prefix + name;
    // In fixed point the steps of a formula could overflow unseen, so only float follows a global.
    if (context === live && datum.length === undefined && arithmetic.real === 'float') {
      const value = lower(formula(datum.value), { ...live, arithmetic: frozen.arithmetic });
      if (constantValue(value) === undefined) {
        const variable: Variable = { name: label, type, role: 'local' };
        prelude.push({ kind: 'declare', variable, value: convert(value, type, arithmetic) });
        return { kind: 'value', value: read(variable) };
      }
    }
    let entries: Exact[];
    try {
      entries = evaluateDatum(label, datum, frozen);
    } catch (thrown) {
      if (!interval || !isNeedForRate(thrown) || context !== live || datum.length !== undefined) throw thrown;
      const valueAt = (rateHz: number): number =>
        evaluateDatum(label, datum, blockScopes({ ...block, rateHz, interval: undefined }).frozen)[0]?.value as number;
      const value = periodMultiple(valueAt, type, interval);
      if (!value) throw thrown;
      return { kind: 'value', value };
    }
    if (datum.length !== undefined) return table(label, entries, type, context.arithmetic);
    const [value] = entries as [Exact];
    const staysExact = datum.type === undefined || (context === frozen && !isInteger(type));
    return { kind: 'value', value: staysExact ? value : convertOnPurpose(value, type, arithmetic) };
  };

  const contextFor = (isLive: boolean): Context => {
    const bound = new Map<string, Binding | undefined>();
    const binding = new Set<string>();
    const bind = (name: string): Binding | undefined => {
      const datum = Object.hasOwn(behaviour.constants, name) ? behaviour.constants[name] : undefined;
      if (datum) return inField(`constants.${name}`, () => bindConstant(name, datum, context));
      if (name === 'fs' && interval) {
        if (!isLive || arithmetic.real !== 'float') throw needsRate(instance.name);
        return { kind: 'value', value: liveRate(interval) };
      }
      const value = fixed.get(name);
      return value ? { kind: 'value', value } : bindParameter(name, block, context, isLive);
    };
    const outer = (name: string): Binding | undefined => {
      // A constant that names itself finds nothing.
      if (bound.has(name) || binding.has(name)) return bound.get(name);
      binding.add(name);
      try {
        bound.set(name, bind(name));
      } finally {
        binding.delete(name);
      }
      return bound.get(name);
    };
    const dialect = isLive ? 'c' : 'formula';
    const scope = { names: new Map(), outer };
    const context: Context = { arithmetic: { ...arithmetic, dialect }, scope, out: [], prefix, exhaustive };
    return context;
  };
  const [frozen, live] = [contextFor(false), contextFor(true)];
  return { frozen, live, prelude };
}
