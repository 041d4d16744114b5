import type { Instance } from '../../../compiler/design.ts';
import type { Edge } from '../../../compiler/devices.ts';
import type { Peripheral } from '../../peripheral.ts';
import { describeHertz, describeSeconds } from '../../quantities.ts';
import { numberOf, optionalNumberOf, wordOf } from '../../settings.ts';
import { directionField, levelField, Part } from '../part.ts';
import { externalLine, takeExternalInterrupt } from './external-interrupts.ts';
import { spiBitClocks, spiLimitOf } from './serial-clock.ts';
import { planSpiInput, planSpiOutput } from './spi-channels.ts';
import { memberNamed, readCommands } from './spi-commands.ts';
import {
  commandsIn,
  expectedWords,
  fieldsIn,
  inputScript,
  outputScript,
  type Step,
  scriptDefinition,
  stepsOf,
  timingOf,
} from './spi-script.ts';

/** One device on the SPI, with its inputs or outputs. */

export interface Bus {
  readonly lowSpeedHz: number;
  /** Every input and output. */
  readonly channels: readonly Instance[];
}

export interface PlannedDevice {
  readonly peripherals: readonly Peripheral[];
  readonly members: readonly Instance[];
  /** On the bus in each sample, less the time of the interrupts' own code. */
  readonly busySeconds: number;
}

const isInput = ({ schema }: Instance): boolean => schema.peripheral?.model === 'spi_in';
const wordCountOf = (script: readonly Step[]): number => commandsIn(script).flatMap(({ words }) => words).length;

export function claimOutputPin(part: Part, gpio: number, name: string, key: string): void {
  part.claimGpio(gpio, name, 0, 'spi', key);
  part.set(directionField(gpio), 1, `GPIO${gpio} is an output.`);
}

function inSequence(part: Part, members: readonly Instance[]): readonly Instance[] {
  const names = wordOf(part.instance, 'sequence')?.split(',');
  const named = names?.map((name) => memberNamed(part, 'sequence', name.trim(), members));
  if (!named || named.includes(undefined)) return members;
  if (named.length === members.length && new Set(named).size === named.length) return named as Instance[];
  const hint = `List ${members.map(({ name }) => name).join(', ')} in the order that you want.`;
  return (
    part.fail('spi-element', 'sequence', 'The sequence must name each element of the device once.', hint) ?? members
  );
}

/** Gives the external interrupt that the device has, or 0. */
function setUpInterrupt(part: Part, script: readonly Step[]): number {
  const { instance, board } = part;
  const [gpio, edge] = [optionalNumberOf(instance, 'interrupt_pin'), wordOf(instance, 'interrupt_edge') as Edge];
  const fail = (message: string, hint: string): number =>
    part.fail('spi-interrupt', 'interrupt_timing', message, hint) ?? 0;
  if ((gpio === undefined) !== (timingOf(instance) === 'none'))
    return fail('An `interrupt_timing` and an `interrupt_pin` need each other.', 'Give both, or neither.');
  if (gpio === undefined) return 0;
  if (!script.some(({ kind }) => kind === 'await'))
    return fail(`\`${instance.name}\` has no input whose conversion could end.`, 'Leave its interrupt out.');
  if (script[0]?.kind === 'await')
    return fail(
      `Nothing starts a conversion of \`${instance.name}\`.`,
      'Give its first input a `start`, or give it a `sync_pin`.',
    );
  part.claimGpio(gpio, "an SPI device's interrupt", 0, 'spi', 'interrupt_pin');
  const refuse = (code: string, message: string): undefined =>
    part.fail(code, 'interrupt_pin', message, 'Use another pin, or free an interrupt.');
  const xint = takeExternalInterrupt(board, { gpio, pin: `GPIO${gpio}` }, refuse) ?? 0;
  for (const { name, value, meaning } of externalLine(xint, gpio, edge).registers) part.set(name, value, meaning);
  part.call('PS_SetSpiInterruptPin', gpio, xint, `PS_EDGE_${edge.toUpperCase()}`);
  return xint;
}

function setUpSync(part: Part, gpio: number, edge: string): void {
  claimOutputPin(part, gpio, "an SPI device's sync", 'sync_pin');
  part.set(levelField(gpio), edge === 'falling', `GPIO${gpio} waits to make a ${edge} edge.`);
  part.call('PS_SetSpiSyncPin', gpio, `PS_EDGE_${edge.toUpperCase()}`);
}

