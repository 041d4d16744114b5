import type { Design, Instance } from '../../compiler/design.ts';
import type { Diagnostic } from '../../language/diagnostic.ts';
import { listOf } from '../../language/near-miss.ts';
import { BaseBoard } from '../base-board.ts';
import type { Family } from './families.ts';
import type { Variant } from './variants.ts';

/** One chip while its peripherals are being planned. */
export class Board extends BaseBoard {
  readonly variant: Variant;
  readonly family: Family;
  /** The external interrupts in use so far. */
  readonly takenInterrupts = new Set<number>();
  /** As in "The F28035 in the PAG package". */
  readonly title: string;
  readonly #absent: readonly string[];

  constructor(design: Design, variant: Variant, clockHz: number, instances: readonly Instance[], found: Diagnostic[]) {
    super(design, variant.family.defaultType, clockHz, instances, found);
    const { id, package: casing, span } = design.target;
    this.variant = variant;
    this.family = variant.family;
    this.title = `The ${id.toUpperCase()}${casing ? ` in the ${casing.toUpperCase()} package` : ''}`;
    const packages = Object.keys(variant.packages);
    const absent = variant.packages[casing ?? (packages[0] as string)];
    if (!absent) {
      const message = `The ${id.toUpperCase()} does not come in the package \`${casing}\`.`;
      this.fail('unknown-package', span, message, `Use ${listOf(packages, 'or')}.`);
    }
    this.#absent = absent ?? [];
  }

  lacks(resource: string): boolean {
    return this.#absent.includes(resource);
  }

  /** The runtime's name for a call that has a float and a fixed-point form. */
  typedCall(floatName: string, fixedName = `${floatName}Iq`): string {
    return this.real === 'float' ? floatName : fixedName;
  }
}
