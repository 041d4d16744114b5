import type { Expression, Statement } from '../../../compiler/ir/nodes.ts';
import { onChip, runtimeCall } from '../../calls.ts';
import { fixedSignal } from '../../levels.ts';
import type { Device, Pacer, Peripheral, Vector } from '../../peripheral.ts';
import { describeHertz, describeSeconds } from '../../quantities.ts';
import { flagOf, numberOf } from '../../settings.ts';
import type { Startable } from '../../start-stop.ts';
import { CLOCK_HZ } from '../boards.ts';
import { hookVector, type Part, type Rack } from '../part.ts';
import { cell, madeCall, raise } from '../stand-in.ts';
import { INVERTER_MODELS, triggerOf } from './adc.ts';
import { periodClocksOf, planComparison } from './carrier.ts';
import { planModulation } from './modulation.ts';
import { planTrip } from './trips.ts';

/** The 3-phase generators, which PE-OS calls inverters and numbers from 0. */

const LEGS = ['u', 'v', 'w'];
const BOTH_OUTPUTS = 3;
/** Keeps a whole number from being rounded up by its last bit. */
const roundUp = (value: number): number => Math.max(Math.ceil(value - 1e-6), 0);
const inverterOf = ({ instance }: Part): number => numberOf(instance, 'source') - 1;

function deadSecondsOf(part: Part, periodClocks: number): number {
  const { instance, board } = part;
  const seconds = numberOf(instance, 'dead_time');
  const [dead, longest] = [`A dead time of ${describeSeconds(seconds)}`, board.platform.longestDeadSeconds];
  if (seconds > longest) {
    const hint = `Use at most ${describeSeconds(longest)}.`;
    part.fail('pwm-dead-time-overflow', 'dead_time', `${dead} is more than PE-OS takes.`, hint);
  } else if (seconds * CLOCK_HZ >= periodClocks) {
    part.fail('pwm-dead-time-too-long', 'dead_time', `${dead} swallows every pulse.`, 'Keep it well below the period.');
  } else if (seconds === 0) {
    const message = `\`${instance.name}\` has no dead time, which shorts a real bridge leg.`;
    part.caution('pwm-no-dead-time', 'dead_time', message, 'Set `dead_time`, unless the gate driver adds its own.');
  }
  return seconds;
}

/** What we take on trust, and would destroy a bridge if it were wrong. */
function cautionGates(part: Part): void {
  const { name } = part.instance;
  if (part.board.platform.invertsGates) {
    const message = `The board inverts the outputs of \`${name}\`. They are taken to be high in the dead time and while stopped.`;
    part.caution('gates-inverted', 'source', message, 'Measure them, and check that a low level turns a switch on.');
  } else if (numberOf(part.instance, 'dead_time') > 0) {
    const message = `The dead time of \`${name}\` is passed in ns, a unit that is inferred and not documented.`;
    part.caution('dead-time-unit', 'dead_time', message, 'Measure it before applying power.');
  }
}

/** The PE-Expert3 has one known carrier interrupt, whose calls name a board but no inverter. `leader` takes it. */
function carrierVector(part: Part, leader: Part | undefined, position: number): Vector {
  const { instance, board, boardNumber } = part;
  const [inverter, summary] = [inverterOf(part), `on the carrier of ${instance.name}`];
  if (position > 0) return hookVector(summary, 'PE_HookAttachDelayed', inverter, position);
  const { hasBoards } = board.platform;
  if (hasBoards && part !== leader) return hookVector(summary, 'PE_HookAttachCarrier', boardNumber, inverter);
  const unit = hasBoards ? boardNumber : inverter;
  const enabled = madeCall(hasBoards ? 'pev_inverter_enable_up_int5' : 'inverter#_enable_up_int', unit);
  return {
    summary,
    registers: [{ name: enabled, value: 1, meaning: 'The carrier interrupts.' }],
    setUp: (task) => [runtimeCall('PE_AttachCarrier', unit, task)],
    raise: hasBoards ? raise('int5_init_vector', 0) : raise('inverter#_init_up_vector', inverter),
  };
}

function pacerOf(part: Part, leader: Part | undefined, periodClocks: number): Pacer {
  const { instance, board } = part;
  const isTrigger = triggerOf(board) === instance;
  const position = isTrigger ? numberOf(instance, 'trigger_position') : 0;
  return {
    ...carrierVector(part, leader, position),
    rateHz: numberOf(instance, 'fs'),
    periodClocks,
    firstRunClocks: Math.min(Math.round(position * periodClocks), periodClocks - 1),
    // How long PE-OS takes to convert is unknown.
    conversion: isTrigger ? { clocks: 0, isUnseen: true } : undefined,
  };
}

