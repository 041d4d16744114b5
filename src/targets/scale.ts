import { quantise } from '../compiler/arithmetic/quantise.ts';
import { type Arithmetic, exact } from '../compiler/arithmetic/value.ts';
import { call, constant, operate, read } from '../compiler/ir/build.ts';
import type { Constant, Expression, Variable } from '../compiler/ir/nodes.ts';
import type { Type } from '../compiler/ir/types.ts';
import { error } from '../language/diagnostic.ts';
import { float } from './calls.ts';

/** From a signal between `low` and `low + span` to whole counts, as a runtime's PS_Scale does it. */
export interface Scale {
  readonly type: Type;
  /** What the runtime is told: the span, offset and inverse span in float, or else the two ends. */
  readonly range: readonly Constant[];
  readonly counts: (input: Expression) => Expression;
  readonly countsOf: (input: Constant) => number;
  readonly inputOf: (value: number, name: string) => Constant;
}

export interface ScaleSetting {
  readonly low: number;
  readonly span: number;
  readonly fullCounts: number;
  /** The counts fall as the input rises. */
  readonly fromTop?: boolean;
  /** The register through which a device dithers its counts. */
  readonly dither?: Variable;
}

const ditherOf = ({ dither }: ScaleSetting): Expression => (dither ? read(dither) : constant('i32', 0));

type Rule = Pick<Scale, 'range' | 'counts' | 'countsOf'>;

function floatRule(setting: ScaleSetting, { owner, span: place }: Arithmetic): Rule {
  const { low, span, fullCounts, fromTop = false } = setting;
  const [offset, inverse, full] = [float(low), float(1 / span), float(fullCounts)];
  const hint = 'Look for an unstable loop, a division by zero, or a root or logarithm of a negative number.';
  const fault = { code: 'not-finite', span: place, message: `The input of \`${owner}\` is no longer finite.`, hint };
  return {
    range: [float(span), offset, inverse],
    counts: (input) => {
      const operand = call(
        'f32_counts',
        'i32',
        input,
        offset,
        inverse,
        full,
        constant('i32', Number(fromTop)),
        ditherOf(setting),
      );
      return { kind: 'guard', type: 'i32', operand, below: 2 ** 31 - 1, fault };
    },
    countsOf: ({ value }) => {
      const part = Math.min(Math.max(Math.fround(Math.fround(value - offset.value) * inverse.value), 0), 1);
      return Math.trunc(Math.fround(full.value * (fromTop ? Math.fround(1 - part) : part)));
    },
  };
}

function fixedRule(setting: ScaleSetting, arithmetic: Arithmetic): Rule {
  const { low, span, fullCounts, fromTop } = setting;
  const end = (value: number, formula: string): Constant => ({
    ...quantise({ ...exact(value), formula: `${formula} of ${arithmetic.owner}` }, arithmetic.real, arithmetic),
    formula: undefined,
  });
  const [bottom, top] = [end(low, 'the bottom of the range'), end(low + span, 'the top of the range')];
  if (top.value <= bottom.value && arithmetic.diagnostics.every(({ code }) => code !== 'constant-overflow')) {
    const message = `The range of \`${arithmetic.owner}\` is less than one step of its number type.`;
    arithmetic.diagnostics.push(error('range-vanishes', arithmetic.span, message, 'Widen the range.'));
  }
  const steps = BigInt(Math.max(top.value - bottom.value, 1));
  const whole = BigInt(fullCounts) / steps;
  const fraction = (((BigInt(fullCounts) % steps) << 32n) + steps - 1n) / steps;
  const factors = [whole, fraction].map((factor) => constant('u32', Number(factor)));
  return {
    range: [bottom, top],
    counts: (input) => {
      const counts = call('iq_counts', 'i32', input, bottom, top, ...factors, ditherOf(setting));
      return fromTop ? operate('-', constant('i32', fullCounts), counts) : counts;
    },
    countsOf: ({ value }) => {
      const above = BigInt(Math.min(Math.max(value, bottom.value), top.value) - bottom.value);
      const counts = Number(above * whole + ((above * fraction) >> 32n));
      return fromTop ? fullCounts - counts : counts;
    },
  };
}

export function planScale(setting: ScaleSetting, arithmetic: Arithmetic): Scale {
  const { real: type, owner } = arithmetic;
  return {
    ...(type === 'float' ? floatRule : fixedRule)(setting, arithmetic),
    type,
    inputOf: (value, name) =>
      constant(type, quantise({ ...exact(value), name: `${owner}.${name}` }, type, arithmetic).value),
  };
}
