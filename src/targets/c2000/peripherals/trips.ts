import type { Signal } from '../../../compiler/design.ts';
import type { PwmModel } from '../../../compiler/devices.ts';
import { DC_CONDITIONS } from '../../../elements/generator-parameters.ts';
import { error } from '../../../language/diagnostic.ts';
import { runtimeCall } from '../../calls.ts';
import { anyOf, combine, negate } from '../../levels.ts';
import type { Device, Peripheral } from '../../peripheral.ts';
import { flagOf, wordOf } from '../../settings.ts';
import type { Part } from '../part.ts';
import { throughPie } from '../vectors.ts';
import { TRIP_ZONES, type TripLevels } from './trip-inputs.ts';

/** The trip zone and digital compare of one generator. All its modules get the same settings. */

interface Action {
  readonly constant: string;
  /** TZCTL.TZA and TZB. */
  readonly codes: readonly [number, number];
  /** A floating pin is taken to be pulled low. */
  readonly outputs?: number;
}

const ACTIONS: Readonly<Record<string, Action>> = {
  low: { constant: 'eTZBothLow', codes: [2, 2], outputs: 0 },
  high_impedance: { constant: 'eTZHighImpedance', codes: [0, 0], outputs: 0 },
  a_high_b_low: { constant: 'eTZForceHigh', codes: [1, 2], outputs: 1 },
  a_low_b_high: { constant: 'eTZForceLow', codes: [2, 1], outputs: 2 },
  none: { constant: 'eTZNoChange', codes: [3, 3] },
};
const PIN_STATES = ['floats', 'is high', 'is low', 'goes on switching'];

/** The codes of DCTRIPSEL. */
const DC_SOURCES: Readonly<Record<string, number>> = {
  tz1: 0,
  tz2: 1,
  tz3: 2,
  comparator1: 8,
  comparator2: 9,
  comparator3: 10,
};
const SIDES = ['a', 'b'] as const;
const KINDS = ['one_shot', 'cycle'] as const;
type Kind = (typeof KINDS)[number];

function levelOf(part: Part, levels: TripLevels, source: string, key: string): Signal[] {
  const level = levels.get(source);
  if (level) return [level];
  const message = `\`${part.instance.name}\` watches \`${source}\`, which is not connected.`;
  const hint = source.startsWith('tz')
    ? `Add \`trip_zone(${source}: …)\`, with a signal that is low to trip.`
    : `Connect \`a${source.at(-1)}\` of a \`comparator_in\`.`;
  part.fail('trip-not-connected', key, message, hint);
  return [];
}

function compareEvent(part: Part, levels: TripLevels, side: string, kind: Kind): Signal[] {
  const key = `dc${side}_${kind}`;
  const condition = wordOf(part.instance, key);
  if (condition === 'none') return [];
  if (part.board.family.name !== 'F2803x') {
    part.fail('not-on-chip', key, `${part.board.title} has no digital compare.`, 'Use `trip1` to `trip6` instead.');
    return [];
  }
  const terms = [...condition.matchAll(/(source\d)_(low|high)/g)].flatMap(([, which, level]) => {
    const source = wordOf(part.instance, `dc${side}_${which}`);
    if (source === 'none') {
      part.fail(
        'trip-not-connected',
        key,
        `\`${key}\` tests ${which}, and there is none.`,
        `Set \`dc${side}_${which}\`.`,
      );
      return [];
    }
    return levelOf(part, levels, source, `dc${side}_${which}`).map((signal) =>
      level === 'low' ? negate(signal) : signal,
    );
  });
  return terms.length > 0 ? [terms.reduce((both, term) => combine('&&', both, term))] : [];
}

function causesOf(part: Part, levels: TripLevels, kind: Kind): Signal[] {
  const zones = TRIP_ZONES.filter((zone) => wordOf(part.instance, `trip${zone}`) === kind);
  return [
    ...zones.flatMap((zone) => levelOf(part, levels, `tz${zone}`, `trip${zone}`).map(negate)),
    ...SIDES.flatMap((side) => compareEvent(part, levels, side, kind)),
  ];
}

export interface Trips extends Pick<PwmModel<unknown>, 'signals' | 'tripOutputs'> {
  readonly hasOneShot: boolean;
  readonly hasCycle: boolean;
}

