import type { Instance } from '../../compiler/design.ts';
import type { RuntimeCall } from '../../compiler/ir/nodes.ts';
import { type Diagnostic, type Span, warning } from '../../language/diagnostic.ts';
import { didYouMean } from '../../language/near-miss.ts';
import { type Argument, runtimeCall } from '../calls.ts';
import type { Peripheral, PeripheralOutput, PinUse, RegisterValue } from '../peripheral.ts';
import { spanOf, wordOf } from '../settings.ts';
import type { Board } from './board.ts';

/** A list of `hardware_config`. */
export type PinPurpose = string;

const portOf = (gpio: number): string => 'ABC'.charAt(gpio / 32);

/** The C name of one pin's field in the registers that have one for each pin. */
export const muxField = (gpio: number): string =>
  `GpioCtrlRegs.GP${portOf(gpio)}MUX${gpio % 32 < 16 ? 1 : 2}.bit.GPIO${gpio}`;
export const directionField = (gpio: number): string => `GpioCtrlRegs.GP${portOf(gpio)}DIR.bit.GPIO${gpio}`;
export const levelField = (gpio: number): string => `GpioDataRegs.GP${portOf(gpio)}DAT.bit.GPIO${gpio}`;

/** One hardware element while it is being planned: what it claims, sets and calls. */
export class Part {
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

  /** `purpose` completes "… uses it as …", and `key` is the parameter that chose the unit. False after an error. */
  claimUnit(unit: string, purpose: string, key = 'source'): boolean {
    const exists = this.board.family.units.includes(unit);
    return this.#claim(unit, exists, purpose, key, `Choose another \`${key}\`.`);
  }

  /** A pin that is no GPIO, such as `ADCINA0`. */
  claimAnaloguePin(pin: string, name: string, key: string): void {
    if (this.#claim(pin, true, name, key, 'Move one of them to another pin.')) this.#pins.push({ pin, function: name });
  }

  claimGpio(gpio: number, name: string, mux: number, purpose: PinPurpose, key: string): void {
    const { family } = this.board;
    const pin = `GPIO${gpio}`;
    if (!this.#claim(pin, gpio < family.gpioCount, name, key, 'Move one of them to another pin.')) return;
    this.#pins.push({ pin, function: name });
    this.set(muxField(gpio), mux, `${pin} is ${name}.`);
    this.checkAllowed(pin, gpio, purpose, key);
    if (family.jtagPins.includes(gpio)) {
      const message = `${pin} is a JTAG pin, so it does not work while a debugger is attached.`;
      this.caution('pin-jtag', key, message, 'Use another pin, or run from flash without the debugger.');
    }
  }

  /** The pin for a function such as `ECAP1`: the chosen one, or else the lowest. */
  claimFunction(name: string, purpose: PinPurpose, key: string, chosen?: number): number {
    const choices = this.board.family.functions[name] ?? {};
    const pins = Object.keys(choices).map(Number);
    const gpio = chosen ?? pins.find((pin) => !this.board.lacks(`GPIO${pin}`)) ?? 0;
    const mux = choices[gpio];
    if (mux !== undefined) this.claimGpio(gpio, name, mux, purpose, key);
    else if (pins.length === 0) this.#lacking(`pin for ${name}`, key);
    else this.fail('pin-function', key, `GPIO${gpio} cannot be ${name}.`, `Use GPIO ${pins.join(' or ')}.`);
    return gpio;
  }

  /** With a `hardware_config`, a pin has only the purposes that it is listed for. */
  checkAllowed(pin: string, number: number, purpose: PinPurpose, key: string): void {
    const [config] = this.board.all('hardware_config');
    const allowed = config?.params.get(purpose)?.value as readonly number[] | undefined;
    if (!config || allowed?.includes(number)) return;
    const message = `\`${this.instance.name}\` needs ${pin}, which \`${config.name}\` does not allow for \`${purpose}\`.`;
    const hint = `If the board has it so, add ${number} to \`${purpose}\` there; otherwise use another pin.`;
    this.fail('pin-not-configured', key, message, hint);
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

  #lacking(what: string, key: string): void {
    const hint = `Change \`${key}\`, or choose a larger variant or package on the \`target\` line.`;
    this.fail('not-on-chip', key, `${this.board.title} has no ${what}.`, hint);
  }

  #claim(resource: string, exists: boolean, purpose: string, key: string, hint: string): boolean {
    const { board, instance } = this;
    if (!exists || board.lacks(resource)) {
      this.#lacking(resource, key);
      return false;
    }
    const conflict = board.claims.claim(resource, purpose, instance, this.#spanOf(key), hint);
    if (conflict) board.diagnostics.push(conflict);
    return !conflict;
  }
}
