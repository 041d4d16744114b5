import { isReserved, RESERVED_PREFIX } from './reserved.ts';

export function toIdentifier(wish: string): string {
  const name = wish.replace(/\W+$/, '').replace(/\W+/g, '_') || 'x';
  return RESERVED_PREFIX.test(name) ? `x_${name}` : name;
}

/** Hands out identifiers that are legal and distinct, as close to the user's names as they can be. */
export class Names {
  readonly #taken: Set<string>;
  readonly #lastSuffix = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  claim(wish: string, isFileScope = false): string {
    const base = toIdentifier(wish);
    let suffix = this.#lastSuffix.get(base) ?? 1;
    let name = isReserved(base, isFileScope) ? `${base}_` : base;
    while (this.#taken.has(name)) name = `${base}_${++suffix}`;
    this.#lastSuffix.set(base, suffix);
    this.#taken.add(name);
    return name;
  }
}
