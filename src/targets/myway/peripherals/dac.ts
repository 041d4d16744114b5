import { assign, cast, operate, read, select } from '../../../compiler/ir/build.ts';
import type { Expression, Statement, Variable } from '../../../compiler/ir/nodes.ts';
import { float, onChip, runtimeCall, writtenRegister } from '../../calls.ts';
import type { Peripheral } from '../../peripheral.ts';
import { numberOf, optionalNumberOf, wordOf } from '../../settings.ts';
import { Part, type Rack } from '../part.ts';
import { cell } from '../stand-in.ts';

const CODES = 4096;
const VOLTS_PER_CODE = 5 / CODES;

function argumentFor(code: Expression): Expression {
  const volts = operate('*', cast(code, 'float'), float(VOLTS_PER_CODE));
  return { kind: 'hardware', type: 'float', call: runtimeCall('PE_HookDacArgument', volts), simulated: volts };
}

/** Rounds to the nearest code. What is not a number gives 0 V. */
function writeChannel({ instance }: Part, channel: number, register: Variable, value: Expression): Statement[] {
  const isAc = wordOf(instance, `in${channel}_mode`) === 'ac';
  const perUnit = CODES / (isAc ? 2 : 1) / numberOf(instance, `in${channel}_range`);
  const steps: Variable = { name: `${instance.name}.steps${channel}`, type: 'float', role: 'local' };
  const code: Variable = { name: `${instance.name}.code${channel}`, type: 'i32', role: 'local' };
  const [zero, top] = [float(0), float(CODES - 1)];
  const limited = select(
    operate('>', read(steps), zero),
    select(operate('<', read(steps), top), read(steps), top),
    zero,
  );
  return [
    {
      kind: 'declare',
      variable: steps,
      value: operate('+', operate('*', value, float(perUnit)), float(isAc ? CODES / 2 + 0.5 : 0.5)),
    },
    { kind: 'declare', variable: code, value: cast(limited, 'i32') },
    onChip(runtimeCall('PE_WriteDac', channel, argumentFor(read(code))), assign(register, read(code))),
  ];
}

export function planDac(rack: Rack): Peripheral[] {
  const instance = rack.only('dac');
  if (!instance) return [];
  const part = new Part(instance, rack);
  part.call('PE_InitDac');
  const channels = [0, 1, 2, 3].flatMap((channel) => {
    const signal = instance.inputs.get(`in${channel}`);
    part.outputWithout(`v${channel}`, `in${channel}`);
    if (!signal) return [];
    const variable = writtenRegister(`${instance.name}.in${channel}`);
    part.call('PE_WriteDac', channel, argumentFor(float(0)));
    part.usePin(`DA ${channel}`, 'a D/A output');
    part.output(`v${channel}`, { kind: 'level', register: variable, scale: VOLTS_PER_CODE });
    return { channel, signal, variable, observe: `((${cell('dac', channel)} + 1) * ${CODES / 2})` };
  });
  if (channels.length === 0) return [part.finish('no channel')];
  return [
    part.finish(`D/A channels ${channels.map(({ channel }) => channel).join(', ')}`, {
      writer: {
        rateHz: optionalNumberOf(instance, 'fs'),
        inputs: channels.map(({ signal }) => signal),
        types: channels.map(() => 'float'),
        registers: channels.map(({ variable, observe }) => ({ variable, observe })),
        write: (values) =>
          channels.flatMap(({ channel, variable }, k) =>
            writeChannel(part, channel, variable, values[k] as Expression),
          ),
      },
    }),
  ];
}
