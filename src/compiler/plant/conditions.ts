import type { Condition } from './plant.ts';

export const TRUE = 0;
export const FALSE = 1;

/** Boolean expressions over the mode bits. Each is an index, and equal expressions share one. */
export class Conditions {
  readonly all: Condition[] = [{ logic: 'true' }, { logic: 'not', left: TRUE }];
  readonly #ranks: number[] = [0, 0];
  readonly #known = new Map<string, number>();
  bitCount = 0;

  newBit(rank: number): { readonly bit: number; readonly condition: number } {
    const bit = this.bitCount++;
    return { bit, condition: this.#intern({ logic: 'bit', left: bit }, rank) };
  }

  rankOf(condition: number): number {
    return this.#ranks[condition] ?? 0;
  }

  /** For a bit that has to exist before what sets it is known. */
  setRank(condition: number, rank: number): void {
    this.#ranks[condition] = rank;
  }

  not(operand: number): number {
    if (operand === TRUE) return FALSE;
    const inner = this.all[operand];
    return inner?.logic === 'not' ? inner.left : this.#intern({ logic: 'not', left: operand }, this.rankOf(operand));
  }

  and(left: number, right: number): number {
    return this.#join('and', left, right, TRUE);
  }

  or(left: number, right: number): number {
    return this.#join('or', left, right, FALSE);
  }

  choose(test: number, ifTrue: number, ifFalse: number): number {
    if (ifTrue === ifFalse) return ifTrue;
    return this.or(this.and(test, ifTrue), this.and(this.not(test), ifFalse));
  }

  #join(logic: 'and' | 'or', left: number, right: number, neutral: number): number {
    if (left === neutral || left === right) return right;
    if (right === neutral) return left;
    const decisive = this.not(neutral);
    if (left === decisive || right === decisive) return decisive;
    return this.#intern({ logic, left, right }, Math.max(this.rankOf(left), this.rankOf(right)));
  }

  #intern(condition: Condition, rank: number): number {
    const key = Object.values(condition).join();
    let index = this.#known.get(key);
    if (index === undefined) {
      index = this.all.push(condition) - 1;
      this.#ranks.push(rank);
      this.#known.set(key, index);
    }
    return index;
  }
}
