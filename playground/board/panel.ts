import { formatEngineering } from '../../src/language/number.ts';
import { type LinkState, MonitorClient, TICK_MS } from '../../src/monitor/client.ts';
import type { Mode } from '../../src/monitor/messages.ts';
import { FormError, numberIn, readForm } from '../analyses/numbers.ts';
import { button, element, patchChildren, setText } from '../dom.ts';
import { downloadText } from '../download.ts';
import { Inquiry } from '../engine/inquiry.ts';
import { errorText } from '../error-text.ts';
import { asChoices, choiceField, textField } from '../fields.ts';
import type { Panel } from '../panels/panel.ts';
import type { Runner } from '../runner.ts';
import { downloadCharts } from '../scope/export.ts';
import { figures } from '../table.ts';
import { Channels } from './channels.ts';
import { HAS_WEB_SERIAL, openLine, type SerialLine } from './serial.ts';
import { type BoardPicture, BoardTraces, captureCsv } from './traces.ts';

const NO_WEB_SERIAL =
  'This browser has no Web Serial, so it cannot reach a board. Use Chrome or Edge on a computer, with the site on HTTPS or localhost.';
const STATE_TEXTS: Readonly<Record<LinkState, string>> = {
  silent: 'No answer. Check the baud rate, the wiring, and that the program is running.',
  listing: 'Reading the list of signals…',
  ready: 'Connected',
  'wrong-version': 'The board speaks another version of the protocol. Generate its code again.',
};
const TWIN_BUCKETS = 1024;

