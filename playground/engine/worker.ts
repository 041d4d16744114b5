import coreUrl from '../../src/generated/core.wasm?url&no-inline';
import { errorText } from '../error-text.ts';
import { startJob } from './job.ts';
import type { FromWorker, Job, ToWorker } from './protocol.ts';

const send = (message: FromWorker): void => postMessage(message);
const liveJobIds = new Set<number>();

const loadingCore = loadCore();
loadingCore.then(
  () => send({ kind: 'ready' }),
  (thrown: unknown) => send({ kind: 'unavailable', reason: errorText(thrown) }),
);

addEventListener('message', ({ data: message }: MessageEvent<ToWorker>) => {
  if (message.kind === 'start') {
    void work(message.id, message.job);
  } else {
    liveJobIds.delete(message.id);
    send({ kind: 'cancelled', id: message.id });
  }
});

/** Not streamed, because that needs the server to know WebAssembly's media type. */
async function loadCore(): Promise<WebAssembly.Module> {
  const response = await fetch(coreUrl);
  if (!response.ok) throw new Error(`HTTP status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Jobs take turns slice by slice, so a long example does not hold up another on the same page. */
async function work(id: number, job: Job): Promise<void> {
  liveJobIds.add(id);
  try {
    const steps = await startJob(job, await loadingCore);
    if (!liveJobIds.has(id)) return;
    for (const event of steps) {
      if (event) send({ kind: 'event', id, event });
      await readMessages();
      if (!liveJobIds.has(id)) return;
    }
  } catch (thrown) {
    send({ kind: 'event', id, event: { kind: 'crashed', reason: errorText(thrown) } });
  } finally {
    liveJobIds.delete(id);
  }
}

/** Lets queued messages in. A timer would do so too, but browsers delay timers by 4 ms or more. */
function readMessages(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
