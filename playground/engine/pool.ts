import { Engine } from './engine.ts';
import { ask, type Reply } from './inquiry.ts';
import type { QueryName, QuestionOf } from './queries.ts';
import { createWorker, sharedEngine } from './shared-engine.ts';

export const MOST_WORKERS = Math.min(navigator.hardwareConcurrency || 1, 16);
/** With a second question waiting, a worker never idles while the page draws the answer to its first. */
const QUESTIONS_PER_WORKER = 2;

/** Each starts its worker on first use. */
const engines = [sharedEngine, ...Array.from({ length: MOST_WORKERS - 1 }, () => new Engine(createWorker))];

/** Shares questions among workers. Replies come in any order. Returns a function that withdraws the rest. */
export function askAll<Name extends QueryName>(
  query: Name,
  questions: readonly QuestionOf<Name>[],
  onReply: (index: number, reply: Reply<Name>) => void,
  workerCount: number = MOST_WORKERS,
): () => void {
  const open = new Map<number, () => void>();
  let nextIndex = 0;
  const put = (engine: Engine, index: number, isRetry: boolean): void => {
    const question = questions[index];
    if (!question) return;
    const withdraw = ask(engine, query, question, (reply) => {
      open.delete(index);
      // A crash takes the worker's other question with it.
      if ('failure' in reply && !isRetry) return put(engine, index, true);
      put(engine, nextIndex++, false);
      onReply(index, reply);
    });
    open.set(index, withdraw);
  };
  for (let round = 0; round < QUESTIONS_PER_WORKER; round++) {
    for (const engine of engines.slice(0, workerCount)) put(engine, nextIndex++, false);
  }
  return () => {
    for (const withdraw of open.values()) withdraw();
  };
}
