import type { Span } from '../../language/diagnostic.ts';
import type { Name } from '../../language/expression.ts';
import { didYouMean, listOf } from '../../language/near-miss.ts';
import { FIRST_ENTRY } from '../events.ts';
import type { Context } from './context.ts';
import { memberOfHolder, variableValue } from './holders.ts';
import { netIn } from './nets.ts';
import { circuitOf, type Holder, outputsOf, outwards, type Placement, type Scope, scopeOf, titleOf } from './scope.ts';
import { signalValue, type Value } from './value.ts';

/** What a name, or a name after a dot, refers to. */

export type Referent = Value | Holder | { readonly kind: 'placement'; readonly placement: Placement };

export function lookUp(context: Context, scope: Scope, name: string, span: Span): Referent | undefined {
  const home = scopeOf(scope, name);
  if (!home) {
    if (name === 't') return signalValue({ kind: 'time', span });
    if (name === 'pi') return signalValue({ kind: 'constant', span, value: Math.PI });
    if (name === FIRST_ENTRY && scope.region !== undefined && !scope.isInHandler) {
      return variableValue(`${scope.region}.${FIRST_ENTRY}`, span);
    }
    context.lateChecks.push(() => reportUnknownName(context, scope, name, span));
    return undefined;
  }
  const referent = referentIn(home, name, span);
  const isSignal =
    referent?.kind === 'placement' ||
    referent?.kind === 'holder' ||
    (referent?.kind === 'signal' && referent.signal.kind === 'named');
  if (circuitOf(home) !== circuitOf(scope) && isSignal) {
    const message = `\`${name}\` is outside this subcircuit, which sees only params from there.`;
    return context.fail('outside-subcircuit', span, message, 'Pass the signal in through an `input`.');
  }
  return referent;
}

function referentIn(scope: Scope, name: string, span: Span): Referent | undefined {
  if (scope.values.has(name)) {
    const value = scope.values.get(name);
    return value?.kind === 'signal' ? { ...value, signal: { ...value.signal, span } } : value;
  }
  const definition = scope.definitions.get(name);
  if (definition?.kind === 'signal') return signalValue({ kind: 'named', span, name: scope.prefix + name });
  if (definition?.kind === 'variable') return variableValue(scope.prefix + name, span);
  return definition?.kind === 'placement' || definition?.kind === 'holder' ? definition : undefined;
}

export function memberIn(
  context: Context,
  holder: Holder,
  member: Name,
  span: Span,
  mayLookInside: boolean,
): Referent | undefined {
  return memberOfHolder(context, holder, member, span, mayLookInside, () =>
    referentIn(holder.inner, member.text, span),
  );
}

function reportUnknownName(context: Context, scope: Scope, name: string, span: Span): void {
  const known = outwards(scope).flatMap(({ definitions, values }) => [...definitions.keys(), ...values.keys()]);
  let hint = didYouMean(name, [...known, 'pi'], `Define it with \`${name} = …\` or \`param ${name} = …\`.`);
  if (context.nets.has(netIn(scope, name))) hint = `\`${name}\` is a net; its voltage is \`v(${name})\`.`;
  context.fail('unknown-name', span, `\`${name}\` is not defined.`, hint);
}

/** `mayLookInside` opens up a subcircuit's own names, for probes and measures. */
export function memberOf(
  context: Context,
  placement: Placement,
  member: Name,
  span: Span,
  mayLookInside: boolean,
): Referent | undefined {
  const { name, inner, template } = placement;
  const outputs = outputsOf(template);
  const isInside = inner !== undefined && (inner.definitions.has(member.text) || inner.values.has(member.text));
  if (outputs.includes(member.text)) return outputOf(context, placement, member.text, span);
  if (isInside && mayLookInside) return referentIn(inner, member.text, span);
  if (inner?.definitions.get(member.text)?.kind === 'broken') return undefined;
  const port = outputs.find((output) => output.toLowerCase() === member.text.toLowerCase());
  if (port !== undefined && !isInside) return outputOf(context, placement, port, span);

  let hint = outputs.length > 0 ? `It has ${listOf(outputs)}.` : 'It has none.';
  if (isInside && template.kind === 'subcircuit') hint = `Mark it with \`output\` inside \`${titleOf(template)}\`.`;
  return context.fail('unknown-output', member.span, `\`${name}\` has no output \`${member.text}\`.`, hint);
}

export function outputOf(context: Context, placement: Placement, port: string, span: Span): Value | undefined {
  const { name, inner, template } = placement;
  if (!inner) return signalValue({ kind: 'output', span, instance: name, port });
  const definition = inner.definitions.get(port);
  if (definition?.kind === 'placement') return loneOutput(context, definition.placement, span);
  if (definition?.kind !== 'signal') return undefined;

  const ports = template.kind === 'element' ? template.schema.ports : [];
  const unit = ports.find((declared) => declared.kind === 'output' && declared.name === port)?.unit;
  if (unit !== undefined) context.units.set(inner.prefix + port, unit);
  return signalValue({ kind: 'named', span, name: inner.prefix + port });
}

export function loneOutput(context: Context, placement: Placement, span: Span): Value | undefined {
  const { name, template } = placement;
  const outputs = outputsOf(template);
  const [first] = outputs;
  if (first !== undefined && outputs.length === 1) return outputOf(context, placement, first, span);
  if (first === undefined) {
    if (context.isIncomplete) return undefined;
    const hint = template.kind === 'subcircuit' ? 'Give it one with `output y = …`.' : 'Place it on a line of its own.';
    return context.fail('no-lone-output', span, `\`${name}\` has no output.`, hint);
  }
  const message = `\`${name}\` has ${outputs.length} outputs: ${listOf(outputs)}.`;
  return context.fail('no-lone-output', span, message, `Choose one by adding \`.${first}\`, for example.`);
}
