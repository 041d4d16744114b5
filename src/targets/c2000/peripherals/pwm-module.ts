import type { Signal } from '../../../compiler/design.ts';
import { constant, operate } from '../../../compiler/ir/build.ts';
import type { Constant, Expression, Statement, Variable } from '../../../compiler/ir/nodes.ts';
import type { Type } from '../../../compiler/ir/types.ts';
import { type Actions, CARRIER_ACTIONS, describeActions, encodeActions, TWO_PHASE_MODES } from '../../actions.ts';
import { onChip, readRegister, runtimeCall, writtenRegister } from '../../calls.ts';
import type { Device, Written } from '../../peripheral.ts';
import { describeSeconds } from '../../quantities.ts';
import { planScale, type Scale } from '../../scale.ts';
import { flagOf, numberOf, wordOf } from '../../settings.ts';
import type { Part } from '../part.ts';
import { scaledInput } from '../scaled-input.ts';
import { isShifted, leadCounts } from './phase.ts';
import { setTimeBase, type TimeBase } from './time-base.ts';
import { setTrips, type Trips } from './trips.ts';

/** One ePWM module of a generator. */

/** One call by which a task updates a module. */
export interface Update {
  readonly inputs: readonly Signal[];
  readonly type: Type;
  readonly write: (values: readonly Expression[]) => Statement;
  readonly registers: readonly Written[];
}

/** What the kinds of generator do differently with a module. */
interface Waveform {
  readonly a: Actions;
  readonly b: Actions;
  readonly compares: readonly [Variable, Variable?];
  readonly update: Update;
}

export interface ModuleSetting {
  readonly module: number;
  readonly base: TimeBase;
  readonly trips: Trips;
  readonly dither: Variable;
  /** The input ports, and the output ports that A and B drive. */
  readonly inputs: readonly string[];
  readonly outputs: readonly [a: string, b: string];
}

/** 360 degrees need 9 whole bits. */
const PHASE_TYPE = 'iq22';
const OUTPUT_MODES: Readonly<Record<string, string>> = { a: 'PWM_POSI_ONLY', b: 'PWM_NEGA_ONLY', ab: 'PWM_TWO_OUT' };

export const drivenOutputs = ({ instance }: Part): string => wordOf(instance, 'output') ?? 'ab';
const initialKeyOf = (port: string): string => (port === 'in' ? 'initial' : `initial_${port.replace('in_', '')}`);

function planCompares(
  part: Part,
  { module, inputs }: ModuleSetting,
  scale: Scale,
  callName: string,
): Pick<Waveform, 'compares' | 'update'> {
  const { instance, board } = part;
  const initials = inputs.map((port) => scale.inputOf(numberOf(instance, initialKeyOf(port)), initialKeyOf(port)));
  const registers = inputs.map((port, k): Written => {
    const observe = `EPwm${module}Regs.${k === 0 ? 'CMPA.half.CMPA' : 'CMPB'}`;
    const counts = scale.countsOf(initials[k] as Constant);
    part.set(observe, counts, `For \`${initialKeyOf(port)}\`; the task writes it.`);
    return { variable: writtenRegister(`${instance.name}.${port}`, counts), observe };
  });
  const call = (values: readonly Expression[]): Parameters<typeof runtimeCall> =>
    board.real === 'float'
      ? [callName.replace('#', `${module}`), ...values]
      : [`${callName.replace(/#|S[HL]$/g, '')}Iq`, module, ...values];
  part.call(board.typedCall('PS_SetPwmPeakOffset', 'PS_SetPwmRangeIq'), module, ...scale.range);
  part.call(...call(initials));
  const scaled = registers.map((register, k) =>
    scaledInput([k === 0 ? 'PWM_A' : 'PWM_B', module], scale.type, register, scale.counts),
  );
  const update: Update = {
    inputs: inputs.map((port) => instance.inputs.get(port) as Signal),
    type: scale.type,
    registers: scaled.flatMap((input) => input.registers),
    write: (values) =>
      onChip(runtimeCall(...call(values)), ...scaled.flatMap(({ simulate }, k) => simulate(values[k] as Expression))),
  };
  return { update, compares: registers.map(({ variable }) => variable) as [Variable, Variable?] };
}

