import { compile } from '../../src/compiler/index.ts';
import type { Replayable } from '../../src/simulator/analysis/replay.ts';
import type { Subject } from './protocol.ts';

/** The worker's last few circuits, with their checkpoints. Losing one costs only time. */

/** The run on screen, the one before it, and one of another example on the page. */
const KEPT_RUNS = 3;
const runs = new Map<string, Replayable>();

const keyOf = ({ project, overrides }: Subject): string => JSON.stringify([project.source, project.files, overrides]);

export const compileSubject = ({ project, overrides }: Subject): ReturnType<typeof compile> =>
  compile(project.source, { files: project.files, overrides });

export function remember(subject: Subject, run: Replayable): Replayable {
  const key = keyOf(subject);
  runs.delete(key);
  runs.set(key, run);
  for (const oldest of [...runs.keys()].slice(0, -KEPT_RUNS)) runs.delete(oldest);
  return run;
}

export function recall(subject: Subject, core: WebAssembly.Module): Replayable {
  const known = runs.get(keyOf(subject));
  const circuit = known?.circuit ?? compileSubject(subject).circuit;
  if (!circuit) throw new Error('The circuit has errors.');
  return remember(subject, known ?? { circuit, core });
}
