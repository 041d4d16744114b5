import type { Engine } from './engine.ts';
import type { AnswerOf, QueryName, QuestionOf } from './queries.ts';

export type Reply<Name extends QueryName> = { readonly answer: AnswerOf<Name> } | { readonly failure: string };

/** Returns a function that withdraws the question. */
export function ask<Name extends QueryName>(
  engine: Engine,
  query: Name,
  question: QuestionOf<Name>,
  onReply: (reply: Reply<Name>) => void,
): () => void {
  return engine.start({ query, question }, (event) => {
    if (event.kind === 'answered') onReply({ answer: event.answer as AnswerOf<Name> });
    if (event.kind === 'crashed') onReply({ failure: `The simulator failed: ${event.reason}` });
  });
}

/** One question that keeps changing. Only the reply to its latest form is ever seen. */
export class Inquiry<Name extends QueryName> {
  readonly #engine: Engine;
  readonly #query: Name;
  readonly #onReply: () => void;
  #key: string | undefined;
  #reply: Reply<Name> | undefined;
  #withdraw: (() => void) | undefined;

  constructor(engine: Engine, query: Name, onReply: () => void) {
    this.#engine = engine;
    this.#query = query;
    this.#onReply = onReply;
  }

  /** The reply, if it has come. Otherwise the question is asked, once, and `onReply` is the cue to call again. */
  reply(question: QuestionOf<Name> | undefined): Reply<Name> | undefined {
    const key = JSON.stringify(question);
    if (key === this.#key) return this.#reply;
    this.#withdraw?.();
    this.#key = key;
    this.#reply = undefined;
    this.#withdraw =
      question &&
      ask(this.#engine, this.#query, question, (reply) => {
        this.#reply = reply;
        this.#onReply();
      });
    return undefined;
  }
}
