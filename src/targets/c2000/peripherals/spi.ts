import type { Instance } from '../../../compiler/design.ts';
import { warning } from '../../../language/diagnostic.ts';
import { readRegister, runtimeCall, staticTables, wholeReading } from '../../calls.ts';
import { fixedSignal } from '../../levels.ts';
import type { Peripheral } from '../../peripheral.ts';
import { describeSeconds } from '../../quantities.ts';
import { numberOf, optionalNumberOf, wordOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import { levelField, Part } from '../part.ts';
import { claimSerialPin, setLowSpeedClock } from './serial-clock.ts';
import { claimOutputPin, type PlannedDevice, planSpiDevice } from './spi-device.ts';

/** The SPI as a master, and the rules that span its devices. */

const PIN_KEYS = ['simo_pin', 'somi_pin', 'clock_pin', 'enable_pin'] as const;
const PIN_FUNCTIONS = ['SPISIMO', 'SPISOMI', 'SPICLK'];
/** Pins that boards use together, in the order of their keys. The first set of each port is its default. */
const PIN_SETS: Readonly<Record<string, readonly (readonly number[])[]>> = {
  a: [
    [16, 17, 18, 19],
    [54, 55, 56, 57],
    [5, 3, 18, 19],
  ],
  b: [
    [24, 25, 26, 27],
    [12, 13, 14, 15],
  ],
};
const MOST_SELECT_PINS = 4;

function pinsOf(config: Instance): number[] {
  const given = PIN_KEYS.map((key) => optionalNumberOf(config, key));
  const sets = PIN_SETS[wordOf(config, 'port')] ?? [];
  const usual = sets.find((set) => set.some((gpio, k) => gpio === given[k])) ?? sets[0] ?? [];
  return usual.map((gpio, k) => given[k] ?? gpio);
}

function selectPinsOf(part: Part): readonly number[] {
  const pins = (part.instance.params.get('select_pins')?.value ?? []) as readonly number[];
  if (pins.length <= MOST_SELECT_PINS && pins.every(Number.isInteger)) return pins;
  const message = `There are up to ${MOST_SELECT_PINS} select pins, each a GPIO number.`;
  return part.fail('spi-select', 'select_pins', message, 'Write them as in `select_pins: [20, 21]`.') ?? [];
}

function checkSelects(board: Board, devices: readonly Instance[], pinCount: number): void {
  for (const device of devices) {
    const [part, select] = [new Part(device, board), numberOf(device, 'select')];
    if (select < 2 ** pinCount)
      part.claim(`select ${select}`, 'its address', 'select', 'Give each device its own `select`.');
    else {
      const message = `With ${pinCount} select pins, \`select\` goes up to ${2 ** pinCount - 1}.`;
      part.fail('spi-select', 'select', message, 'Add to the `select_pins` of the `spi_config`.');
    }
  }
}

/** A device's elements share one transfer, so they share one task. Gives its rate. */
function commonRate(board: Board, { members }: PlannedDevice, rateOf: (member: Instance) => number): number {
  const [first] = members;
  for (const member of members) {
    const { name, span } = member;
    if (rateOf(member) === 0)
      board.fail(
        'spi-in-region',
        span,
        `\`${name}\` would run in a handler, which has no steady rate.`,
        'Give it `fs`.',
      );
    else if (first && rateOf(first) > 0 && rateOf(member) !== rateOf(first)) {
      const message = `\`${name}\` and \`${first.name}\` are on one SPI device, but have different rates.`;
      board.fail('spi-rate', span, message, 'Give them the same `fs`.');
    }
  }
  return first ? rateOf(first) : 0;
}

function checkTraffic({ instance, board }: Part, devices: readonly PlannedDevice[], rates: readonly number[]): void {
  const load = devices.reduce((sum, { busySeconds }, k) => sum + busySeconds * (rates[k] as number), 0);
  const roundSeconds = devices.reduce((sum, { busySeconds }) => sum + busySeconds, 0);
  const hint = "Raise the devices' `speed`, shorten their `gap`, or sample more slowly.";
  if (load >= 1)
    board.fail(
      'spi-traffic',
      instance.span,
      `The SPI devices need ${Math.round(100 * load)} % of the bus's time.`,
      hint,
    );
  else if (roundSeconds * Math.max(...rates) >= 1) {
    const message = `A turn for every SPI device takes ${describeSeconds(roundSeconds)}, so the fastest can miss a sample.`;
    board.diagnostics.push(warning('spi-traffic', instance.span, message, hint));
  }
}

/** Gives what the host model must know of the bus. */
function setUpPort(part: Part, selectPins: readonly number[], tables: readonly (string | number)[]): string[] {
  const port = wordOf(part.instance, 'port');
  const [unit, regs, name] = ['ab'.indexOf(port) + 1, `Spi${port}Regs`, port.toUpperCase()];
  if (!part.claimUnit(`SPI${name}`, 'a master', 'port')) return [];
  const pins = pinsOf(part.instance);
  const enable = pins[3] as number;
  part.call('PS_InitSpi', unit, enable, ...tables);
  PIN_FUNCTIONS.forEach((stem, k) => {
    claimSerialPin(part, `${stem}${name}`, 'spi', PIN_KEYS[k] as string, pins[k] as number);
  });
  claimOutputPin(part, enable, "the SPI's enable", 'enable_pin');
  part.set(levelField(enable), 1, 'No device is enabled.');
  selectPins.forEach((gpio, bit) => {
    claimOutputPin(part, gpio, `the SPI's select ${bit}`, 'select_pins');
    part.call('PS_AddSpiSelectPin', gpio);
  });
  part.set(`${regs}.SPICTL.bit.MASTER_SLAVE`, 1, 'It is the master. Clock and word length follow the device in hand.');
  part.set(`${regs}.SPIFFTX.bit.SPIFFENA`, 1, 'The FIFOs are on.');
  part.set(`${regs}.SPIFFRX.bit.RXFFIENA`, 1, 'Received words interrupt.');
  part.set(`PieCtrlRegs.PIEIER6.bit.INTx${2 * unit - 1}`, 1, `SPIRXINT${name} is admitted.`);
  return [`verify_spi_bus(${unit}, ${enable});`, ...selectPins.map((gpio) => `verify_spi_select_pin(${gpio});`)];
}

function checkPlaces(board: Board, config: Instance | undefined): void {
  for (const { name, span, region } of board.all('spi_config', 'spi_device', 'spi_in', 'spi_out')) {
    if (region !== undefined) {
      const message = `\`${name}\` is inside \`${region}\`, but the SPI serves each device in every sample.`;
      board.fail(
        'spi-in-region',
        span,
        message,
        'Move it outside, and pass the signal as an `output` or a global variable.',
      );
    }
    if (!config) board.fail('spi-no-config', span, `\`${name}\` has no port.`, 'Add `Bus = spi_config()`.');
  }
}

export function planSpi(board: Board, lowSpeedDivisor: number): Peripheral[] {
  const [config, devices, channels] = [
    board.only('spi_config'),
    board.all('spi_device'),
    board.all('spi_in', 'spi_out'),
  ];
  checkPlaces(board, config);
  if (!config) return [];
  const part = new Part(config, board);
  const selectPins = selectPinsOf(part);
  checkSelects(board, devices, selectPins.length);
  const tables = [
    { type: 'PS_SpiDevice', name: 'PS_spiDevices', length: devices.length },
    { type: 'volatile uint32_t', name: 'PS_spiCodes', length: channels.length },
  ];
  const { storage, pointers } = staticTables(tables);
  setLowSpeedClock(part, lowSpeedDivisor);
  const before = setUpPort(part, selectPins, pointers);
  const overruns = wholeReading(readRegister(`${config.name}.overruns`), runtimeCall('PS_GetSpiOverruns'), () => '');
  part.output('overruns', { ...overruns, signal: fixedSignal(0, config.span) });

  const owners = channels.map((channel) => new Part(channel, board).referent('device', devices, 'SPI device'));
  const bus = { lowSpeedHz: board.clockHz / lowSpeedDivisor, channels };
  const planned = devices.map((device, number) =>
    planSpiDevice(
      new Part(device, board),
      number,
      channels.filter((_, k) => owners[k] === device),
      bus,
    ),
  );
  const own = part.finish(`SPI-${wordOf(config, 'port').toUpperCase()}`, {
    storage,
    host: { before, afterTask: 'verify_spi_finish();' },
    onceTimed: (rateOf) => {
      checkTraffic(
        part,
        planned,
        planned.map((device) => commonRate(board, device, rateOf)),
      );
      return {};
    },
  });
  return [own, ...planned.flatMap(({ peripherals }) => peripherals)];
}
