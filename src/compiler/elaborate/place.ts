import { argumentsOf } from '../../elements/argument-order.ts';
import type { ElementSchema } from '../../elements/schema.ts';
import type { TargetId } from '../../elements/target-ids.ts';
import type { StatementOf } from '../../language/ast.ts';
import { type Span, warning } from '../../language/diagnostic.ts';
import type { Name } from '../../language/expression.ts';
import { listOf } from '../../language/near-miss.ts';
import type { Signal } from '../design.ts';
import { matchArguments } from './arguments.ts';
import { readUserCode } from './code-block.ts';
import type { Context } from './context.ts';
import { connect } from './nets.ts';
import { readType } from './number-type.ts';
import { evaluateParams, passParam } from './params.ts';
import { readHandler, readMachine, readSet, readVariable } from './read-events.ts';
import { outputOf } from './references.ts';
import { asNumber, asSignal, resolveSignal, resolveValue, resolveWord, type Site } from './resolve.ts';
import { checkRules } from './rules.ts';
import { type Holder, housing, outputsOf, type Placement, type Scope, scopeOf } from './scope.ts';
import { keyOf, readSettings } from './settings.ts';
import { ABSENT, evaluate, operandsOf, signalValue, toValue } from './value.ts';

/** Reads each element's arguments, and expands subcircuits and composite elements into their parts. */

/** Resolves a scope's named signals and queues its elements. Its params must have their values. */
export function fillScope(context: Context, scope: Scope): void {
  for (const [local, definition] of scope.definitions) {
    const site = { context, scope, statement: scope.prefix + local };
    if (definition.kind === 'placement') context.pending.push(definition.placement);
    if (definition.kind === 'variable') readVariable(site, definition.statement);
    if (definition.kind === 'holder') fillHolder(site, definition);
    if (definition.kind !== 'signal') continue;
    const value = resolveSignal(site, definition.value);
    if (value) addSignal(context, scope, site.statement, definition.span, value, definition.type);
  }
  for (const statement of scope.sets) readSet(context, scope, statement);
}

function fillHolder(site: Site, holder: Holder): void {
  const { inner, statement } = holder;
  evaluateParams(site.context, inner);
  fillScope(site.context, inner);
  if (statement.kind === 'states') readMachine(site, holder, statement);
  if (statement.kind === 'handler') readHandler(site, statement);
}

/** Empties the queue, which grows meanwhile. `target` is undefined when the target line is wrong. */
export function placePending(context: Context, target: TargetId | undefined): void {
  for (const placement of context.pending) {
    const { template, scope, name, inner } = placement;
    const site = { context, scope, statement: name };
    if (template.kind === 'element') {
      const isAvailable = checkTarget(context, template.schema, target, placement.calleeSpan);
      if (!placeElement(site, placement, template.schema) || !isAvailable) continue;
    } else if (inner) {
      placeSubcircuit(site, placement, template.statement, inner);
    }
    if (!inner) continue;
    evaluateParams(context, inner);
    fillScope(context, inner);
  }
  context.pending.length = 0;
}

function addSignal(context: Context, scope: Scope, name: string, span: Span, value: Signal, type?: Name): void {
  context.signals.set(name, { name, span, value, ...housing(scope), ...readType(context, type) });
}

function checkTarget(
  context: Context,
  { id, targets }: ElementSchema,
  target: TargetId | undefined,
  span: Span,
): boolean {
  if (target === undefined || targets.includes(target)) return true;
  const message =
    target === 'none' ? `\`${id}\` needs a hardware target.` : `The target \`${target}\` has no \`${id}\`.`;
  context.fail('not-on-target', span, message, `Use a \`target\` line with ${listOf(targets, 'or')}.`);
  return false;
}

