import { type Diagnostic, error, hasErrors, NOWHERE } from '../language/diagnostic.ts';
import { didYouMean, listOf } from '../language/near-miss.ts';
import { chipOf } from '../targets/chips.ts';
import { findDomains, leavesOf } from './control/domains.ts';
import { type Control, lowerControl } from './control/index.ts';
import type { Design, NamedSignal, NumberTypeName, Signal, SubcircuitInstance } from './design.ts';
import type { Housed } from './events.ts';
import { fractionBits, isInteger, typeNamed } from './ir/types.ts';

/** One use of a subcircuit as a design of its own, at the rates that it has in its circuit. */

export interface Lowered {
  readonly design: Design;
  readonly control: Control;
}

export interface CutOut {
  readonly part: SubcircuitInstance;
  /** Its inputs are variables named after its ports. */
  readonly alone: Lowered;
  /** Port to the name of the variable that reports it. */
  readonly outputs: ReadonlyMap<string, string>;
  /** The whole circuit, in which the ports are sampled as the C samples them, and probed. */
  readonly inPlace: () => Design;
}

const filtered = <Value>(map: ReadonlyMap<string, Value>, keep: (value: Value) => boolean): Map<string, Value> =>
  new Map([...map].filter(([, value]) => keep(value)));

function partsOf(design: Design, { name }: SubcircuitInstance): Design {
  const isInside = ({ owner }: Housed): boolean => owner === name || owner?.startsWith(`${name}.`) === true;
  const machines = filtered(design.machines, isInside);
  return {
    ...design,
    instances: filtered(design.instances, isInside),
    signals: filtered(design.signals, isInside),
    machines,
    regions: filtered(design.regions, (region) => region.kind === 'state' && machines.has(region.machine)),
    variables: filtered(design.variables, (variable) => variable.kind === 'global' || machines.has(variable.machine)),
    sinks: design.sinks.filter(isInside),
    probes: [],
    measures: [],
  };
}

function obstacles(design: Design, parts: Design, part: SubcircuitInstance): Diagnostic[] {
  const found = [...parts.instances.values()]
    .filter(({ schema }) => !schema.behaviour)
    .map(({ name, span, schema }) => {
      const reason = schema.peripheral ? 'is a hardware element' : 'works in continuous time';
      const hint = schema.peripheral
        ? 'Move it outside, and pass its signals through ports.'
        : 'Move it outside, or make it a sampled block.';
      return error('not-in-code', span, `\`${name}\` ${reason}, so \`${part.name}\` has no C of its own.`, hint);
    });
  if (part.region !== undefined) {
    const message = `\`${part.name}\` runs only as part of \`${part.region}\`.`;
    found.push(error('subcircuit-in-state', part.span, message, 'Put the states inside a subcircuit, and take that.'));
  }
  const own = new Set(parts.sinks);
  const setOutside = new Set(design.sinks.flatMap((sink) => (own.has(sink) ? [] : [sink.variable])));
  const ports = new Set(part.inputs.values());
  const read = [
    ...[...parts.instances.values()].flatMap(({ inputs }) => [...inputs.values()]),
    ...[...parts.signals.values(), ...parts.sinks].flatMap(({ name, value }) => (ports.has(name) ? [] : [value])),
    ...[...parts.machines.values()].flatMap(({ states }) =>
      states.flatMap(({ transitions }) => transitions.flatMap(({ condition }) => condition ?? [])),
    ),
  ];
  for (const leaf of read.flatMap((signal) => leavesOf(signal))) {
    const isForeign =
      leaf.kind === 'time' || leaf.kind === 'voltage' || (leaf.kind === 'variable' && setOutside.has(leaf.name));
    const message = `This comes from outside \`${part.name}\`, whose C has only its ports.`;
    if (isForeign) found.push(error('subcircuit-reads-outside', leaf.span, message, 'Pass it in through an `input`.'));
  }
  return found;
}

function withRates(design: Design, rateOf: (name: string) => number | undefined): Design {
  const mapped = <Part extends { name: string }>(
    parts: ReadonlyMap<string, Part>,
    pin: (part: Part, rateHz: number) => Part,
  ): Map<string, Part> =>
    new Map(
      [...parts].map(([name, part]) => {
        const rateHz = rateOf(name);
        return [name, rateHz ? pin(part, rateHz) : part];
      }),
    );
  return {
    ...design,
    instances: mapped(design.instances, (part, value) =>
      part.schema.behaviour ? { ...part, params: new Map(part.params).set('fs', { value }) } : part,
    ),
    machines: mapped(design.machines, (part, rateHz) => ({ ...part, rateHz })),
    signals: mapped(design.signals, (part, rateHz) => (part.hold ? { ...part, hold: { rateHz } } : part)),
  };
}