function tripInterrupt(part: Part, event: Device): Peripheral['interrupt'] {
  const { name } = part.instance;
  return ({ instance }) => {
    if (event.signals.length > 0)
      return { event, ...hookVector(`when ${name} trips`, 'PE_HookAttachTrip', inverterOf(part)) };
    const message = `\`${name}\` interrupts only when it trips, and it has no trip source.`;
    return part.board.fail(
      'interrupt-source',
      instance.span,
      message,
      'What is sampled at its `fs` needs no `interrupt`.',
    );
  };
}

function planInverter(part: Part, leader: Part | undefined): Startable {
  const { instance, board } = part;
  const { hasBoards, carrier, invertsGates, lowestCarrierHz } = board.platform;
  const inverter = inverterOf(part);
  const place = part.place(inverter);
  part.claimConnector(`inverter ${inverter}`, 'a PWM generator', 'source', 'Choose another `source`.');
  const periodClocks = periodClocksOf(part, 2, lowestCarrierHz);
  const [hertz, deadNs] = [Math.round(numberOf(instance, 'fs')), roundUp(deadSecondsOf(part, periodClocks) * 1e9)];
  cautionGates(part);
  part.call('PE_InitPwm', ...place, hertz, deadNs);
  part.expectCall(hasBoards ? 'pev_inverter_init' : 'inverter#_init', [...place, hertz, deadNs], 'Hz and ns.');

  const [modulation, trip] = [planModulation(part), planTrip(part, inverter)];
  const legs = LEGS.map((label, k) => {
    const leg = planComparison(part, {
      label,
      carrier,
      periodClocks,
      place,
      deadClocks: roundUp((deadNs * CLOCK_HZ) / 1e9),
      stopOutputs: 0,
      tripOutputs: 0,
      invertedOutputs: invertsGates ? BOTH_OUTPUTS : 0,
      low: -1,
      initial: modulation.initial[k] as number,
      observe: cell('command', ...place, k),
      signals: trip && [trip, fixedSignal(0, instance.span)],
    });
    part.output(`${label}p`, { kind: 'gate', device: leg.device, output: 'a' });
    part.output(`${label}n`, { kind: 'gate', device: leg.device, output: 'b' });
    part.set(`(${leg.written.observe} == ${leg.initial.value})`, 1, 'The command for the first period.');
    return leg;
  });
  part.call('PE_SetPwm', ...place, ...legs.map(({ initial }) => initial));
  const starts = flagOf(instance, 'start');
  part.set(cell('running', ...place), starts, starts ? 'It runs.' : 'It waits for a start.');

  const write = (values: readonly Expression[]): Statement[] => {
    const before: Statement[] = [];
    const commands = modulation.commands(values, before);
    const writes = legs.map((leg, k) => leg.write(commands[k] as Expression));
    const update = runtimeCall('PE_SetPwm', ...place, ...writes.map(({ argument }) => argument));
    return [
      ...before,
      ...writes.map((item) => item.before),
      onChip(update, ...writes.flatMap(({ simulated }) => simulated)),
    ];
  };
  const [devices, { inputs }] = [legs.map(({ device }) => device), modulation];
  const registers = legs.map(({ written }) => written);
  const start = runtimeCall('PE_StartPwm', ...place);
  return {
    peripheral: part.finish(`inverter ${inverter} at ${describeHertz(hertz)}, dead time ${deadNs} ns`, {
      devices,
      pacers: [pacerOf(part, leader, periodClocks)],
      writer: { rateHz: numberOf(instance, 'fs'), inputs, types: inputs.map(() => 'float'), registers, write },
      release: starts ? [start] : [],
      interrupt: tripInterrupt(part, devices[0] as Device),
    }),
    start: trip ? runtimeCall('PE_HookRestartPwm', inverter) : start,
    stop: runtimeCall(hasBoards ? 'PE_StopPwm' : 'PE_HookStopPwm', ...place),
    switches: legs.map((leg) => leg.switch),
    trip: trip && { hasOneShot: true },
  };
}

/** Inverters 0 come first, fastest first, since the first generator of a rate paces its task. */
export function planInverters(rack: Rack): Startable[] {
  const rateOf = ({ instance }: Part): number => numberOf(instance, 'fs');
  const parts = rack.parts(...INVERTER_MODELS).sort((a, b) => inverterOf(a) - inverterOf(b) || rateOf(b) - rateOf(a));
  const leader = parts.find((part) => inverterOf(part) === 0);
  return parts.map((part) => planInverter(part, leader));
}
