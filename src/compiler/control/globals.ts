import { assign, read, truth } from '../ir/build.ts';
import type { Expression, Statement, Variable } from '../ir/nodes.ts';
import type { TaskDraft } from './task-draft.ts';

/** A global variable as one task sees it. The task copies it as it starts and stores it as it ends, so none tears. */
export class GlobalView {
  readonly #stored: Variable;
  readonly #task: TaskDraft;
  /** As the task found it. */
  readonly before: Variable;
  /** With this sample's `set`. The same as `before` until one has been lowered. */
  latest: Variable;
  readonly #changed: Variable;
  #isSet: Variable | undefined;

  constructor(stored: Variable, task: TaskDraft) {
    const { name, type } = stored;
    this.#stored = stored;
    this.#task = task;
    this.before = { name: `${name}.old`, type, role: 'local' };
    this.latest = this.before;
    this.#changed = { name: `${name}.new`, type, role: 'local' };
    task.receive.push({ kind: 'declare', variable: this.before, value: read(stored) });
  }

  /** The only `set` of the task, which runs in every sample. */
  setAlways(value: Expression): Statement[] {
    this.latest = this.#changed;
    this.#task.publish.push(assign(this.#stored, read(this.latest)));
    return [{ kind: 'declare', variable: this.latest, value }];
  }

  /** A sample in which no such `set` runs must not store a stale copy over what an interrupt has set meanwhile. */
  setSometimes(value: Expression): Statement[] {
    if (!this.#isSet) {
      this.latest = this.#changed;
      this.#isSet = { name: `${this.#stored.name}.is_set`, type: 'bool', role: 'local' };
      this.#task.readings.push(
        { kind: 'declare', variable: this.latest, value: read(this.before) },
        { kind: 'declare', variable: this.#isSet },
      );
      const ifTrue = [assign(this.#stored, read(this.latest))];
      this.#task.publish.push({ kind: 'if', test: read(this.#isSet), ifTrue, ifFalse: [] });
    }
    return [assign(this.latest, value), assign(this.#isSet, truth(true))];
  }
}