function complementary(part: Part, setting: ModuleSetting): Waveform {
  const { instance, board } = part;
  const { module, base } = setting;
  const { clocksPerCount, fullScaleCounts, deadCounts } = base;
  const carrier = wordOf(instance, 'carrier');
  const fromTop = carrier.endsWith('low');
  const regs = `EPwm${module}Regs`;
  const outputMode = OUTPUT_MODES[drivenOutputs(part)] as string;
  part.call(
    'PS_InitPwmCounts',
    module,
    `PWM_${carrier.toUpperCase()}`,
    clocksPerCount,
    fullScaleCounts,
    deadCounts,
    outputMode,
  );
  const dead = describeSeconds((deadCounts * clocksPerCount) / board.clockHz);
  part.set(`${regs}.DBCTL.all`, 0b1011, 'B is the complement of A, and both pass through the dead band.');
  part.set(`${regs}.DBRED`, deadCounts, `A turns on ${dead} late.`);
  part.set(`${regs}.DBFED`, deadCounts, `B turns on ${dead} late.`);
  const range = { low: numberOf(instance, 'offset'), span: numberOf(instance, 'vpp') };
  const scale = planScale(
    { ...range, fullCounts: fullScaleCounts, fromTop, dither: setting.dither },
    board.arithmetic(instance),
  );
  const callName = `PS_SetPwm#Rate${fromTop ? 'SL' : 'SH'}`;
  return { a: CARRIER_ACTIONS[carrier] as Actions, b: {}, ...planCompares(part, setting, scale, callName) };
}

function twoPhase(part: Part, setting: ModuleSetting): Waveform {
  const { instance, board } = part;
  const { module, base } = setting;
  const mode = numberOf(instance, 'mode');
  const { a, b } = TWO_PHASE_MODES[mode - 1] as (typeof TWO_PHASE_MODES)[number];
  part.call('PS_InitFuncPwmCounts', module, mode, base.clocksPerCount, base.fullScaleCounts);
  part.set(`EPwm${module}Regs.DBCTL.all`, 0, 'There is no dead band.');
  const range = { low: 0, span: numberOf(instance, 'peak'), fullCounts: base.fullScaleCounts, dither: setting.dither };
  return { a, b, ...planCompares(part, setting, planScale(range, board.arithmetic(instance)), 'PS_SetFuncPwm#Rate') };
}

/** While a compare is 0, the runtime has the zero do what its match would. The waveform is the same. */
function setActions(part: Part, regs: string, output: 'A' | 'B', actions: Actions, compare: Variable): void {
  const onMatch = compare.initial?.[0] === 0 ? actions[`up${output}`] : undefined;
  const first = onMatch ? { ...actions, zero: onMatch } : actions;
  part.set(`${regs}.AQCTL${output}.all`, encodeActions(first), describeActions(output, first));
}

/** The load of the phase follows the reference's zero by this much, and the runtime makes up for it. */
const lagCountsOf = ({ clocksPerCount }: TimeBase): number => (clocksPerCount === 1 ? 2 : 1);

/** Gives the lead. */
function setPhase(part: Part, { module, base }: ModuleSetting): number {
  const { periodCounts, fullScaleCounts } = base;
  const regs = `EPwm${module}Regs`;
  const shifts = isShifted(part.instance);
  part.set(`${regs}.TBCTL.bit.PHSEN`, shifts, shifts ? "The reference's zero loads TBPHS." : 'It runs by itself.');
  part.set(`${regs}.TBCTL.bit.SYNCOSEL`, !shifts, shifts ? 'It passes that pulse on.' : 'Its zero is a reference.');
  if (!shifts) return 0;
  const lead = leadCounts(part.instance, periodCounts);
  const position = (lead + lagCountsOf(base)) % periodCounts;
  const isRising = position < fullScaleCounts;
  const meaning = `A lead of ${lead} counts, and ${lagCountsOf(base)} for the delay of the load.`;
  part.set(`${regs}.TBPHS.half.TBPHS`, isRising ? position : periodCounts - position, meaning);
  part.set(`${regs}.TBCTL.bit.PHSDIR`, isRising, `It then counts ${isRising ? 'up' : 'down'}.`);
  part.call('PS_InitPwmPhaseCounts', module, lead);
  return lead;
}

