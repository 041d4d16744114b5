import type { Instance } from '../../../compiler/design.ts';
import { constant } from '../../../compiler/ir/build.ts';
import { warning } from '../../../language/diagnostic.ts';
import { MOST_CHANNELS, WIRE_BYTES_PER_SAMPLE } from '../../../monitor/messages.ts';
import { runtimeCall, staticTables } from '../../calls.ts';
import type { Peripheral } from '../../peripheral.ts';
import { numberOf, optionalNumberOf, spanOf, wordOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import { Part } from '../part.ts';
import { planSciInput, planSciOutput } from './sci-channels.ts';
import { baudError, claimSerialPin, sciBitClocks, setLowSpeedClock, TOLERATED_BAUD_ERROR } from './serial-clock.ts';

/** The SCI port that carries the monitor. */

/** Receive and transmit pins that boards use together. The first of each port is its default. */
const PIN_PAIRS: Readonly<Record<string, readonly (readonly [rx: number, tx: number])[]>> = {
  a: [
    [28, 29],
    [36, 35],
    [7, 12],
  ],
  b: [
    [11, 9],
    [15, 14],
    [19, 18],
    [23, 22],
  ],
  c: [[62, 63]],
};
/** The two ends may drift by under half a bit in ten, less the eighth of a bit in which the receiver samples. */
const MOST_BAUD_ERROR = 0.03;
const WORDS_PER_SAMPLE = 4;

function claimPins(part: Part, port: string): void {
  const [rx, tx] = [optionalNumberOf(part.instance, 'rx_pin'), optionalNumberOf(part.instance, 'tx_pin')];
  const pairs = PIN_PAIRS[port] ?? [];
  const [usualRx = 0, usualTx = 0] = pairs.find((pair) => pair[0] === rx || pair[1] === tx) ?? pairs[0] ?? [];
  claimSerialPin(part, `SCIRXD${port.toUpperCase()}`, 'sci', 'rx_pin', rx ?? usualRx);
  claimSerialPin(part, `SCITXD${port.toUpperCase()}`, 'sci', 'tx_pin', tx ?? usualTx);
}

function checkBaud(part: Part, lowSpeedHz: number, realBaud: number): void {
  const { instance, board } = part;
  const baud = numberOf(instance, 'baud');
  const error = baudError(lowSpeedHz, baud);
  const message = `The nearest that this clock comes to ${baud} baud is ${Math.round(realBaud)}, which is ${(100 * error).toFixed(1)} % off.`;
  const hint = `Use a lower rate, or set both ends to ${Math.round(realBaud)}.`;
  if (error > MOST_BAUD_ERROR) part.fail('baud-error', 'baud', message, hint);
  else if (error > TOLERATED_BAUD_ERROR)
    board.diagnostics.push(warning('baud-error', spanOf(instance, 'baud'), message, hint));
}

/** Gives the real baud rate. */
function setUpPort(part: Part, lowSpeedDivisor: number): number {
  const { instance, board } = part;
  const [port, parity] = [wordOf(instance, 'port'), wordOf(instance, 'parity')];
  const lowSpeedHz = board.clockHz / lowSpeedDivisor;
  const bitClocks = sciBitClocks(lowSpeedHz, numberOf(instance, 'baud'));
  const [regs, rate, baud] = [`Sci${port}Regs`, bitClocks / 8 - 1, lowSpeedHz / bitClocks];
  checkBaud(part, lowSpeedHz, baud);
  setLowSpeedClock(part, lowSpeedDivisor);
  part.call('PS_InitSci', 'abc'.indexOf(port) + 1, constant('u32', bitClocks), `PS_PARITY_${parity.toUpperCase()}`);
  if (part.claimUnit(`SCI${port.toUpperCase()}`, 'the monitor', 'port')) claimPins(part, port);
  part.set(`${regs}.SCIHBAUD`, rate >> 8, `The high byte of the divisor, ${rate}.`);
  part.set(`${regs}.SCILBAUD`, rate & 0xff, `Its low byte: ${Math.round(baud)} baud.`);
  part.set(`${regs}.SCICCR.bit.SCICHAR`, 7, 'Eight data bits.');
  part.set(`${regs}.SCICCR.bit.STOPBITS`, 0, 'One stop bit.');
  part.set(`${regs}.SCICCR.bit.PARITYENA`, parity !== 'none', parity === 'none' ? 'No parity.' : 'A parity bit.');
  if (parity !== 'none') part.set(`${regs}.SCICCR.bit.PARITY`, parity === 'even', `It is ${parity}.`);
  part.set(`${regs}.SCICTL1.all`, 0x23, 'It sends and receives.');
  part.set(`${regs}.SCIFFTX.bit.SCIFFENA`, 1, 'The FIFOs are on.');
  return baud;
}

function checkTraffic({ instance, board }: Part, offered: number, baud: number): void {
  const carried = baud / (wordOf(instance, 'parity') === 'none' ? 10 : 11) / WIRE_BYTES_PER_SAMPLE;
  if (offered <= carried) return;
  const message = `The SCI outputs give ${Math.round(offered)} samples a second and the link carries ${Math.floor(carried)}, so watching all of them continuously drops some.`;
  const hint = `Multiply each \`step\` by ${Math.ceil(offered / carried)}, or raise \`baud\`. Snapshots take every sample whatever the step.`;
  board.diagnostics.push(warning('sci-traffic', spanOf(instance, 'baud'), message, hint));
}

function planConfig(part: Part, inputCount: number, outputs: readonly Instance[], divisor: number): Peripheral {
  const { instance, board } = part;
  const baud = setUpPort(part, divisor);
  const samples = numberOf(instance, 'buffer');
  if (samples * WORDS_PER_SAMPLE >= board.variant.ramWords) {
    const message = `${samples} samples take ${samples * WORDS_PER_SAMPLE} words, and the chip has ${board.variant.ramWords} for all its data.`;
    part.fail('sci-buffer', 'buffer', message, 'Use a smaller `buffer`.');
  }
  const tables = [
    { type: 'PS_SciInput', name: 'PS_sciInputs', length: inputCount },
    { type: 'PS_SciOutput', name: 'PS_sciOutputs', length: outputs.length },
    { type: 'PS_SciSample', name: 'PS_sciBuffer', length: outputs.length > 0 ? samples : 0 },
  ];
  const { storage, pointers } = staticTables(tables);
  part.call('PS_InitSciMonitor', ...pointers, samples);
  return part.finish(`SCI-${wordOf(instance, 'port').toUpperCase()} at ${Math.round(baud)} baud`, {
    storage,
    idle: [runtimeCall('PS_ServeSciMonitor')],
    onceTimed: (rateOf) => {
      checkTraffic(
        part,
        outputs.reduce((sum, output) => sum + rateOf(output) / numberOf(output, 'step'), 0),
        baud,
      );
      return {};
    },
  });
}

function checkPlaces(board: Board, config: Instance | undefined, lists: readonly (readonly Instance[])[]): void {
  for (const { name, span, region } of board.all('sci_config', 'sci_in', 'sci_out')) {
    if (region !== undefined) {
      const message = `\`${name}\` is inside \`${region}\`, but the monitor needs elements that run all the time.`;
      board.fail(
        'sci-in-region',
        span,
        message,
        'Move it outside, and pass the signal as an `output` or a global variable.',
      );
    }
    if (!config) board.fail('sci-no-config', span, `\`${name}\` has no port.`, 'Add `Link = sci_config()`.');
  }
  for (const { name, span, schema } of lists.flatMap((list) => list[MOST_CHANNELS] ?? [])) {
    const message = `A program has up to ${MOST_CHANNELS} of \`${schema.id}\`, and \`${name}\` is one more.`;
    board.fail('sci-count', span, message, 'Remove some.');
  }
}

export function planSci(board: Board, lowSpeedDivisor: number): Peripheral[] {
  const [config, inputs, outputs] = [board.only('sci_config'), board.all('sci_in'), board.all('sci_out')];
  checkPlaces(board, config, [inputs, outputs]);
  if (!config) return [];
  return [
    planConfig(new Part(config, board), inputs.length, outputs, lowSpeedDivisor),
    ...inputs.map((input, index) => planSciInput(new Part(input, board), index)),
    ...outputs.map((output, index) => planSciOutput(new Part(output, board), index)),
  ];
}