export function planTrips(part: Part, levels: TripLevels, isBridgeLeg: boolean): Trips {
  const { instance } = part;
  const [oneShot = [], cycle = []] = KINDS.map((kind) => causesOf(part, levels, kind));
  const { outputs } = ACTIONS[wordOf(instance, 'trip_action')] as Action;
  const isUsed = oneShot.length + cycle.length > 0;
  if (isUsed && isBridgeLeg && outputs) {
    const message = `A trip of \`${instance.name}\` turns one output on as it turns the other off, with no dead time.`;
    part.caution(
      'trip-no-dead-time',
      'trip_action',
      message,
      'Use `low`, unless the gate driver adds its own dead time.',
    );
  }
  return {
    signals: isUsed ? [anyOf(oneShot, instance.span), anyOf(cycle, instance.span)] : [],
    tripOutputs: outputs,
    hasOneShot: oneShot.length > 0,
    hasCycle: cycle.length > 0,
  };
}

function setDigitalCompare(part: Part, module: number, side: (typeof SIDES)[number]): void {
  const word = (name: string): string => wordOf(part.instance, `dc${side}_${name}`);
  const conditions = KINDS.map((kind) => DC_CONDITIONS.indexOf(word(kind)));
  if (conditions.every((code) => code === 0)) return;
  const [regs, unit] = [`EPwm${module}Regs`, `DC${side.toUpperCase()}`];
  const sources = ['H', 'L'].map((input, k) => {
    const source = word(`source${k + 1}`);
    part.set(`${regs}.DCTRIPSEL.bit.${unit}${input}COMPSEL`, DC_SOURCES[source] ?? 0, `Source ${k + 1} is ${source}.`);
    return DC_SOURCES[source] ?? 0;
  });
  KINDS.forEach((kind, k) => {
    const code = conditions[k] as number;
    part.set(`${regs}.TZDCSEL.bit.${unit}EVT${k + 1}`, code, `The event's condition is ${word(kind)}.`);
    part.set(`${regs}.TZSEL.bit.${unit}EVT${k + 1}`, code > 0, code > 0 ? `It trips, ${kind}.` : 'It does not trip.');
  });
  part.call('PS_SetPwmDigitalCompare', module, SIDES.indexOf(side), ...sources, ...conditions);
}

export function setTrips(part: Part, module: number): void {
  const { instance } = part;
  const regs = `EPwm${module}Regs`;
  for (const zone of TRIP_ZONES) {
    const kind = wordOf(instance, `trip${zone}`);
    if (kind === 'none') continue;
    const isOneShot = kind === 'one_shot';
    const meaning = `TZ${zone} trips ${isOneShot ? 'until the next start' : 'for the rest of the period'}.`;
    part.set(`${regs}.TZSEL.bit.${isOneShot ? 'OSHT' : 'CBC'}${zone}`, 1, meaning);
    part.call('PS_SetPwmTripZone', module, zone, isOneShot ? 'eTzEnOneShot' : 'eTzEnCbc');
  }
  for (const side of SIDES) setDigitalCompare(part, module, side);
  const action = ACTIONS[wordOf(instance, 'trip_action')] as Action;
  const starts = flagOf(instance, 'start');
  part.call('PS_SetPwmTzAct', module, action.constant);
  (starts ? action : (ACTIONS.low as Action)).codes.forEach((code, k) => {
    const output = 'AB'.charAt(k);
    part.set(
      `${regs}.TZCTL.bit.TZ${output}`,
      code,
      `${starts ? 'On a trip' : 'Until the start'}, ${output} ${PIN_STATES[code]}.`,
    );
  });
  part.set(`${regs}.TZFLG.bit.OST`, !starts, starts ? 'It runs.' : 'A forced one-shot trip holds it stopped.');
}

export function tripInterrupt(part: Part, module: number, event: Device): Peripheral['interrupt'] {
  const { name } = part.instance;
  return ({ instance }, diagnostics) => {
    if (event.signals.length === 0) {
      const message = `\`${name}\` interrupts only when it trips, and it has no trip source.`;
      const hint = 'Set `trip1: one_shot` or the like on it. What is sampled at its `fs` needs no `interrupt`.';
      diagnostics.push(error('interrupt-source', instance.span, message, hint));
      return undefined;
    }
    const regs = `EPwm${module}Regs`;
    const line = { name: `EPWM${module}_TZINT`, group: 2, channel: module, flag: `${regs}.TZFLG.bit.INT` };
    const { registers, raise } = throughPie({ ...line, enables: [] });
    return {
      event,
      summary: `when ${name} trips`,
      registers,
      raise: `VERIFY_EQUAL(${regs}.TZEINT.bit.CBC, 1); ${raise}`,
      setUp: (task) => [runtimeCall('PS_SetPwmTZVector', module, task)],
      enter: runtimeCall('PS_EnterPwmTZIntr', module),
      acknowledge: runtimeCall('PS_ExitPwmTZIntr', module),
    };
  };
}
