import type { Instance, Signal } from '../compiler/design.ts';
import type { EncoderModel } from '../compiler/devices.ts';
import type { Variable } from '../compiler/ir/nodes.ts';
import type { BaseBoard } from './base-board.ts';
import { readRegister, writtenRegister } from './calls.ts';
import { fixedSignal, isHigh, negate } from './levels.ts';
import { numberOf, wordOf } from './settings.ts';

type Counting = Pick<EncoderModel<unknown>, 'counting' | 'signals' | 'quartersPerTurn'> & {
  readonly isWatching: boolean;
};

export interface Needs {
  /** Whether anything reads what each signal latches. */
  readonly index: boolean;
  readonly strobe: boolean;
  /** A handler must run at the very edge. */
  readonly interrupts: boolean;
}

/** The element whose quadrature outputs the encoder's inputs are, each as it comes. */
function shaftOf(encoder: Instance, board: BaseBoard, ports: readonly ('a' | 'b' | 'z')[]): Instance | undefined {
  const origins = ports.map((port) => board.originOf(encoder.inputs.get(port)));
  const shaft = origins[0]?.instance;
  const outputs = shaft?.schema.model?.quadrature;
  return ports.every((port, k) => origins[k]?.instance === shaft && origins[k]?.port === outputs?.[port])
    ? shaft
    : undefined;
}

/** An edge costs the solver a located event. Where the position is known, the count is read from it instead. */
export function planCounting(encoder: Instance, board: BaseBoard, needs: Needs): Counting {
  const { span, inputs } = encoder;
  const low = fixedSignal(0, span);
  const level = (port: string, isNeeded = true): Signal => {
    const pin = isNeeded ? inputs.get(port) : undefined;
    if (!pin) return low;
    return wordOf(encoder, `${port}_polarity`) === 'low' ? negate(isHigh(pin)) : isHigh(pin);
  };
  const [index, strobe] = [
    level('z', needs.index || needs.interrupts),
    level('strobe', needs.strobe || needs.interrupts),
  ];
  const shaft = shaftOf(encoder, board, ['a', 'b']);
  const quadrature = shaft?.schema.model?.quadrature;
  if (!shaft || !quadrature) {
    return {
      counting: 'quadrature',
      signals: [level('a'), level('b'), index, strobe],
      quartersPerTurn: 0,
      isWatching: true,
    };
  }
  const position: Signal = { kind: 'output', instance: shaft.name, port: quadrature.position, span };
  const indexFollows =
    index !== low &&
    !needs.interrupts &&
    wordOf(encoder, 'z_polarity') === 'high' &&
    shaftOf(encoder, board, ['a', 'z']);
  const watched = indexFollows ? low : index;
  return {
    counting: 'position',
    signals: [position, low, watched, strobe],
    quartersPerTurn: indexFollows ? 4 * numberOf(shaft, quadrature.lines) : 0,
    isWatching: watched !== low || strobe !== low,
  };
}

export type Registers = EncoderModel<Variable>['registers'];

export const LATCHES = ['first index', 'current index', 'first strobe', 'current strobe'];

export function registersOf({ name }: Instance): Registers {
  const read = (what: string): Variable => readRegister(`${name}.${what}`);
  const latches = LATCHES.map(read) as [Variable, Variable, Variable, Variable];
  return [read('count'), writtenRegister(`${name}.enabled`, 1), read('state'), ...latches];
}
