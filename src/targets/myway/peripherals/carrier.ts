import type { Signal } from '../../../compiler/design.ts';
import type { PwmModel } from '../../../compiler/devices.ts';
import { assign, call, operate, read } from '../../../compiler/ir/build.ts';
import type { Constant, Expression, Statement, Variable } from '../../../compiler/ir/nodes.ts';
import { type Actions, CARRIER_ACTIONS, encodeActions } from '../../actions.ts';
import { float, readRegister, writtenRegister } from '../../calls.ts';
import type { Device, Written } from '../../peripheral.ts';
import { describeHertz } from '../../quantities.ts';
import { planScale } from '../../scale.ts';
import { flagOf, numberOf } from '../../settings.ts';
import type { Startable } from '../../start-stop.ts';
import { CLOCK_HZ } from '../boards.ts';
import type { Part } from '../part.ts';
import { cell } from '../stand-in.ts';

/** One comparison with a carrier: a leg of an inverter, or an APWM. */

/** The calls take a frequency in whole hertz, and the counts must give a duty. */
export function periodClocksOf(part: Part, slopes: number, lowestHz: number): number {
  const hertz = numberOf(part.instance, 'fs');
  const clocks = slopes * Math.round(CLOCK_HZ / (slopes * hertz));
  const carrier = `A carrier of ${describeHertz(hertz)}`;
  if (hertz < lowestHz) {
    part.fail('pwm-period-overflow', 'fs', `${carrier} is too slow for this board.`, `Use at least ${lowestHz} Hz.`);
  } else if (clocks < 2 * slopes) {
    part.fail('pwm-period-too-short', 'fs', `${carrier} leaves no counts for the duty.`, 'Use a far lower one.');
  } else if (Math.abs(hertz - Math.round(hertz)) > 1e-9 * hertz) {
    part.fail('pwm-fractional-hertz', 'fs', `${carrier} is no whole number of hertz.`, `Use ${Math.round(hertz)}.`);
  }
  return Math.max(clocks, 2 * slopes);
}

/** Maps a signal between `offset` and `offset + span` to a command between `low` and 1. */
export function rescale(value: Expression, offset: number, span: number, low: number): Expression {
  const gain = (1 - low) / span;
  const shift = low - offset * gain;
  const scaled = gain === 1 ? value : operate('*', value, float(gain));
  return shift === 0 ? scaled : operate(shift < 0 ? '-' : '+', scaled, float(Math.abs(shift)));
}

export interface ComparisonSetting extends Partial<Pick<PwmModel<Variable>, 'invertedOutputs' | 'tripOutputs'>> {
  readonly label: string;
  readonly carrier: string;
  readonly periodClocks: number;
  readonly deadClocks: number;
  readonly stopOutputs: number;
  /** The command for a duty of 0. That for a duty of 1 is 1. */
  readonly low: number;
  readonly initial: number;
  /** The stand-in's cell for the command, and the numbers of its cell for running. */
  readonly observe: string;
  readonly place: readonly number[];
  readonly signals?: readonly [Signal, Signal];
}

export interface Comparison {
  readonly device: Device;
  readonly initial: Constant;
  readonly written: Written;
  readonly switch: Startable['switches'][number];
  /** `before` comes ahead of the call that takes `argument`, and `simulated` stands in for that call. */
  readonly write: (command: Expression) => { before: Statement; argument: Expression; simulated: Statement[] };
}

export function planComparison({ instance, board }: Part, setting: ComparisonSetting): Comparison {
  const { carrier, periodClocks, low, signals } = setting;
  const name = `${instance.name}.${setting.label}`;
  const fullCounts = carrier.startsWith('triangle') ? periodClocks / 2 : periodClocks;
  const [dither, command] = [writtenRegister('dither'), writtenRegister(`${name}.command`)];
  const range = { low, span: 1 - low, fullCounts, fromTop: carrier.endsWith('low'), dither };
  const scale = planScale(range, board.arithmetic(instance, 'float'));
  const initial = float(Math.min(Math.max(setting.initial, low), 1));
  const compare = writtenRegister(`${name}.compare`, scale.countsOf(initial));
  const variable: Variable = { ...writtenRegister(name, initial.value), type: 'float' };
  const isStopped = !flagOf(instance, 'start');
  const stopped = writtenRegister(`${instance.name}.stopped`, Number(isStopped));
  return {
    initial,
    written: { variable, observe: setting.observe },
    switch: { command, stopped: { variable: stopped, observe: `(${cell('running', ...setting.place)} == 0)` } },
    device: {
      model: 'pwm',
      periodCounts: periodClocks,
      turnCounts: fullCounts,
      clocksPerCount: 1,
      startCounts: 0,
      actionsA: encodeActions(CARRIER_ACTIONS[carrier] as Actions),
      actionsB: 0,
      deadCounts: setting.deadClocks,
      tripOutputs: setting.tripOutputs,
      stopOutputs: setting.stopOutputs,
      invertedOutputs: setting.invertedOutputs,
      isStopped,
      registers: [compare, compare, compare, command, readRegister(`${name}.tripped`), dither],
      signals: signals ?? [],
      isWatching: signals !== undefined,
      command,
    },
    write: (value) => {
      const wanted: Variable = { name, type: 'float', role: 'local' };
      const argument = call('f32_clamp', 'float', read(wanted), float(low), float(1));
      return {
        before: { kind: 'declare', variable: wanted, value },
        argument,
        simulated: [assign(variable, argument), assign(compare, scale.counts(read(wanted)))],
      };
    },
  };
}
