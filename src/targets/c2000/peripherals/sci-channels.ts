import { quantise } from '../../../compiler/arithmetic/quantise.ts';
import { exact, shortNumber } from '../../../compiler/arithmetic/value.ts';
import type { Instance, NumberTypeName, Signal } from '../../../compiler/design.ts';
import { assign, call, cast, constant } from '../../../compiler/ir/build.ts';
import type { Constant, Expression, Variable } from '../../../compiler/ir/nodes.ts';
import { describeType, fractionBits, isIq, limitsOf, type Type, typeNamed } from '../../../compiler/ir/types.ts';
import { LONGEST_NAME } from '../../../monitor/messages.ts';
import { bitsOfValue, FLOAT_FORMAT } from '../../../monitor/values.ts';
import { type Argument, onChip, readRegister, runtimeCall } from '../../calls.ts';
import type { Peripheral, Written } from '../../peripheral.ts';
import { describeHertz } from '../../quantities.ts';
import { numberOf, optionalNumberOf, spanOf, wordOf } from '../../settings.ts';
import type { Part } from '../part.ts';

/** The monitor's inputs and outputs. The runtime handles their values as 32 bits. */

const nameLiteral = ({ name }: Instance): string => `"${name.replace(/[^\w.]/g, '_').slice(-LONGEST_NAME)}"`;

const formatOf = (type: Type): Argument =>
  type === 'float' ? 'PS_SCI_FLOAT' : type === 'u32' ? 'PS_SCI_UNSIGNED' : fractionBits(type);

function bitsOf(stored: number, type: Type): Constant {
  const bits = type === 'float' ? (bitsOfValue(stored, FLOAT_FORMAT) as number) : stored >>> 0;
  return { ...constant('u32', bits), hex: true, formula: shortNumber(stored / 2 ** fractionBits(type)) };
}

export function planSciInput(part: Part, index: number): Peripheral {
  const { instance, board } = part;
  const typeName = wordOf(instance, 'type') as NumberTypeName | undefined;
  const type = typeName ? typeNamed(typeName) : board.real;
  const stored = (key: string): number | undefined => {
    const value = optionalNumberOf(instance, key);
    if (value === undefined) return undefined;
    const source = { ...exact(value), name: `${instance.name}.${key}`, span: spanOf(instance, key) };
    return quantise(source, type, board.arithmetic(instance, type)).value;
  };
  const [initial, least, most] = [
    stored('initial') ?? 0,
    stored('min') ?? limitsOf(type)[0],
    stored('max') ?? limitsOf(type)[1],
  ];
  if (initial < least || initial > most) {
    const message = `The initial value of \`${instance.name}\` is not between its \`min\` and \`max\`.`;
    part.fail('sci-range', 'initial', message, 'Change the value or the limits.');
  }
  part.call(
    'PS_AddSciInput',
    nameLiteral(instance),
    formatOf(type),
    ...[initial, least, most].map((value) => bitsOf(value, type)),
  );
  part.output('out', {
    kind: 'reading',
    register: readRegister(`${instance.name}.bits`),
    signal: { kind: 'constant', value: bitsOf(initial, type).value | 0, span: instance.span },
    // Nothing is fed: the firmware must hold the initial value by itself.
    feed: () => '',
    decode: (simulated) => {
      const bits: Expression = { kind: 'hardware', type: 'i32', call: runtimeCall('PS_GetSciInput', index), simulated };
      return type === 'float' ? call('f32_from_bits', type, cast(bits, 'u32')) : cast(bits, type);
    },
  });
  return part.finish(`monitor input ${index}, ${describeType(type)}`);
}

export function planSciOutput(part: Part, index: number): Peripheral {
  const { instance, board } = part;
  // A signal is sent in its own type, which is known only once its task is filled.
  const registers: Written[] = [];
  const write = ([signal]: readonly Expression[]): ReturnType<typeof onChip>[] => {
    const { type } = signal as Expression;
    const value = cast(signal as Expression, type === 'float' || type === 'u32' || isIq(type) ? type : 'i32');
    const variable: Variable = { name: instance.name, type: value.type, role: 'register' };
    const latest = `PS_GetSciOutput(${index})`;
    registers.push({ variable, observe: type === 'float' ? `verify_float_of(${latest})` : latest });
    const bits = type === 'float' ? call('f32_bits', 'u32', value) : cast(value, 'u32');
    return [onChip(runtimeCall('PS_SetSciOutput', index, bits), assign(variable, value))];
  };
  const inputs = [instance.inputs.get('in') as Signal];
  return part.finish(`monitor output ${index}`, {
    writer: { rateHz: optionalNumberOf(instance, 'fs'), inputs, types: [undefined], write, registers },
    onceTimed: (rateOf) => {
      const [rateHz, { type }] = [rateOf(instance), (registers[0] as Written).variable];
      if (rateHz === 0) {
        const message = `\`${instance.name}\` would run in a handler, which has no rate to plot it by.`;
        part.fail('sci-in-region', 'in', message, 'Give it `fs`, so that it samples the latest value.');
        return {};
      }
      const period = constant('u32', Math.round(board.clockHz / rateHz));
      return {
        summary: `monitor output ${index}, ${describeType(type)} at ${describeHertz(rateHz)}`,
        setUp: [
          runtimeCall('PS_AddSciOutput', nameLiteral(instance), formatOf(type), numberOf(instance, 'step'), period),
        ],
      };
    },
  });
}
