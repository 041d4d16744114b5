import type { Boundary, ControlOutput, Slot } from '../boundary.ts';
import type { Design, Signal } from '../design.ts';
import { Algebra, choice, type Value } from './algebra.ts';
import { TRUE } from './conditions.ts';
import { constant, subtract, term, type Variable } from './form.ts';
import { type ModelContext, PlacedModel } from './model.ts';
import { Nets } from './nets.ts';
import { PlantError } from './plant-error.ts';
import { time } from './sources.ts';
import { System } from './system.ts';

/** Turns the design's continuous signals into values over the system's variables. */
export class Lowering implements ModelContext {
  readonly system = new System();
  readonly algebra = new Algebra(this.system);
  readonly nets = new Nets(this.system);
  readonly held: { readonly task: number; readonly slot: Slot; readonly variable: Variable }[] = [];
  readonly gateBits: { a?: number; b?: number }[];
  readonly #design: Design;
  readonly #boundary: Boundary;
  readonly #definitions = new Map<string, Value>();
  /** Definitions being worked out, each with the unknown that stands in for it if it turns out to need itself. */
  readonly #open = new Map<string, Variable | undefined>();

  constructor(design: Design, boundary: Boundary) {
    this.#design = design;
    this.#boundary = boundary;
    this.gateBits = boundary.devices.map(() => ({}));
  }

  model(name: string): PlacedModel {
    return this.system.shared(`model ${name}`, () => {
      const instance = this.#design.instances.get(name);
      if (!instance?.schema.model) throw new Error(`The control left the output of ${name} to the plant.`);
      return new PlacedModel(instance, instance.schema.model, this);
    });
  }

  lower(signal: Signal): Value {
    try {
      const output = this.#boundary.outputs.get(signal);
      return output ? this.#controlOutput(output) : this.#continuous(signal);
    } catch (thrown) {
      if (thrown instanceof PlantError) thrown.span ??= signal.span;
      throw thrown;
    }
  }

  define(key: string, work: () => Value): Value {
    const known = this.#definitions.get(key);
    if (known) return known;
    if (this.#open.has(key)) {
      const standIn = this.#open.get(key) ?? this.system.variable({ kind: 'unknown' });
      this.#open.set(key, standIn);
      return term(standIn);
    }
    this.#open.set(key, undefined);
    const value = work();
    const standIn = this.#open.get(key);
    if (standIn) this.system.addEquation(TRUE, subtract(term(standIn), this.algebra.form(value)));
    this.#definitions.set(key, value);
    return value;
  }

  #continuous(signal: Signal): Value {
    const { algebra, system } = this;
    switch (signal.kind) {
      case 'constant':
      case 'param':
        return constant(signal.value);
      case 'time':
        return term(time(system));
      case 'voltage':
        return this.nets.voltage(signal.positive, signal.negative, { name: system.owner.name, span: signal.span });
      case 'output':
        return this.model(signal.instance).output(signal.port);
      case 'variable':
        throw new Error(`The control does not give the plant ${signal.name}.`);
      case 'named': {
        const named = this.#design.signals.get(signal.name);
        if (!named) throw new Error(`The design has no signal ${signal.name}.`);
        return this.define(named.name, () => system.within(named, () => this.lower(named.value)));
      }
      case 'unary':
        return algebra.unary(signal.operator, this.lower(signal.operand));
      case 'binary':
        return algebra.binary(signal.operator, this.lower(signal.left), this.lower(signal.right));
      case 'conditional':
        return algebra.select(
          algebra.truth(this.lower(signal.test)),
          this.lower(signal.ifTrue),
          this.lower(signal.ifFalse),
        );
      case 'call':
        return algebra.call(
          signal.name,
          signal.args.map((arg) => this.lower(arg)),
        );
    }
  }

  #controlOutput(output: ControlOutput): Value {
    const { system } = this;
    if (output.kind === 'wire') return this.lower(output.signal);
    if (output.kind === 'held') {
      return system.shared(`slot ${output.slot.address}`, () => {
        const variable = system.variable({ kind: 'held' });
        this.held.push({ task: output.task, slot: output.slot, variable });
        return term(variable);
      });
    }
    return system.shared(`gate ${output.device} ${output.output}`, () => {
      const { bit, condition } = system.conditions.newBit(0);
      this.gateBits[output.device] = { ...this.gateBits[output.device], [output.output]: bit };
      return choice(condition);
    });
  }
}
