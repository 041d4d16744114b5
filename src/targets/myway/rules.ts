import { idleSetting } from '../../compiler/control/hardware.ts';
import type { ParameterValue } from '../../compiler/design.ts';
import { listOf } from '../../language/near-miss.ts';
import type { PlatformId } from './boards.ts';
import type { Part, Rack } from './part.ts';

/** What the elements' pages offer and these boards lack. */

interface Limits {
  /** Settings that change nothing, and draw a note. */
  readonly idle?: RegExp;
  /** Settings that may only be written with these values, since ignoring another would change what the circuit does. */
  readonly only?: readonly (readonly [RegExp, ...ParameterValue[]])[];
  readonly lackingInputs?: RegExp;
}

const ONE_CARRIER = [/^frequency_scale$/, 1] as const;
const NO_COMPARE = [/^dc[ab]_/, 'none'] as const;
const PRO_GENERATOR: Limits = {
  only: [
    ONE_CARRIER,
    NO_COMPARE,
    [/^carrier$/, 'triangle_low'],
    [/^trip[3-6]$/, 'none'],
    [/^trip[12]$/, 'none', 'one_shot'],
    [/^trip_action$/, 'high_impedance'],
  ],
};
const EXPERT_GENERATOR: Limits = {
  idle: /^(trigger_|trip_action)/,
  only: [ONE_CARRIER, NO_COMPARE, [/^carrier$/, 'triangle_high'], [/^trip\d$/, 'none']],
};
const DIGITAL: Limits = { only: [[/^bank\d$/, 'gpio']] };
const ENCODER: Limits = { idle: /^(pin|strobe_polarity)$/, only: [[/^source$/, 1]], lackingInputs: /^strobe$/ };
const ON_BOTH = { digital_in: DIGITAL, digital_out: DIGITAL, encoder: ENCODER };

/** By `peripheral.model`. */
const LIMITS: Record<PlatformId, Readonly<Record<string, Limits>>> = {
  pe_pro: {
    ...ON_BOTH,
    pwm3: PRO_GENERATOR,
    pwm3_sv: PRO_GENERATOR,
    apwm: { idle: /^pin$/, only: [[/^phase$/]] },
    trip_zone: { idle: /^pin\d$/, lackingInputs: /^tz[3-6]$/ },
  },
  pe_expert3: {
    ...ON_BOTH,
    pwm3: EXPERT_GENERATOR,
    pwm3_sv: EXPERT_GENERATOR,
    adc: { idle: /mode$/, lackingInputs: /^b\d$/ },
    counter: { idle: /^pin$/, only: [[/^source$/, 1]] },
    capture: {
      idle: /^pin$/,
      only: [
        [/^source$/, 1, 2, 3, 4],
        [/^edge$/, 'rising'],
        [/^prescale$/, 1],
        [/^timer_mode$/, 'absolute'],
      ],
    },
  },
};

function checkLimits(part: Part): void {
  const { instance, board } = part;
  const { id, title } = board.platform;
  const { idle, only = [], lackingInputs } = LIMITS[id][instance.schema.peripheral?.model as string] ?? {};
  for (const [key, { value }] of [...instance.params].filter(([name]) => part.isWritten(name))) {
    if (idle?.test(key)) board.diagnostics.push(idleSetting(instance, key, board.design));
    const [pattern, ...allowed] = only.find(([keys]) => keys.test(key)) ?? [];
    if (!pattern || allowed.some((item) => item === value)) continue;
    const hint = allowed.length > 0 ? `Use ${listOf(allowed.map(String), 'or')}.` : 'Leave it out.';
    part.fail('not-on-chip', key, `${title} cannot do \`${key}: ${value}\`.`, hint);
  }
  for (const port of [...instance.inputs.keys()].filter((name) => lackingInputs?.test(name))) {
    part.fail('not-on-chip', port, `${title} has no input \`${port}\`.`, 'Leave it out, or move the signal.');
  }
}

const MAY_BE_NESTED = ['start_pwm', 'stop_pwm', 'led'];

function checkExpert(rack: Rack): void {
  const movable = rack.all(...MAY_BE_NESTED);
  for (const instance of rack.instances.filter((item) => !movable.includes(item))) {
    if (instance.owner === undefined && instance.region === undefined) continue;
    const message = `On the PE-Expert3, \`${instance.schema.id}\` cannot be inside a subcircuit, a state or a handler.`;
    rack.fail(
      'hardware-not-top-level',
      instance.span,
      message,
      'Move it to the top level, and pass its signals through.',
    );
  }
  const [first, ...others] = [...rack.design.regions.values()].filter(({ kind }) => kind === 'handler');
  for (const { name, span } of others) {
    const message = `On the PE-Expert3, inputs, encoders and captures share one interrupt routine, and \`${name}\` is a second.`;
    rack.fail('interrupt-shared', span, message, `Name all the interrupts on \`${first?.name}\`, and merge the two.`);
  }
}

export function checkRules(rack: Rack): void {
  rack.parts(...rack.platform.models).forEach(checkLimits);
  if (rack.platform.id === 'pe_expert3') checkExpert(rack);
}
