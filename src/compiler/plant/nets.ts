import { type Diagnostic, error, warning } from '../../language/diagnostic.ts';
import { GROUND, type Instance } from '../design.ts';
import { TRUE } from './conditions.ts';
import { add, constant, type Form, subtract, term, type Variable } from './form.ts';
import type { Owner, PlantVariable } from './plant.ts';
import type { System } from './system.ts';

interface Net {
  readonly voltage: Variable;
  /** The currents that leave it. */
  outflow: Form;
  readonly parts: Owner[];
  readonly switches: Owner[];
}

/** Node voltages and Kirchhoff's current law. */
export class Nets {
  readonly #system: System;
  readonly #nets = new Map<string, Net>();
  /** Union-find over nets that a branch joins. */
  readonly #joinedTo = new Map<string, string>();
  readonly #readings: { readonly owner: Owner; readonly nets: readonly [string, string] }[] = [];

  constructor(system: System) {
    this.#system = system;
  }

  voltage(positive: string, negative: string, reader = this.#system.owner): Form {
    this.#readings.push({ owner: reader, nets: [positive, negative] });
    const potential = (name: string): Form => (name === GROUND ? constant(0) : term(this.#net(name).voltage));
    return subtract(potential(positive), potential(negative));
  }

  addBranch(from: string, to: string, current: Variable, switches: boolean): void {
    for (const [name, direction] of [
      [from, 1],
      [to, -1],
    ] as const) {
      if (name === GROUND) continue;
      const net = this.#net(name);
      net.outflow = add(net.outflow, term(current), direction);
      net.parts.push(this.#system.owner);
      if (switches) net.switches.push(this.#system.owner);
    }
    const [first, second] = [this.#island(from), this.#island(to)];
    if (first !== second) this.#joinedTo.set(first, second);
  }

  nodes(): Map<Variable, PlantVariable> {
    return new Map(
      [...this.#nets.values()].map(({ voltage, parts, switches }) => [
        voltage,
        { role: 'node', owner: voltage.owner, parts, switches },
      ]),
    );
  }

  /** Once every branch is known. */
  finish(diagnostics: Diagnostic[]): void {
    for (const net of this.#nets.values()) this.#system.addEquation(TRUE, net.outflow);
    const reported = new Set<number>();
    for (const { owner, nets } of this.#readings) {
      if (this.#island(nets[0]) === this.#island(nets[1]) || reported.has(owner.span.start)) continue;
      reported.add(owner.span.start);
      diagnostics.push(
        warning(
          'floating-voltage',
          owner.span,
          `No part joins \`${nets[0]}\` to \`${nets[1]}\`, so the voltage between them is arbitrary.`,
          'Measure between two nets on the same side of the isolation, or tie one net of that side to `gnd`.',
        ),
      );
    }
  }

  #net(name: string): Net {
    let net = this.#nets.get(name);
    if (!net) {
      const system = this.#system;
      const voltage = system.within({ name, span: system.owner.span }, () => system.variable({ kind: 'node' }));
      net = { voltage, outflow: constant(0), parts: [], switches: [] };
      this.#nets.set(name, net);
    }
    return net;
  }

  #island(name: string): string {
    let root = name;
    for (let next = this.#joinedTo.get(root); next !== undefined; next = this.#joinedTo.get(root)) root = next;
    if (root !== name) this.#joinedTo.set(name, root);
    return root;
  }
}

/** A shaft is a net too, but a wire on it is a slip of the pen. On `gnd` it is held still. */
export function checkShafts(instances: Iterable<Instance>, diagnostics: Diagnostic[]): void {
  const firstUse = new Map<string, { readonly shaft: boolean; readonly pin: string }>();
  for (const { name, schema, pins, span } of instances) {
    for (const { name: port, shaft } of schema.ports) {
      const net = pins.get(port);
      if (net === undefined || net === GROUND) continue;
      const use = { shaft, pin: `${name}.${port}` };
      const first = firstUse.get(net) ?? use;
      firstUse.set(net, first);
      if (first.shaft === shaft) continue;
      const [mechanical, electrical] = shaft ? [use, first] : [first, use];
      const message = `\`${net}\` joins the shaft ${mechanical.pin} to the electrical pin ${electrical.pin}.`;
      diagnostics.push(
        error('shaft-wired', span, message, 'Check the order of the pins, and give the shaft a net of its own.'),
      );
    }
  }
}