function phaseUpdate(
  { instance, board }: Part,
  { module, base }: ModuleSetting,
  input: Signal,
  variable: Variable,
): Update {
  const arithmetic = board.arithmetic(instance, board.real === 'float' ? 'float' : PHASE_TYPE);
  const scale = planScale({ low: -360, span: 720, fullCounts: 2 * base.periodCounts }, arithmetic);
  const leadOf = (degrees: Expression): Expression =>
    operate('%', scale.counts(degrees), constant('i32', base.periodCounts));
  const [regs, name] = [`EPwm${module}Regs`, board.typedCall('PS_PwmSetPhase', 'PS_SetPwmPhaseIq')];
  const loaded = `${regs}.TBPHS.half.TBPHS`;
  const position = `(${regs}.TBCTL.bit.PHSDIR ? ${loaded} : ${base.periodCounts} - ${loaded})`;
  const observe = `(${position} + ${base.periodCounts - lagCountsOf(base)}) % ${base.periodCounts}`;
  const { registers, simulate } = scaledInput(['PHASE', module], scale.type, { variable, observe }, leadOf);
  return {
    inputs: [input],
    type: scale.type,
    registers,
    write: ([degrees]) => onChip(runtimeCall(name, module, degrees as Expression), ...simulate(degrees as Expression)),
  };
}

function connect(part: Part, { outputs }: ModuleSetting, device: Device): void {
  const driven = drivenOutputs(part);
  (['a', 'b'] as const).forEach((output, k) => {
    const port = outputs[k] as string;
    const message = `\`${part.instance.name}\` has \`output: ${driven}\`, so its pin \`${port}\` is not driven.`;
    if (!driven.includes(output)) part.output(port, { kind: 'unused', message, hint: 'Use `output: ab`.' });
    else part.output(port, { kind: 'gate', device, output });
  });
}

export function planModule(
  part: Part,
  setting: ModuleSetting,
): { device: Device & { model: 'pwm' }; updates: Update[] } {
  const { instance } = part;
  const { module, base, trips } = setting;
  const [regs, label] = [`EPwm${module}Regs`, `${instance.name}.EPWM${module}`];
  if (part.claimUnit(`EPWM${module}`, 'a PWM generator')) {
    const pins = [...drivenOutputs(part).toUpperCase()];
    for (const output of pins) part.claimFunction(`EPWM${module}${output}`, 'pwm', 'source');
  }
  setTimeBase(part, regs, base);
  const { a, b, compares, update } = (setting.inputs.length === 2 ? twoPhase : complementary)(part, setting);
  setActions(part, regs, 'A', a, compares[0]);
  if (compares[1]) setActions(part, regs, 'B', b, compares[1]);
  const phase = writtenRegister(`${instance.name}.phase`, setPhase(part, setting));
  const phaseInput = instance.inputs.get('phase');
  setTrips(part, module);

  const command = writtenRegister(`${label}.command`);
  const device: Device & { model: 'pwm' } = {
    model: 'pwm',
    periodCounts: base.periodCounts,
    turnCounts: base.fullScaleCounts,
    clocksPerCount: base.clocksPerCount,
    startCounts: leadCounts(instance, base.periodCounts),
    followsPhase: phaseInput !== undefined,
    actionsA: encodeActions(a),
    actionsB: encodeActions(b),
    deadCounts: base.deadCounts,
    tripOutputs: trips.tripOutputs,
    stopOutputs: 0,
    isStopped: !flagOf(instance, 'start'),
    registers: [compares[0], compares[1] ?? compares[0], phase, command, readRegister(`${label}.OST`), setting.dither],
    signals: trips.signals,
    isWatching: trips.signals.length > 0,
    command,
  };
  connect(part, setting, device);
  return { device, updates: phaseInput ? [update, phaseUpdate(part, setting, phaseInput, phase)] : [update] };
}
