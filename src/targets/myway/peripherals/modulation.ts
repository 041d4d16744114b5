import type { Signal } from '../../../compiler/design.ts';
import { call, operate, read } from '../../../compiler/ir/build.ts';
import type { Expression, Statement, Variable } from '../../../compiler/ir/nodes.ts';
import { warning } from '../../../language/diagnostic.ts';
import { float } from '../../calls.ts';
import { numberOf } from '../../settings.ts';
import type { Part } from '../part.ts';
import { rescale } from './carrier.ts';

/** How each kind of 3-phase generator comes to the three commands, from -1 to 1, that PE-OS takes. */
export interface Modulation {
  readonly inputs: readonly Signal[];
  readonly initial: readonly number[];
  readonly commands: (values: readonly Expression[], before: Statement[]) => Expression[];
}

const inputsOf = ({ instance }: Part): Signal[] => [...instance.inputs.values()];

function warnOutside(part: Part, port: string, low: number, high: number, range: string): void {
  const input = part.instance.inputs.get(port);
  if (!(input?.kind === 'constant' || input?.kind === 'param') || (input.value >= low && input.value <= high)) return;
  const message = `\`${port}\` of \`${part.instance.name}\` is ${input.value}, and its range is ${range}.`;
  part.board.diagnostics.push(warning('pwm-input-range', input.span, message, 'Check its scale and its unit.'));
}

function carrierRange(part: Part): readonly [offset: number, span: number] {
  const { instance, board } = part;
  const isPlain = instance.schema.peripheral?.model === 'pwm3' && !part.isWritten('vpp') && !part.isWritten('offset');
  if (!isPlain || board.platform.id !== 'pe_expert3') return [numberOf(instance, 'offset'), numberOf(instance, 'vpp')];
  const message = `On the PE-Expert3 the inputs of \`${instance.name}\` run from -1 to 1, and on other targets from 0 to 1.`;
  part.note('pwm-input-range', 'vpp', message, 'Write `vpp: 2, offset: -1` to have the same everywhere.');
  return [-1, 2];
}

function sinusoidal(part: Part): Modulation {
  const [offset, span] = carrierRange(part);
  const ports = [...part.instance.inputs.keys()];
  for (const port of ports) warnOutside(part, port, offset, offset + span, `${offset} to ${offset + span}`);
  return {
    inputs: inputsOf(part),
    initial: ports.map((port) => (2 * (numberOf(part.instance, `initial_${port}`) - offset)) / span - 1),
    commands: (values) => values.map((value) => rescale(value, offset, span, -1)),
  };
}

/** The scale of PE-OS's own space-vector call is unknown, and the PE-Pro's is not known at all, so this is ours. */
function spaceVector(part: Part): Modulation {
  const { instance } = part;
  warnOutside(part, 'amp', 0, 1, '0 to 1');
  warnOutside(part, 'ang', -2 * Math.PI, 4 * Math.PI, '-2 pi to 4 pi');
  const [length, angle] = [numberOf(instance, 'initial_amp'), numberOf(instance, 'initial_ang')];
  const phases = [0, 1, 2].map((leg) => (length / Math.sqrt(3)) * Math.cos(angle - (2 * Math.PI * leg) / 3));
  return {
    inputs: inputsOf(part),
    initial: phases.map((phase) => 2 * phase - Math.max(...phases) - Math.min(...phases)),
    commands: ([amp, ang], before) => {
      const named = (label: string, value: Expression): Expression => {
        const variable: Variable = { name: `${instance.name}.${label}`, type: 'float', role: 'local' };
        before.push({ kind: 'declare', variable, value });
        return read(variable);
      };
      const apply = (name: string, ...args: Expression[]): Expression => call(`f32_${name}`, 'float', ...args);
      const size = named('amp', apply('clamp', amp as Expression, float(0), float(1)));
      const turn = named('ang', ang as Expression);
      const along = (name: string): Expression => operate('*', size, apply(name, turn));
      const a = named('a', operate('*', along('cos'), float(Math.sqrt(4 / 3))));
      const split = named('split', along('sin'));
      const common = operate('*', a, float(-0.5));
      const [b, c] = [named('b', operate('+', common, split)), named('c', operate('-', common, split))];
      const extreme = (name: string): Expression => apply(name, a, apply(name, b, c));
      const shift = named('shift', operate('*', operate('+', extreme('max'), extreme('min')), float(0.5)));
      return [a, b, c].map((phase) => operate('-', phase, shift));
    },
  };
}

export const planModulation = (part: Part): Modulation =>
  part.instance.inputs.has('amp') ? spaceVector(part) : sinusoidal(part);