function scriptOf(part: Part, parts: readonly Part[]): Step[] {
  const { instance } = part;
  const inputs = parts.filter((member) => isInput(member.instance));
  if (inputs.length > 0 && inputs.length < parts.length) {
    const hint = 'A device is one or the other. Use a second `spi_device` with a select of its own.';
    return part.fail('spi-element', 'select', `\`${instance.name}\` has both inputs and outputs.`, hint) ?? [];
  }
  const wiring = {
    wordBits: numberOf(instance, 'word_bits'),
    hasSyncPin: instance.params.has('sync_pin'),
    timing: timingOf(instance),
  };
  return (inputs.length > 0 ? inputScript : outputScript)(parts, wiring);
}

function planChannels(
  parts: readonly Part[],
  script: readonly Step[],
  device: number,
  select: number,
  bus: Bus,
): Peripheral[] {
  return parts.flatMap((part) => {
    const { instance } = part;
    const fields = fieldsIn(script).filter(({ owner }) => owner === instance);
    const formulas = fields.filter(({ place }) => place === 0).length;
    if (formulas !== 1) {
      const message = `${formulas || 'No'} formula${formulas ? 's say' : ' says'} where the bits of \`${instance.name}\` are.`;
      const hint = 'Give it a command and `data_bits: "y = x0[7..0]"`, or name it in the formula of one other element.';
      return part.fail('spi-formula', 'data_bits', message, hint) ?? [];
    }
    const channel = { number: bus.channels.indexOf(instance), device, select, fields };
    return (isInput(instance) ? planSpiInput : planSpiOutput)(part, channel);
  });
}

export function planSpiDevice(part: Part, number: number, unordered: readonly Instance[], bus: Bus): PlannedDevice {
  const { instance, board } = part;
  const [select, wordBits, clock] = [
    numberOf(instance, 'select'),
    numberOf(instance, 'word_bits'),
    wordOf(instance, 'clock'),
  ];
  const bitClocks = spiBitClocks(bus.lowSpeedHz, spiLimitOf(instance));
  const [bitHz, gapClocks] = [bus.lowSpeedHz / bitClocks, Math.ceil(numberOf(instance, 'gap') * board.clockHz - 1e-6)];
  if (bitHz > spiLimitOf(instance))
    part.fail(
      'spi-speed',
      'speed',
      `The SPI's clock cannot be slower than ${describeHertz(bitHz)}.`,
      'Raise `speed`, or slow the CPU.',
    );
  part.call('PS_AddSpiDevice', select, `PS_SPI_${clock.toUpperCase()}`, bitClocks, wordBits, gapClocks + 0);
  const [syncPin, syncEdge] = [optionalNumberOf(instance, 'sync_pin'), wordOf(instance, 'sync_edge')];
  if (syncPin !== undefined) setUpSync(part, syncPin, syncEdge);

  const faultsBefore = board.diagnostics.length;
  const members = inSequence(part, unordered);
  const parts = members.map((member) => new Part(member, board));
  const startUp = stepsOf('send', part, 'init', readCommands(part, 'init', wordBits));
  const script = parts.length > 0 ? scriptOf(part, parts) : [];
  if (board.diagnostics.length > faultsBefore) return { peripherals: [], members, busySeconds: 0 };

  const xint = setUpInterrupt(part, script);
  const [startUpName, scriptName] = [`PS_spiStartUp${number}`, `PS_spiScript${number}`];
  if (startUp.length > 0) part.call('PS_RunSpiScript', startUpName);
  if (script.length > 0) part.call('PS_SetSpiScript', scriptName, members.length);
  // SPICCR, SPICTL and SPIBRR while it is selected.
  const registers = [
    (clock.startsWith('falling') ? 0x40 : 0) + wordBits - 1,
    clock.endsWith('delayed') ? 0x0e : 0x06,
    bitClocks - 1,
  ];
  const model = [select, ...registers, syncPin ?? -1, Number(syncEdge === 'rising'), xint, wordCountOf(startUp)];
  const busySeconds =
    (wordCountOf(script) * wordBits) / bitHz +
    script.filter(({ kind }) => kind !== 'await').length * (0.5 / bitHz + gapClocks / board.clockHz);
  const own = part.finish(
    `SPI device ${number} at ${describeHertz(bitHz)}, for ${describeSeconds(busySeconds)} of each sample`,
    {
      storage: [
        ...(startUp.length > 0 ? scriptDefinition(startUpName, startUp, bus.channels) : []),
        ...(script.length > 0 ? scriptDefinition(scriptName, script, bus.channels) : []),
      ],
      host: {
        before: [`verify_spi_device(${model.join(', ')});`, ...expectedWords([...startUp, ...script])],
        afterTask: `verify_spi_at_rest(${select}, ${Number(script.at(-1)?.kind === 'sync')});`,
      },
    },
  );
  return {
    peripherals: [own, ...planChannels(parts, [...startUp, ...script], number, select, bus)],
    members,
    busySeconds,
  };
}
