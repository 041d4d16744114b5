import type { Instance, Signal } from '../../../compiler/design.ts';
import type { Expression, Statement } from '../../../compiler/ir/nodes.ts';
import { onChip, runtimeCall, writtenRegister } from '../../calls.ts';
import { combine, fixedSignal, negate } from '../../levels.ts';
import type { Peripheral, Written } from '../../peripheral.ts';
import { planScale } from '../../scale.ts';
import { flagOf, numberOf, optionalNumberOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import { Part } from '../part.ts';
import { scaledInput } from '../scaled-input.ts';
import type { TripLevels } from './trip-inputs.ts';

/** The analogue comparators of the F2803x. Each is a comparison that the solver locates, so the core needs no model. */

const UNITS = [1, 2, 3];
const DAC = { fullCounts: 1023, fullVolts: 3.3 } as const;
const VOLTS_PER_COUNT = DAC.fullVolts / DAC.fullCounts;

function claimInput(part: Part, unit: number, side: 'a' | 'b'): void {
  const [key, aio] = [`${side}${unit}`, 2 * unit + (side === 'a' ? 0 : 8)];
  const pin = part.board.family.aioPins[aio] as string;
  part.claimAnaloguePin(pin, `COMP${unit}${side.toUpperCase()}`, key);
  part.checkAllowed(`AIO${aio}`, aio, 'comparator_in', key);
  part.set(`GpioCtrlRegs.AIOMUX1.bit.AIO${aio}`, 2, `${pin} is analogue.`);
}

const feedsOnDac = ({ instance, board }: Part, unit: number): boolean =>
  board.originOf(instance.inputs.get(`b${unit}`))?.instance.schema.peripheral?.model === 'comparator_dac';

/** What input A is compared with, and the DAC's code for a constant. */
function referenceOf(part: Part, unit: number): { signal: Signal; code: number } | undefined {
  const { instance, board } = part;
  const [key, volts] = [`b${unit}`, optionalNumberOf(instance, `constant${unit}`)];
  const signal = instance.inputs.get(key);
  if ((signal === undefined) === (volts === undefined)) {
    const message = `Comparator ${unit} needs exactly one of \`${key}\` and \`constant${unit}\`.`;
    return part.fail(
      'comparator-reference',
      `a${unit}`,
      message,
      `Connect \`${key}\` to a voltage or a \`comparator_dac\`, or give the constant.`,
    );
  }
  if (!signal) {
    const code = Math.round((volts as number) / VOLTS_PER_COUNT);
    part.set(`Comp${unit}Regs.DACVAL.bit.DACVAL`, code, `A reference of ${(code * VOLTS_PER_COUNT).toFixed(4)} V.`);
    return { signal: fixedSignal(code * VOLTS_PER_COUNT, instance.span), code };
  }
  if (!feedsOnDac(part, unit)) claimInput(part, unit, 'b');
  else if (board.originOf(signal)?.port !== `out${unit}`) {
    part.fail(
      'comparator-reference',
      key,
      `Only DAC ${unit} can feed comparator ${unit}.`,
      `Use \`out${unit}\` of the DAC.`,
    );
  }
  return { signal, code: 0 };
}

function planInputs(part: Part, outputs: Map<string, Signal>): Peripheral {
  const { instance } = part;
  for (const unit of UNITS) {
    const input = instance.inputs.get(`a${unit}`);
    part.outputWithout(`out${unit}`, `a${unit}`);
    const reference = input && part.claimUnit(`COMP${unit}`, 'a comparator', `a${unit}`) && referenceOf(part, unit);
    if (!input || !reference) continue;
    claimInput(part, unit, 'a');
    const usesPin = instance.inputs.has(`b${unit}`) && !feedsOnDac(part, unit);
    const [inverts, control] = [flagOf(instance, `invert${unit}`), `Comp${unit}Regs.COMPCTL.bit`];
    part.set(`${control}.COMPDACEN`, 1, 'The comparator is powered.');
    part.set(`${control}.COMPSOURCE`, usesPin, `A is compared with ${usesPin ? 'pin B' : 'the DAC'}.`);
    part.set(`${control}.CMPINV`, inverts, `The output is high while A is ${inverts ? 'lower' : 'higher'}.`);
    part.call('PS_InitComparator', unit, usesPin, inverts, reference.code);
    const isAbove = combine('>', input, reference.signal);
    const signal = inverts ? negate(isAbove) : isAbove;
    outputs.set(`comparator${unit}`, signal);
    part.output(`out${unit}`, { kind: 'wire', signal });
  }
  return part.finish([...outputs.keys()].join(', ') || 'no input');
}

function planOutputs(part: Part, outputs: TripLevels): Peripheral {
  const { instance } = part;
  const pins = UNITS.flatMap((unit) => {
    const [key, signal] = [`pin${unit}`, outputs.get(`comparator${unit}`)];
    const gpio = optionalNumberOf(instance, key);
    part.outputWithout(`out${unit}`, key);
    if (gpio === undefined) return [];
    if (signal) part.output(`out${unit}`, { kind: 'wire', signal });
    else
      part.fail(
        'comparator-not-connected',
        key,
        `Comparator ${unit} has no input.`,
        `Connect \`a${unit}\` of a \`comparator_in\`.`,
      );
    part.claimFunction(`COMP${unit}OUT`, 'comparator_out', key, gpio);
    part.call('PS_InitComparatorOut', unit, gpio);
    return [`COMP${unit}OUT on GPIO${gpio}`];
  });
  return part.finish(pins.join(', ') || 'no pin');
}

interface Dac {
  readonly input: Signal;
  readonly registers: readonly Written[];
  readonly write: (value: Expression) => Statement;
}

function planDac(part: Part, unit: number, inputs: Instance | undefined): Dac {
  const { instance, board } = part;
  const key = `in${unit}`;
  if (board.originOf(inputs?.inputs.get(`b${unit}`))?.instance !== instance || !inputs?.inputs.has(`a${unit}`)) {
    const hint = `Give a \`comparator_in\` an \`a${unit}\`, and \`b${unit}: ${instance.name}.out${unit}\`.`;
    part.fail('comparator-not-connected', key, `DAC ${unit} has no pin, and does not feed its comparator.`, hint);
  }
  const range = { low: 0, span: numberOf(instance, `range${unit}`), fullCounts: DAC.fullCounts };
  const scale = planScale(range, board.arithmetic(instance));
  const initial = scale.inputOf(numberOf(instance, `initial${unit}`), `initial${unit}`);
  const variable = writtenRegister(`${instance.name}.${key}`, scale.countsOf(initial));
  const [observe, setDac] = [`Comp${unit}Regs.DACVAL.bit.DACVAL`, board.typedCall('PS_SetComparatorDac')];
  part.call(board.typedCall('PS_SetComparatorDacPeakOffset', 'PS_SetComparatorDacRangeIq'), unit, ...scale.range);
  part.call(setDac, unit, initial);
  part.set(observe, scale.countsOf(initial), `For \`initial${unit}\`; the task writes it.`);
  part.output(`out${unit}`, { kind: 'level', register: variable, scale: VOLTS_PER_COUNT });
  const { registers, simulate } = scaledInput(['DAC', unit], scale.type, { variable, observe }, scale.counts);
  return {
    input: instance.inputs.get(key) as Signal,
    registers,
    write: (value: Expression) => onChip(runtimeCall(setDac, unit, value), ...simulate(value)),
  };
}

function planDacs(part: Part, inputs: Instance | undefined): Peripheral {
  const { instance, board } = part;
  for (const unit of UNITS) part.outputWithout(`out${unit}`, `in${unit}`);
  const units = UNITS.filter((unit) => instance.inputs.has(`in${unit}`));
  const dacs = units.map((unit) => planDac(part, unit, inputs));
  return part.finish(units.map((unit) => `DAC ${unit}`).join(', ') || 'no input', {
    writer:
      dacs.length === 0
        ? undefined
        : {
            rateHz: optionalNumberOf(instance, 'fs'),
            inputs: dacs.map(({ input }) => input),
            types: dacs.map(() => board.real),
            write: (values) => dacs.map(({ write }, k) => write(values[k] as Expression)),
            registers: dacs.flatMap(({ registers }) => registers),
          },
  });
}

export function planComparators(board: Board): { outputs: TripLevels; peripherals: Peripheral[] } {
  const outputs = new Map<string, Signal>();
  const [inputs, dacs, pins] = ['comparator_in', 'comparator_dac', 'comparator_out'].map((model) => board.only(model));
  const peripherals = [
    inputs && planInputs(new Part(inputs, board), outputs),
    dacs && planDacs(new Part(dacs, board), inputs),
    pins && planOutputs(new Part(pins, board), outputs),
  ];
  return { outputs, peripherals: peripherals.filter((peripheral) => peripheral !== undefined) };
}
