/** A value that tells its listeners when it changes. */
export class Observable<Value> {
  readonly #listeners: ((value: Value) => void)[] = [];
  #value: Value;

  constructor(value: Value) {
    this.#value = value;
  }

  get value(): Value {
    return this.#value;
  }

  set(value: Value): void {
    if (value === this.#value) return;
    this.#value = value;
    for (const listener of this.#listeners) listener(value);
  }

  subscribe(listener: (value: Value) => void): void {
    this.#listeners.push(listener);
  }
}
