import type { Arithmetic } from '../../compiler/arithmetic/value.ts';
import { isInterrupt } from '../../compiler/control/interrupts.ts';
import type { Design, Instance, Signal } from '../../compiler/design.ts';
import { type Type, typeNamed } from '../../compiler/ir/types.ts';
import { type Diagnostic, error, type Span } from '../../language/diagnostic.ts';
import { listOf } from '../../language/near-miss.ts';
import { Claims } from '../claims.ts';
import { wordOf } from '../settings.ts';
import type { Family } from './families.ts';
import type { Variant } from './variants.ts';

/** One chip while its peripherals are being planned. */
export class Board {
  readonly design: Design;
  readonly variant: Variant;
  readonly family: Family;
  readonly clockHz: number;
  /** The type of the signals that pass to and from the hardware. */
  readonly real: Type;
  readonly diagnostics: Diagnostic[];
  readonly claims = new Claims();
  /** As in "The F28035 in the PAG package". */
  readonly title: string;
  readonly instances: readonly Instance[];
  readonly #absent: readonly string[];

  constructor(design: Design, variant: Variant, clockHz: number, instances: readonly Instance[], found: Diagnostic[]) {
    const { id, type, package: casing, span } = design.target;
    this.design = design;
    this.variant = variant;
    this.family = variant.family;
    this.clockHz = clockHz;
    this.real = typeNamed(type ?? variant.family.defaultType);
    this.diagnostics = found;
    this.instances = instances;
    this.title = `The ${id.toUpperCase()}${casing ? ` in the ${casing.toUpperCase()} package` : ''}`;
    const packages = Object.keys(variant.packages);
    const absent = variant.packages[casing ?? (packages[0] as string)];
    if (!absent) {
      const message = `The ${id.toUpperCase()} does not come in the package \`${casing}\`.`;
      this.fail('unknown-package', span, message, `Use ${listOf(packages, 'or')}.`);
    }
    this.#absent = absent ?? [];
  }

  /** The elements with any of these values of `peripheral.model`. */
  all(...models: string[]): Instance[] {
    return this.instances.filter(({ schema }) => models.includes(schema.peripheral?.model as string));
  }

  /** The element of a kind that a circuit has at most one of. */
  only(model: string): Instance | undefined {
    const [first, ...others] = this.all(model);
    for (const { name, span, schema } of others) {
      const message = `A circuit has one \`${schema.id}\`, and \`${name}\` comes after \`${first?.name}\`.`;
      this.fail('resource-conflict', span, message, 'Merge the two.');
    }
    return first;
  }

  isInterruptSource({ name }: Instance): boolean {
    const isFor = (other: Instance): boolean => isInterrupt(other) && wordOf(other, 'device') === name;
    return [...this.design.instances.values()].some(isFor);
  }

  lacks(resource: string): boolean {
    return this.#absent.includes(resource);
  }

  fail(code: string, span: Span, message: string, hint: string): undefined {
    this.diagnostics.push(error(code, span, message, hint));
  }

  arithmetic({ name, span }: Instance, real: Type = this.real): Arithmetic {
    return { real, dialect: 'formula', owner: name, span, diagnostics: this.diagnostics };
  }

  /** The runtime's name for a call that has a float and a fixed-point form. */
  typedCall(floatName: string, fixedName = `${floatName}Iq`): string {
    return this.real === 'float' ? floatName : fixedName;
  }

  /** The output that a signal is, under whatever names; nothing if it is anything more. */
  originOf(signal: Signal | undefined): { readonly instance: Instance; readonly port: string } | undefined {
    let origin = signal;
    while (origin?.kind === 'named') origin = this.design.signals.get(origin.name)?.value;
    if (origin?.kind !== 'output') return undefined;
    return { instance: this.design.instances.get(origin.instance) as Instance, port: origin.port };
  }
}
