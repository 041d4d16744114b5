import type { Instance } from '../compiler/design.ts';
import type { RuntimeCall } from '../compiler/ir/nodes.ts';
import { type Diagnostic, type Span, warning } from '../language/diagnostic.ts';
import { didYouMean } from '../language/near-miss.ts';
import type { BaseBoard } from './base-board.ts';
import { type Argument, runtimeCall } from './calls.ts';
import type { Peripheral, PeripheralOutput, PinUse, RegisterValue } from './peripheral.ts';
import { spanOf, wordOf } from './settings.ts';

/** One hardware element of any target while it is being planned: what it claims, sets and calls. */
export class BasePart<Board extends BaseBoard = BaseBoard> {
  readonly instance: Instance;
  readonly board: Board;
  readonly #outputs = new Map<string, PeripheralOutput>();
  readonly #pins: PinUse[] = [];
  readonly #registers = new Map<string, RegisterValue>();
  readonly #setUp: RuntimeCall[] = [];
  readonly #cautions: Diagnostic[] = [];

  constructor(instance: Instance, board: Board) {
    this.instance = instance;
    this.board = board;
  }

  /** Reports an error at a parameter. */
  fail(code: string, key: string, message: string, hint: string): undefined {
    return this.board.fail(code, this.#spanOf(key), message, hint);
  }

  /** A warning for whoever generates the C. */
  caution(code: string, key: string, message: string, hint: string): void {
    this.#cautions.push(warning(code, this.#spanOf(key), message, hint));
  }

  /** False after reporting that another element has it. */
  claim(resource: string, purpose: string, key: string, hint: string): boolean {
    const { board, instance } = this;
    const conflict = board.claims.claim(resource, purpose, instance, this.#spanOf(key), hint);
    if (conflict) board.diagnostics.push(conflict);
    return !conflict;
  }

  usePin(pin: string, name: string): void {
    this.#pins.push({ pin, function: name });
  }

  /** The element that parameter `key` names. It may be left out where there is only one to choose. */
  referent(key: string, candidates: readonly Instance[], kind: string): Instance | undefined {
    const name: string | undefined = wordOf(this.instance, key);
    const found = candidates.filter((candidate) => name === undefined || candidate.name === name);
    if (found.length === 1) return found[0];
    const names = candidates.map((candidate) => candidate.name);
    const hint = names.length > 0 ? `Name one, as in \`${key}: ${names[0]}\`.` : 'Add one to the circuit.';
    if (name !== undefined)
      return this.fail('wrong-device', key, `\`${name}\` is no ${kind}.`, didYouMean(name, names, hint));
    return this.fail('wrong-device', key, `\`${this.instance.name}\` does not say which ${kind} it is for.`, hint);
  }

  /** `verify` checks that the start-up calls leave the register so. */
  set(name: string, value: number | boolean, meaning: string): void {
    this.#registers.set(name, { name, value: Number(value), meaning });
  }

  call(name: string, ...args: Argument[]): void {
    this.#setUp.push(runtimeCall(name, ...args));
  }

  output(port: string, output: PeripheralOutput): void {
    this.#outputs.set(port, output);
  }

  /** Makes `port` an output that nothing may read, since the input behind it is open. */
  outputWithout(port: string, input: string): void {
    const { name } = this.instance;
    const message = `\`${name}.${port}\` is the result of \`${input}\`, which is not connected.`;
    this.output(port, { kind: 'unused', message, hint: `Add \`${input}: …\` to \`${name}\`.` });
  }

  finish(summary: string, rest: Partial<Peripheral> = {}): Peripheral {
    return {
      instance: this.instance,
      outputs: this.#outputs,
      pins: this.#pins,
      registers: [...this.#registers.values()],
      setUp: this.#setUp,
      cautions: this.#cautions,
      summary,
      ...rest,
    };
  }

  #spanOf(key: string): Span {
    return this.instance.inputs.get(key)?.span ?? spanOf(this.instance, key);
  }
}
