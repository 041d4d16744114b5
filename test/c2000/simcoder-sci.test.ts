import { expect, test } from 'vitest';
import { FrameReader } from '../../src/monitor/frames.ts';
import { decodeMessage, encodeCommand } from '../../src/monitor/messages.ts';
import { bitsOfValue, FLOAT_FORMAT, valueOfBits } from '../../src/monitor/values.ts';
import { hostProgram } from './host.ts';

/** Uses the SCI as SimCoder's programs do: a catalogue, a callback for commands and inputs, and items for outputs. */
const PROGRAM = String.raw`
static PST_BufItem buffer[200];
static PST_Data inputs[3] = { { 2.5f }, { -0.0125f }, { 3 } };
static Uint16 isWanted[3], isStreaming;
static void onItem(PST_BufItem *item) {
  const Uint16 channel = item->nSeqNo.bit.nSeqNo;
  if (channel > 0) inputs[channel - 1] = item->data;
  else if (item->data.dataInt32 == 0x3000000) isStreaming = 1;
  else if (item->data.dataInt32 != 0) isWanted[item->data.dataInt32] = 1;
  else {
    PS_SciClearSendBuf();
    PS_SciSendInitStr("\0016,1:ramp=500\003\0011,1:gain=2.5\003\0016,2:scaled=0.5E3\003\0011,2:b=-12.5e-3\003\0011,3:c=1+2\003");
  }
}
static void task(float ramp) {
  for (Uint16 channel = 1; channel <= 2; channel++) {
    PST_BufItem item;
    item.nSeqNo.bit.nSeqNo = channel;
    item.data.dataFloat = channel == 1 ? ramp : ramp * inputs[0].dataFloat;
    if (isStreaming && isWanted[channel] && !PS_SciSendItem(&item)) exit(1);
  }
}
static void start(Uint16 port, Uint16 pinSet, Uint16 items) {
  PS_SysInit(30, 10);
  PS_SciInit(port, pinSet, 115200, 0, buffer, items, onItem);
  PS_EnableIntr();
}
/* One pass is a character's time. The conditions are TI's for the two FIFO interrupts. */
static void talk(volatile struct SCI_REGS *regs, int group, int channel, const int *bytes, int count) {
  for (int pass = 0; pass < count; pass++) {
    if (bytes[pass] >= 0) verify_sci_give(bytes[pass]);
    if (bytes[pass] == -2) verify_sci_break();
    if (pass % 24 == 0) task(pass / 24);
    verify_settle();
    const int hasBytes = regs->SCIFFRX.all >> 5 & 1 && regs->SCIFFRX.bit.RXFFST >= (regs->SCIFFRX.all & 31);
    if (hasBytes || (regs->SCICTL1.all >> 6 & 1 && regs->SCIRXST.bit.RXERROR)) verify_pie_interrupt(group, channel);
    verify_settle();
    if (regs->SCIFFTX.all >> 5 & 1 && regs->SCIFFTX.bit.TXFFST <= (regs->SCIFFTX.all & 31)) verify_pie_interrupt(group, channel + 1);
    const int sent = verify_sci_take();
    if (sent >= 0) printf("%d %d\n", pass, sent);
  }
}`;

const BREAK = -2;
const thenSilence = (command) => [...encodeCommand(command), ...Array(300).fill(-1)];
const SCRIPT = [
  BREAK,
  ...thenSilence({ kind: 'catalogue' }),
  ...thenSilence({ kind: 'select', mode: 'continuous', outputs: [1] }),
  ...thenSilence({ kind: 'set', input: 0, bits: bitsOfValue(-4, FLOAT_FORMAT) }),
];
const PORTS = [
  { port: 0, pinSet: 0, regs: 'SciaRegs', vector: '9, 1' },
  { port: 1, pinSet: 3, regs: 'ScibRegs', vector: '9, 3' },
  { port: 2, pinSet: 0, regs: 'ScicRegs', vector: '8, 5' },
];

test("a program that uses SimCoder's SCI calls speaks the monitor's protocol", ({ skip }) => {
  const conversations = PORTS.map(
    ({ port, pinSet, regs, vector }) =>
      `start(${port}, ${pinSet}, 200); talk(&${regs}, ${vector}, (int[]){ ${SCRIPT} }, ${SCRIPT.length});`,
  );
  const settings = 'start(1, 3, 200); SHOW("brr", ScibRegs.SCILBAUD); SHOW("mux", GpioCtrlRegs.GPAMUX2.all);';
  const runScene = hostProgram('f28335', PROGRAM, [...conversations, settings, 'start(0, 0, 4);'], skip);

  PORTS.forEach((_, scene) => {
    const { fault, ...sent } = runScene(scene);
    expect(fault).toBeUndefined();
    const messages = new FrameReader().push(Object.values(sent)).map(decodeMessage);
    const ofKind = (wanted) => messages.filter(({ kind }) => kind === wanted);
    expect(ofKind('input').map(({ name, value }) => [name, value])).toEqual([
      ['gain', 2.5],
      ['b', expect.closeTo(-0.0125, 8)],
      ['c', Number.NaN],
      ['gain', -4],
    ]);
    expect(ofKind('output').map(({ name, periodClocks }) => [name, periodClocks])).toEqual([
      ['ramp', 150e6 / 500],
      ['scaled', 150e6 / 500],
    ]);
    const samples = ofKind('samples').flatMap((message) => message.samples);
    const firstRamp = valueOfBits(samples[0].bits, FLOAT_FORMAT) / 2.5;
    const gains = samples.map(({ bits }, k) => valueOfBits(bits, FLOAT_FORMAT) / (firstRamp + k));
    expect([...new Set(gains)]).toEqual([2.5, -4]);
  });
  // 75 MHz / (8 * 81) is 115,741 baud; GPIO22 and 23 have SCI-B as their function 3.
  expect(runScene(PORTS.length)).toEqual({ brr: 80, mux: 0b1111 << 12 });
  expect(runScene(PORTS.length + 1).fault, 'a buffer too small for the tables').toContain('halted');
});
