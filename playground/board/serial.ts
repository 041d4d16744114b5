/** The part of Web Serial that is used. TypeScript's own library lacks it. */

export interface LineSettings {
  readonly baudRate: number;
  readonly parity: string;
}

interface SerialPort {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array>;
  open(options: LineSettings & { bufferSize: number }): Promise<void>;
  close(): Promise<void>;
}

export interface SerialLine {
  send(bytes: Uint8Array): void;
  close(): void;
  /** Settles once the port is closed, whether by `close` or because it was unplugged. */
  readonly closed: Promise<void>;
}

/** Seconds of traffic, so that a busy page loses none. */
const BUFFER_BYTES = 1 << 18;

const { serial } = navigator as { serial?: { requestPort(): Promise<SerialPort> } };

export const HAS_WEB_SERIAL = serial !== undefined;

/** Asks the user for a port. Undefined if none is chosen; throws if it cannot be opened. */
export async function openLine(
  settings: LineSettings,
  onBytes: (bytes: Uint8Array) => void,
): Promise<SerialLine | undefined> {
  const port = await serial
    ?.requestPort()
    .catch((thrown: DOMException) => (thrown.name === 'NotFoundError' ? undefined : Promise.reject(thrown)));
  if (!port) return undefined;
  await port.open({ ...settings, bufferSize: BUFFER_BYTES });
  const writer = port.writable.getWriter();
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  let isOpen = true;
  // The protocol notices whatever is lost, and an unplugged port ends the reading.
  const ignore = (): undefined => undefined;

  const readAll = async (): Promise<void> => {
    // A parity or framing error ends one stream, and the port then offers the next.
    while (isOpen && port.readable) {
      reader = port.readable.getReader();
      let chunk = await reader.read().catch(ignore);
      for (; chunk?.value; chunk = await reader.read().catch(ignore)) onBytes(chunk.value);
      reader.releaseLock();
      isOpen &&= !chunk?.done;
    }
    await writer.close().catch(ignore);
    writer.releaseLock();
    await port.close().catch(ignore);
  };
  return {
    closed: readAll(),
    send: (bytes) => void writer.write(bytes).catch(ignore),
    close() {
      isOpen = false;
      reader?.cancel().catch(ignore);
    },
  };
}