/** The DSP oscilloscope: watches and tunes a board that runs the generated code. */
export function boardPanel(runner: Runner): Panel {
  if (!HAS_WEB_SERIAL) return { element: element('p', { class: 'empty' }, NO_WEB_SERIAL), update() {} };
  const { view } = runner;
  let client: MonitorClient | undefined;
  let line: SerialLine | undefined;
  let notice = 'Not connected';
  let isHeld = false;
  let drawnKey = '';
  let drawn: BoardPicture | undefined;

  const baud = textField(view, 'baud', 'Baud');
  const parity = choiceField(view, 'parity', 'Parity');
  const mode = choiceField(view, 'capture', 'Mode');
  mode.offer(Object.entries({ continuous: 'Continuous', snapshot: 'Snapshot' }));
  const span = textField(view, 'span', 'Span', '1');
  const overlay = choiceField(view, 'overlay', 'Simulation');
  overlay.offer(Object.entries({ off: 'Hidden', on: 'Overlaid' }));
  const overlayFrom = textField(view, 'overlay_from', 'from');
  const twin = new Inquiry(runner.engine, 'boardTwin', draw);
  const channels = new Channels(watch);
  const traces = new BoardTraces(() => drawn && traces.show(drawn));
  const status = element('span', { role: 'status' });
  const counts = element('dl', { class: 'figures' });
  const remark = element('span', { class: 'bad', role: 'alert' });
  const connectButton = button('Connect', () => (line ? disconnect() : void connect()), { class: 'control primary' });
  const holdButton = button('Hold', () => {
    isHeld = !isHeld;
    watch();
    draw();
  });
  const fileName = (): string => `${runner.state.project.name}-board`;
  const exporters = [
    button(
      'CSV',
      () =>
        client?.capture &&
        downloadText({ path: `${fileName()}.csv`, text: captureCsv(client.capture, channels.chosen) }),
    ),
    button('PNG', () => downloadCharts(fileName(), traces.element)),
  ];
  const settings = [mode, span, overlay, overlayFrom].map((field) => field.element);
  const session = element(
    'div',
    { class: 'analysis board' },
    element('div', { class: 'form' }, ...settings, holdButton, ...exporters, remark),
    channels.element,
    traces.element,
    counts,
  );
  mode.element.addEventListener('change', watch);

  function watch(): void {
    client?.watch(isHeld ? 'stopped' : (mode.value() as Mode), channels.chosen);
  }

  async function connect(): Promise<void> {
    const fresh = new MonitorClient((bytes) => line?.send(bytes));
    connectButton.disabled = true;
    try {
      line = await openLine({ baudRate: Math.round(numberIn(baud, 50, 1e7)), parity: parity.value() }, (bytes) =>
        fresh.receive(bytes),
      );
    } catch (thrown) {
      notice = `The port did not open: ${errorText(thrown)}`;
    }
    connectButton.disabled = false;
    if (line) {
      [client, notice] = [fresh, 'The port has gone. Check its cable.'];
      const timer = setInterval(() => {
        fresh.tick();
        if (session.isConnected) draw();
      }, TICK_MS);
      await line.closed;
      clearInterval(timer);
      line = undefined;
    }
    draw();
  }

  function disconnect(): void {
    client?.watch('stopped', []);
    notice = 'Not connected';
    line?.close();
  }

  function readPicture(): BoardPicture {
    const capture = client?.capture;
    const names = channels.chosen;
    const spanSeconds = capture?.isSnapshot ? capture.seconds : numberIn(span, 1e-4, 1000);
    if (overlay.value() === 'off' || !client || runner.state.outline?.isStale) return { capture, names, spanSeconds };
    const fromSeconds = numberIn(overlayFrom, 0, 1000);
    // Snapshots that lose their last samples differ in length, which should not start a simulation each time.
    const window = { fromSeconds, toSeconds: fromSeconds + 2 ** Math.ceil(Math.log2(spanSeconds)) };
    const { source, files } = runner.state.project;
    const inputs = Object.fromEntries(client.inputs.map(({ name, value }) => [name, value]));
    const reply = twin.reply({ source, options: { files }, outputs: names, inputs, window, buckets: TWIN_BUCKETS });
    const plot = reply && 'answer' in reply ? reply.answer : undefined;
    const missing = names.filter((name) => !plot?.traces.some(({ label }) => label === name));
    if (reply && missing.length > 0)
      throw new FormError({
        message: `This circuit cannot simulate ${missing.join(', ')}.`,
        hint: 'Open the one that the board runs.',
      });
    return { capture, names, spanSeconds, ...(plot && { twin: { plot, fromSeconds } }) };
  }

  function draw(): void {
    setText(status, line && client ? STATE_TEXTS[client.state] : notice);
    setText(connectButton, line ? 'Disconnect' : 'Connect');
    setText(holdButton, isHeld ? 'Resume' : 'Hold');
    session.hidden = !client;
    span.element.hidden = mode.value() === 'snapshot';
    overlayFrom.element.hidden = overlay.value() === 'off';
    channels.show(line && client);
    const capture = client?.capture;
    traces.element.toggleAttribute('data-stale', !!line && client?.state !== 'ready');
    for (const exporter of exporters) exporter.disabled = !capture;

    let complaint = '';
    const picture = readForm(readPicture, ({ message, hint }) => {
      complaint = `${message} ${hint}`;
    }) ?? { capture, names: channels.chosen, spanSeconds: drawn?.spanSeconds ?? 1 };
    setText(remark, complaint);
    const key = JSON.stringify([capture?.run, capture?.receivedCount, picture.names, picture.spanSeconds]);
    if (key !== drawnKey || picture.twin?.plot !== drawn?.twin?.plot) traces.show(picture);
    [drawnKey, drawn] = [key, picture];
    patchChildren(
      counts,
      figures([
        ['Samples', String(capture?.receivedCount ?? 0)],
        ['Dropped', String(capture?.droppedCount ?? 0)],
        ['Board’s buffer overflowed by', String(client?.status?.overflowedSamples ?? 0)],
        ['Damaged frames', String(client?.damagedFrames ?? 0)],
      ]),
    );
  }

  return {
    element: element(
      'div',
      { class: 'analysis' },
      element('div', { class: 'form' }, baud.element, parity.element, connectButton, status),
      session,
    ),
    update({ outline }) {
      const { serialLine, stopSeconds = 0 } = outline?.value ?? {};
      const parities = [...new Set([serialLine?.parity ?? 'none', 'none', 'even', 'odd'])];
      parity.offer(asChoices(parities));
      baud.input.placeholder = String(serialLine?.baud ?? 115_200);
      overlayFrom.input.placeholder = formatEngineering(stopSeconds);
      draw();
    },
  };
}
