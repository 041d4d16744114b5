import type { Instance } from '../../../compiler/design.ts';
import { describeHertz } from '../../quantities.ts';
import { numberOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import type { Part } from '../part.ts';

/** The SCI and the SPI share one low-speed clock, so its divisor is chosen for the design as a whole. */

/** TI's usual one is first, and so wins a tie. */
const DIVISORS = [4, 2, 1, 6, 8, 10, 12, 14];
const MOST_LOW_SPEED_HZ = 75e6;
export const TOLERATED_BAUD_ERROR = 0.015;

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

/** Low-speed clocks in a bit: 8 (BRR + 1), with BRR from 1 to 65535. */
export const sciBitClocks = (lowSpeedHz: number, baud: number): number =>
  8 * clamp(Math.round(lowSpeedHz / baud / 8), 2, 0x10000);

export const baudError = (lowSpeedHz: number, baud: number): number =>
  Math.abs(lowSpeedHz / sciBitClocks(lowSpeedHz, baud) / baud - 1);

/** SPIBRR + 1, from 4 to 128. A device's speed is a limit, so this rounds to the slower side. */
export const spiBitClocks = (lowSpeedHz: number, mostHz: number): number =>
  clamp(Math.ceil(lowSpeedHz / mostHz), 4, 128);

/** The chip receives no faster than this, whatever the device can do. */
export const spiLimitOf = (device: Instance): number => Math.min(numberOf(device, 'speed'), 12.5e6);

/** First no device is clocked too fast, then the baud rate is good enough, and then all are as near as they can be. */
export function chooseLowSpeedDivisor(board: Board): number {
  const bauds = board.all('sci_config').map((config) => numberOf(config, 'baud'));
  const speeds = board.all('spi_device').map((device) => spiLimitOf(device));
  const costOf = (divisor: number): number => {
    const hertz = board.clockHz / divisor;
    const errors = bauds.map((baud) => baudError(hertz, baud));
    const shortfalls = speeds.map((speed) => 1 - hertz / spiBitClocks(hertz, speed) / speed);
    return [
      ...errors.map((error) => (error > TOLERATED_BAUD_ERROR ? 1e4 : 1) * error),
      ...shortfalls.map((shortfall) => (shortfall < 0 ? 1e6 * (1 - shortfall) : shortfall)),
    ].reduce((sum, cost) => sum + cost, 0);
  };
  return DIVISORS.filter((divisor) => board.clockHz / divisor <= MOST_LOW_SPEED_HZ).reduce((best, divisor) =>
    costOf(divisor) < costOf(best) - 1e-12 ? divisor : best,
  );
}

export function setLowSpeedClock(part: Part, divisor: number): void {
  const meaning = `The serial ports count ${describeHertz(part.board.clockHz / divisor)}.`;
  part.set('SysCtrlRegs.LOSPCP.bit.LSPCLK', divisor >> 1, meaning);
  part.call('PS_SetLowSpeedClock', divisor);
}

/** `name` is the pin's function, such as `SCIRXDA`. */
export function claimSerialPin(part: Part, name: string, purpose: 'sci' | 'spi', key: string, gpio: number): void {
  part.claimFunction(name, purpose, key, gpio);
  part.call('PS_InitSerialPin', gpio, part.board.family.functions[name]?.[gpio] ?? 0);
}