/** False if an argument is wrong, in which case a composite's parts would only repeat the complaint. */
function placeElement(site: Site, { name, span, calleeSpan, args, inner }: Placement, schema: ElementSchema): boolean {
  const { context, scope } = site;
  const ports = schema.ports.filter(({ kind }) => kind !== 'output');
  const keys = argumentsOf(schema).map(keyOf);
  const given = matchArguments(site, { title: schema.id, span: calleeSpan, keys }, args);
  const pins = new Map<string, string>();
  const inputs = new Map<string, Signal>();
  let isSound = true;

  for (const port of ports) {
    const written = given.get(port.name);
    if (port.kind === 'pin') {
      const net = written ? connect(context, scope, port.name, written) : `${name}.${port.name}`;
      if (net !== undefined) pins.set(port.name, net);
      // A machine may well run with nothing on its shaft.
      if (net !== undefined && written && port.shaft) context.nets.get(net)?.push(written.span);
      if (net !== undefined && !written) context.nets.set(net, []);
      isSound &&= net !== undefined && (written !== undefined || port.optional);
      continue;
    }
    const value = written ? resolveValue(site, written) : ABSENT;
    if (written && (value?.kind !== 'absent' || keyOf(port).isRequired)) {
      const signal = asSignal(site, value, written);
      if (signal) inputs.set(port.name, signal);
      else isSound = false;
      const isFlag = port.optional && schema.behaviour?.types[port.name] === 'bool';
      if (signal && isFlag && evaluate(signal) && args.some(({ key, value }) => !key && value === written)) {
        const message = `This value goes to the input \`${port.name}\`, and keeps it on for ever.`;
        context.report(warning('block-rule', signal.span, message, 'Give each parameter with its key.'));
      }
    } else if (port.default !== undefined) {
      inputs.set(port.name, { kind: 'constant', span, value: port.default });
    } else {
      isSound &&= port.optional;
    }
  }
  const params = readSettings(site, schema.params, given, calleeSpan);
  if (params) checkRules(context, schema, params, span);
  if (!params || !isSound) return false;

  if (!inner) {
    const written = given.get(schema.behaviour?.source ?? '');
    const code = written && readUserCode(site, written);
    context.instances.set(name, { name, schema, span, pins, inputs, params, ...(code && { code }), ...housing(scope) });
    return true;
  }
  if (schema.injects) context.injections.push({ name, span, amplitude: params.get('amplitude')?.value as number });
  for (const [pin, net] of pins) inner.pins.set(pin, net);
  for (const key of [...ports.filter(({ kind }) => kind === 'input'), ...schema.params])
    inner.values.set(key.name, ABSENT);
  for (const [port, signal] of inputs) {
    // A plain name or number needs no further name in the C.
    if (operandsOf(signal).length === 0) inner.values.set(port, signalValue(signal));
    else passInput(context, inner, port, signal);
  }
  const passed = [...inputs.keys()].flatMap((port) => {
    const value = inner.values.get(port);
    return value?.kind === 'signal' ? value.signal : [];
  });
  for (const [index, port] of schema.ports.filter(({ kind }) => kind === 'output').entries())
    context.compositeOutputs.set(inner.prefix + port.name, { id: schema.id, index, inputs: passed });
  for (const [key, { value, tunable }] of params)
    inner.values.set(key, tunable ? signalValue(tunable) : toValue(value, span));
  return true;
}

/** The input becomes a named signal, so that the body's uses share one copy of the expression. */
function passInput(context: Context, inner: Scope, port: string, signal: Signal): void {
  const name = inner.prefix + port;
  addSignal(context, inner, name, signal.span, signal);
  inner.values.set(port, signalValue({ kind: 'named', span: signal.span, name }));
}

function placeSubcircuit(site: Site, placement: Placement, statement: StatementOf<'subcircuit'>, inner: Scope): void {
  const { context, scope } = site;
  const { name, span, calleeSpan, args, template } = placement;
  const title = statement.name.text;
  const keys = statement.ports.map((port) => ({ name: port.name.text, isRequired: !port.default }));
  const given = matchArguments(site, { title, span: calleeSpan, keys }, args);

  for (const port of statement.ports) {
    const key = port.name.text;
    const written = given.get(key);
    if (port.kind === 'pin') {
      inner.pins.set(key, (written && connect(context, scope, key, written)) ?? inner.prefix + key);
    } else if (!written && port.default) {
      // A default belongs to the body, so it may use the other parameters.
      const line = { span: port.name.span, value: port.default };
      inner.definitions.set(
        key,
        port.kind === 'input'
          ? { kind: 'signal', ...line }
          : { kind: 'param', statement: { kind: 'param', name: port.name, global: false, ...line } },
      );
    } else if (written && port.kind === 'input') {
      const signal = resolveSignal(site, written);
      if (signal) passInput(context, inner, key, signal);
      else inner.values.set(key, undefined);
    } else {
      // Where the default is text, a bare word may stand for text too.
      const isWord = port.default?.kind === 'text' && written?.kind === 'name' && !scopeOf(scope, written.name);
      const value = written && (isWord ? resolveWord : resolveValue)(site, written);
      const isConstant = value?.kind !== 'signal' || asNumber(site, value.signal, `\`${key}\``) !== undefined;
      inner.values.set(key, value && isConstant ? passParam(context, inner.prefix + key, value, span) : undefined);
    }
  }

  const inputs = statement.ports.filter(({ kind }) => kind === 'input').map((port) => port.name.text);
  const outputs = new Map<string, Signal>();
  for (const port of outputsOf(template)) {
    const value = outputOf(context, placement, port, span);
    if (value?.kind === 'signal') outputs.set(port, value.signal);
  }
  context.subcircuits.set(name, {
    name,
    definition: title,
    span,
    pins: inner.pins,
    inputs: new Map(inputs.map((port) => [port, inner.prefix + port])),
    outputs,
    ...housing(scope),
  });
}