/** The type in which the circuit has this input, so that the C computes what was simulated. */
function portType(name: string, parts: Design, { types }: Control, usual: NumberTypeName): NumberTypeName {
  const sampled = types.get(name);
  if (sampled) return sampled === 'bool' ? usual : isInteger(sampled) ? 'int' : (sampled as NumberTypeName);

  // Each block samples a continuous input in its own type, and one port must serve them all.
  const isPort = (signal: Signal): boolean => signal.kind === 'named' && signal.name === name;
  const readsPort = (signal: Signal): boolean => leavesOf(signal).some(isPort);
  const wanted = [...parts.instances.values()].flatMap(({ inputs, params }) => {
    const own = (params.get('type')?.value ?? usual) as NumberTypeName;
    return [...inputs.values()].filter(readsPort).map((signal) => (own === 'int' && !isPort(signal) ? usual : own));
  });
  const isAlsoNamed = [...parts.signals.values(), ...parts.sinks].some(({ value }) => readsPort(value));
  if (wanted.length > 0 && !isAlsoNamed && wanted.every((type) => type === 'int')) return 'int';
  const reals = [usual, ...wanted].filter((type) => type !== 'int');
  return reals.sort((a, b) => fractionBits(typeNamed(a)) - fractionBits(typeNamed(b)))[0] ?? usual;
}

function isolate(
  { design, control }: Lowered,
  parts: Design,
  part: SubcircuitInstance,
  diagnostics: Diagnostic[],
): CutOut {
  const type = design.target.type ?? chipOf(design).defaultType;
  const { span } = part;
  const named = (name: string): Signal => ({ kind: 'named', name, span });
  const signals = new Map(parts.signals);
  /** What changes in the whole circuit too. */
  const held = new Map<string, NamedSignal>();
  for (const [port, name] of part.inputs) {
    const inside: NamedSignal = {
      ...(signals.get(name) as NamedSignal),
      type: portType(name, parts, control, type),
      hold: {},
    };
    held.set(name, inside);
    signals.set(name, { ...inside, value: named(port) }).set(port, { name: port, span, value: { kind: 'time', span } });
  }
  const domains = findDomains({ ...parts, signals }, []);
  const reported = new Map<string, Signal>();
  for (const [port, value] of part.outputs) {
    const name = `${part.name}.${port}.out`;
    const isConstant = domains.of(value) === 'constant';
    const outside: NamedSignal = { name, span, value, type, hold: {} };
    if (isConstant) for (const map of [signals, held]) map.set(name, outside);
    // An expression keeps its rate, which the ports would otherwise take from some other reader.
    const expression = value.kind === 'named' && control.timings.has(value.name) && signals.get(value.name);
    if (expression && !held.has(expression.name)) {
      for (const map of [signals, held]) map.set(expression.name, { ...expression, hold: {} });
    }
    reported.set(port, isConstant ? named(name) : { ...value });
  }
  const probesOf = (read: Iterable<Signal>): Design['probes'] => [...read].map((signal) => ({ label: '', signal }));

  // Ports take the rate of what reads them, unless nothing inside has one.
  const hasRate = parts.instances.size + parts.machines.size > 0;
  const ports = new Set(part.inputs.values());
  const target = { ...design.target, id: 'none', type } as const;
  const aloneDesign = withRates({ ...parts, target, signals, probes: probesOf(reported.values()) }, (name) =>
    hasRate && ports.has(name) ? undefined : control.timings.get(name)?.rateHz,
  );
  const found: Diagnostic[] = [];
  const alone = { design: aloneDesign, control: lowerControl(aloneDesign, found) };
  // The whole circuit has given the warnings already.
  diagnostics.push(...found.filter(({ severity }) => severity === 'error'));

  const inPlace = (): Design => {
    const probes = probesOf([...[...part.inputs.values()].map(named), ...reported.values()]);
    const whole = { ...design, signals: new Map([...design.signals, ...held]), probes, measures: [] };
    const nominalOf = (rateHz = 0): number | undefined =>
      [...control.timings.values()].find((timing) => Math.abs(timing.rateHz / rateHz - 1) < 1e-9)?.nominalHz;
    return withRates(whole, (name) =>
      held.has(name) ? nominalOf(alone.control.timings.get(name)?.rateHz) : control.timings.get(name)?.nominalHz,
    );
  };
  const outputs = new Map([...reported].map(([port, signal]) => [port, domains.labelOf(signal) as string]));
  return { part, alone, outputs, inPlace };
}

/** Nothing after an error. */
export function cutOut(circuit: Lowered, name: string, diagnostics: Diagnostic[]): CutOut | undefined {
  const { subcircuits } = circuit.design;
  const part = subcircuits.get(name);
  if (!part) {
    const uses = [...subcircuits.values()].filter(({ definition }) => definition === name).map((use) => use.name);
    const otherwise =
      subcircuits.size > 0
        ? `Choose ${listOf(uses.length > 0 ? uses : subcircuits.keys(), 'or')}.`
        : 'The circuit places none.';
    const hint = didYouMean(name, subcircuits.keys(), otherwise);
    diagnostics.push(error('unknown-subcircuit', NOWHERE, `No use of a subcircuit is called \`${name}\`.`, hint));
    return undefined;
  }
  const parts = partsOf(circuit.design, part);
  diagnostics.push(...obstacles(circuit.design, parts, part));
  if (part.outputs.size === 0) {
    diagnostics.push(
      error('nothing-to-generate', part.span, `\`${name}\` has no output.`, 'Give it one with `output y = …`.'),
    );
  }
  const result = hasErrors(diagnostics) ? undefined : isolate(circuit, parts, part, diagnostics);
  return hasErrors(diagnostics) ? undefined : result;
}
