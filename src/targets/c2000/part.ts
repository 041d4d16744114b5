import { BasePart } from '../base-part.ts';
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
export class Part extends BasePart<Board> {
  /** `purpose` completes "… uses it as …", and `key` is the parameter that chose the unit. False after an error. */
  claimUnit(unit: string, purpose: string, key = 'source'): boolean {
    const exists = this.board.family.units.includes(unit);
    return this.#claim(unit, exists, purpose, key, `Choose another \`${key}\`.`);
  }

  /** A pin that is no GPIO, such as `ADCINA0`. */
  claimAnaloguePin(pin: string, name: string, key: string): void {
    if (this.#claim(pin, true, name, key, 'Move one of them to another pin.')) this.usePin(pin, name);
  }

  claimGpio(gpio: number, name: string, mux: number, purpose: PinPurpose, key: string): void {
    const { family } = this.board;
    const pin = `GPIO${gpio}`;
    if (!this.#claim(pin, gpio < family.gpioCount, name, key, 'Move one of them to another pin.')) return;
    this.usePin(pin, name);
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

  #lacking(what: string, key: string): void {
    const hint = `Change \`${key}\`, or choose a larger variant or package on the \`target\` line.`;
    this.fail('not-on-chip', key, `${this.board.title} has no ${what}.`, hint);
  }

  #claim(resource: string, exists: boolean, purpose: string, key: string, hint: string): boolean {
    if (!exists || this.board.lacks(resource)) {
      this.#lacking(resource, key);
      return false;
    }
    return this.claim(resource, purpose, key, hint);
  }
}
