import type { Arithmetic } from '../compiler/arithmetic/value.ts';
import { isInterrupt } from '../compiler/control/interrupts.ts';
import type { Design, Instance, NumberTypeName, Signal } from '../compiler/design.ts';
import { type Type, typeNamed } from '../compiler/ir/types.ts';
import { type Diagnostic, error, type Span } from '../language/diagnostic.ts';
import { Claims } from './claims.ts';
import { wordOf } from './settings.ts';

/** Any target's hardware while its peripherals are being planned. */
export class BaseBoard {
  readonly design: Design;
  readonly clockHz: number;
  /** The type of the signals that pass to and from the hardware. */
  readonly real: Type;
  readonly diagnostics: Diagnostic[];
  readonly claims = new Claims();
  readonly instances: readonly Instance[];

  constructor(
    design: Design,
    defaultType: NumberTypeName,
    clockHz: number,
    instances: readonly Instance[],
    found: Diagnostic[],
  ) {
    this.design = design;
    this.clockHz = clockHz;
    this.real = typeNamed(design.target.type ?? defaultType);
    this.diagnostics = found;
    this.instances = instances;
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

  fail(code: string, span: Span, message: string, hint: string): undefined {
    this.diagnostics.push(error(code, span, message, hint));
  }

  arithmetic({ name, span }: Instance, real: Type = this.real): Arithmetic {
    return { real, dialect: 'formula', owner: name, span, diagnostics: this.diagnostics };
  }

  /** The output that a signal is, under whatever names; nothing if it is anything more. */
  originOf(signal: Signal | undefined): { readonly instance: Instance; readonly port: string } | undefined {
    let origin = signal;
    while (origin?.kind === 'named') origin = this.design.signals.get(origin.name)?.value;
    if (origin?.kind !== 'output') return undefined;
    return { instance: this.design.instances.get(origin.instance) as Instance, port: origin.port };
  }
}
