/** The settings of the action qualifier, AQCTLA and AQCTLB. PS_pwm.c holds the same, and `verify` compares the two. */

const EVENTS = {
  zero: [0, 'at zero'],
  period: [2, 'at the top'],
  upA: [4, 'at CMPA going up'],
  downA: [6, 'at CMPA going down'],
  upB: [8, 'at CMPB going up'],
  downB: [10, 'at CMPB going down'],
} as const;
const CODES = { low: 1, high: 2, toggles: 3 } as const;

export type Actions = Partial<Record<keyof typeof EVENTS, keyof typeof CODES>>;

/** Acting at zero as well keeps the first period right after a duty of 0 or 1. */
export const CARRIER_ACTIONS: Readonly<Record<string, Actions>> = {
  sawtooth_low: { zero: 'low', upA: 'high' },
  sawtooth_high: { zero: 'high', upA: 'low' },
  triangle_low: { zero: 'low', upA: 'high', downA: 'low' },
  triangle_high: { zero: 'high', upA: 'low', downA: 'high' },
};

/** Modes 1 to 6 of the 2-phase generator. */
export const TWO_PHASE_MODES: readonly { readonly isTriangle: boolean; readonly a: Actions; readonly b: Actions }[] = [
  { isTriangle: false, a: { zero: 'high', upA: 'low' }, b: { zero: 'high', upB: 'low' } },
  { isTriangle: false, a: { zero: 'low', upA: 'high' }, b: { zero: 'low', upB: 'high' } },
  { isTriangle: false, a: { upA: 'high', upB: 'low' }, b: { zero: 'toggles' } },
  { isTriangle: true, a: { zero: 'low', upA: 'high', downA: 'low' }, b: { zero: 'low', upB: 'high', downB: 'low' } },
  { isTriangle: true, a: { zero: 'low', upA: 'high', downA: 'low' }, b: { zero: 'high', upB: 'low', downB: 'high' } },
  { isTriangle: true, a: { upA: 'high', downB: 'low' }, b: { zero: 'high', period: 'low' } },
];

const entriesOf = (actions: Actions): [keyof typeof EVENTS, keyof typeof CODES][] =>
  Object.entries(actions) as [keyof typeof EVENTS, keyof typeof CODES][];

export const encodeActions = (actions: Actions): number =>
  entriesOf(actions).reduce((bits, [event, action]) => bits | (CODES[action] << EVENTS[event][0]), 0);

export const describeActions = (output: string, actions: Actions): string =>
  `${output}: ${entriesOf(actions)
    .map(([event, action]) => `${action} ${EVENTS[event][1]}`)
    .join(', ')}.`;
