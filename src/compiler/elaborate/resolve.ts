import { FUNCTIONS, type FunctionName, isBitwise, isFunctionName } from '../../language/arithmetic.ts';
import { warning } from '../../language/diagnostic.ts';
import type { Expression } from '../../language/expression.ts';
import { didYouMean } from '../../language/near-miss.ts';
import { GROUND, type Signal } from '../design.ts';
import type { Context } from './context.ts';
import { type Call, createPlacement, findTemplate, nameNested } from './declare.ts';
import { holderValue } from './holders.ts';
import { failNotANet, netIn } from './nets.ts';
import { anglePitfall, operatorPitfall } from './pitfalls.ts';
import { loneOutput, lookUp, memberIn, memberOf, type Referent } from './references.ts';
import { outwards, type Scope, scopeOf, spanIn } from './scope.ts';
import { describeValue, evaluate, fold, isTunable, nodesOf, signalValue, toValue, type Value } from './value.ts';

/** From an expression as written to its value. */

/** Where an expression stands. */
export interface Site {
  readonly context: Context;
  readonly scope: Scope;
  /** The full name of the statement, after which nested elements are named. */
  readonly statement: string;
  /** A probe or measure may read what a subcircuit keeps to itself. */
  readonly mayLookInside?: boolean;
}

/** Resolves a whole expression, and refuses it if a constant part has no finite value. */
export function resolveValue(site: Site, expression: Expression): Value | undefined {
  const value = resolve(site, expression);
  if (value?.kind !== 'signal') return value;
  let isSound = true;
  evaluate(value.signal, (operation) => {
    isSound = false;
    const divides = operation.kind === 'binary' && (operation.operator === '/' || operation.operator === '%');
    const message = divides && evaluate(operation.right) === 0 ? 'This divides by zero.' : 'This has no finite value.';
    const hint =
      'operator' in operation && isBitwise(operation.operator)
        ? 'Bitwise operators work on 32 bits. A larger power of two is `pow(2, n)`.'
        : 'Check the numbers and params that go into it.';
    site.context.fail('not-finite', operation.span, message, hint);
  });
  return isSound ? value : undefined;
}

export function resolveSignal(site: Site, expression: Expression): Signal | undefined {
  return asSignal(site, resolveValue(site, expression), expression);
}

export function asSignal({ context, scope }: Site, value: Value | undefined, written: Expression): Signal | undefined {
  if (value === undefined || value.kind === 'signal') return value?.signal;
  const message = `A number or signal is needed here, not ${describeValue(value)}.`;
  return context.fail('wrong-type', spanIn(scope, written), message, 'Text and lists can only be params and settings.');
}

/** `what` starts a sentence. */
export function asNumber({ context }: Site, signal: Signal | undefined, what: string): number | undefined {
  if (!signal) return undefined;
  const value = evaluate(signal);
  const varying = nodesOf(signal).find(({ kind }) => VARYING.has(kind));
  if (!varying) return value;
  const [cause, hint] =
    varying.kind === 'named'
      ? [`\`${varying.name}\` is a signal`, 'If it is a fixed number, define it with `param`.']
      : ['this changes with time', 'Use only numbers and params.'];
  return context.fail('not-constant', varying.span, `${what} must be a constant, but ${cause}.`, hint);
}

const VARYING = new Set<Signal['kind']>(['named', 'output', 'variable', 'voltage', 'time']);

/** A bare word is itself, unless it names a param that holds text. */
export function resolveWord(site: Site, expression: Expression): Value | undefined {
  if (expression.kind !== 'name') return resolveValue(site, expression);
  const values = scopeOf(site.scope, expression.name)?.values;
  const value = values?.get(expression.name);
  if (values?.has(expression.name) && value?.kind !== 'signal') return value;
  return { kind: 'text', text: expression.name };
}

function resolve(site: Site, expression: Expression): Value | undefined {
  const referent = refer(site, expression);
  if (referent?.kind === 'holder') return holderValue(site.context, referent, spanIn(site.scope, expression));
  if (referent?.kind !== 'placement') return referent;
  return loneOutput(site.context, referent.placement, spanIn(site.scope, expression));
}

const resolveOperand = (site: Site, operand: Expression): Signal | undefined =>
  asSignal(site, resolve(site, operand), operand);

function refer(site: Site, expression: Expression): Referent | undefined {
  const { context, scope } = site;
  const span = spanIn(scope, expression);
  context.grow(1, span);
  switch (expression.kind) {
    case 'number':
      return { kind: 'signal', signal: { kind: 'constant', span, value: expression.value }, literal: expression };
    case 'boolean':
    case 'text':
      return toValue(expression.value, span);
    case 'name':
      return lookUp(context, scope, expression.name, span);
    case 'member':
      return resolveMember(site, expression);
    case 'list':
      return resolveList(site, expression.items);
    case 'call':
      return resolveCall(site, expression);
    case 'unary': {
      const { operator } = expression;
      const value = resolve(site, expression.operand);
      const operand = asSignal(site, value, expression.operand);
      const literal = value?.kind === 'signal' && (operator === '-' || operator === '+') ? value.literal : undefined;
      return operand && { kind: 'signal', signal: fold({ kind: 'unary', span, operator, operand }), literal };
    }
    case 'binary':
      return resolveBinary(site, expression);
    case 'conditional': {
      const test = resolveOperand(site, expression.test);
      const ifTrue = resolveOperand(site, expression.ifTrue);
      const ifFalse = resolveOperand(site, expression.ifFalse);
      if (!test || !ifTrue || !ifFalse) return undefined;
      if (test.kind === 'constant') return signalValue(test.value === 0 ? ifFalse : ifTrue);
      return signalValue({ kind: 'conditional', span, test, ifTrue, ifFalse });
    }
  }
}

function resolveMember(site: Site, expression: Extract<Expression, { kind: 'member' }>): Referent | undefined {
  const { context, scope } = site;
  const span = spanIn(scope, expression);
  const owner = refer(site, expression.owner);
  const member = { text: expression.member.text, span: spanIn(scope, expression.member) };
  // The inside of an element placed in this very expression is not built yet.
  const mayLookInside = site.mayLookInside === true && expression.owner.kind !== 'call';
  if (owner?.kind === 'holder') return memberIn(context, owner, member, span, mayLookInside);
  if (owner?.kind === 'placement') return memberOf(context, owner.placement, member, span, mayLookInside);
  context.lateChecks.push(() => {
    // A misspelt element looks like a signal, and has its own error.
    const hasFailed =
      owner?.kind === 'signal' && owner.signal.kind === 'named' && !context.signals.has(owner.signal.name);
    if (!owner || hasFailed) return;
    const message = `Only an element has outputs such as \`.${member.text}\`.`;
    context.fail('unknown-output', span, message, 'Put the name of an element before the dot.');
  });
  return undefined;
}

function resolveList(site: Site, written: readonly Expression[]): Value | undefined {
  const items = written.map((item) => {
    const signal = resolveSignal(site, item);
    if (signal && isTunable(signal)) {
      const message = 'A list holds fixed numbers, so tuning the global param in the C will not change this one.';
      site.context.report(warning('not-tunable', signal.span, message, 'Use a plain `param` here.'));
    }
    return asNumber(site, signal, 'An item of a list');
  });
  return items.every((item) => item !== undefined) ? { kind: 'list', items } : undefined;
}

function resolveBinary(site: Site, expression: Extract<Expression, { kind: 'binary' }>): Value | undefined {
  const { operator } = expression;
  const span = spanIn(site.scope, expression);
  const first = resolve(site, expression.left);
  if (first?.kind === 'text' && (operator === '==' || operator === '!=')) {
    const second = resolveWord(site, expression.right);
    if (second?.kind === 'text') {
      return toValue((first.text.toLowerCase() === second.text.toLowerCase()) === (operator === '=='), span);
    }
  }
  const left = asSignal(site, first, expression.left);
  const right = resolveOperand(site, expression.right);
  if (!left || !right) return undefined;
  const pitfall = operatorPitfall(expression, right.kind === 'constant' || right.kind === 'param');
  if (pitfall && !site.scope.anchor) site.context.report(pitfall);
  return signalValue(fold({ kind: 'binary', span, operator, left, right }));
}

function resolveCall(site: Site, call: Call): Referent | undefined {
  const { context, scope } = site;
  const template = findTemplate(context, scope, call);
  if (template) {
    const name = nameNested(context, site.statement, template);
    const placement = createPlacement(context, scope, name, spanIn(scope, call), template, call);
    if (placement) context.pending.push(placement);
    return placement && { kind: 'placement', placement };
  }
  const { text } = call.callee;
  const id = text.toLowerCase();
  if (id === 'v') return resolveVoltage(site, call);
  if (id === 'length') return resolveLength(site, call);
  if (isFunctionName(id)) return resolveFunction(site, call, id);

  context.isIncomplete = true;
  const subcircuits = outwards(scope).flatMap((outer) => [...outer.subcircuits.keys()]);
  if (subcircuits.includes(text)) return undefined;
  const known = [...subcircuits, ...context.registry.keys(), ...Object.keys(FUNCTIONS)];
  const otherwise = id === 'i' ? 'The current through a part is `Name.i`.' : '`loopsmith elements` lists the elements.';
  const message = `There is no element, subcircuit or function \`${text}\`.`;
  return context.fail('unknown-element', spanIn(scope, call.callee), message, didYouMean(text, known, otherwise));
}

function plainArguments({ context, scope }: Site, call: Call, counts: readonly number[]): Expression[] | undefined {
  if (counts.includes(call.args.length) && call.args.every(({ key }) => !key))
    return call.args.map(({ value }) => value);
  const { text } = call.callee;
  const forms = counts.map((count) => `\`${text}(${['a', 'b'].slice(0, count).join(', ')})\``);
  const message = `\`${text}\` takes ${counts.join(' or ')} ${counts.at(-1) === 1 ? 'argument' : 'arguments'}, without keys.`;
  return context.fail('argument-count', spanIn(scope, call), message, `Write ${forms.join(' or ')}.`);
}

function resolveFunction(site: Site, call: Call, name: FunctionName): Value | undefined {
  const args = plainArguments(site, call, [FUNCTIONS[name].length])?.map((argument) => {
    const value = resolve(site, argument);
    const pitfall = value?.kind === 'signal' && anglePitfall(name, value.literal, value.signal.span);
    if (pitfall) site.context.report(pitfall);
    return asSignal(site, value, argument);
  });
  if (!args?.every((argument) => argument !== undefined)) return undefined;
  return signalValue(fold({ kind: 'call', span: spanIn(site.scope, call), name, args }));
}

function resolveLength(site: Site, call: Call): Value | undefined {
  const [argument] = plainArguments(site, call, [1]) ?? [];
  const value = argument && resolve(site, argument);
  const span = spanIn(site.scope, call);
  if (value?.kind === 'list') return toValue(value.items.length, span);
  return value && site.context.fail('wrong-type', span, '`length` takes a list.', 'Write `length([1, 2, 3])`.');
}

function resolveVoltage(site: Site, call: Call): Value | undefined {
  const nets = plainArguments(site, call, [1, 2])?.map((argument) => resolveNet(site, argument));
  const [positive, negative = GROUND] = nets ?? [];
  if (positive === undefined || nets?.includes(undefined)) return undefined;
  return signalValue({ kind: 'voltage', span: spanIn(site.scope, call), positive, negative });
}

function resolveNet(site: Site, written: Expression): string | undefined {
  const { context, scope } = site;
  let net: string;
  if (written.kind === 'name') {
    net = netIn(scope, written.name);
  } else if (written.kind === 'member' && site.mayLookInside) {
    const owner = refer(site, written.owner);
    const inner = owner?.kind === 'placement' ? owner.placement.inner : undefined;
    if (!inner) return owner && failNotANet(context, scope, written, '`v`');
    net = netIn(inner, written.member.text);
  } else {
    return failNotANet(context, scope, written, '`v`');
  }
  context.lateChecks.push(() => {
    // A net that is read is not misspelt, even with one pin on it.
    if (!scope.anchor) context.nets.get(net)?.push(written.span);
    if (net === GROUND || context.nets.has(net) || context.isIncomplete) return;
    const isPart = written.kind === 'name' && scope.definitions.get(written.name)?.kind === 'placement';
    const hint = isPart
      ? `The voltage across a part is \`${written.name}.v\`.`
      : didYouMean(net, context.nets.keys(), 'A net exists once a pin is joined to it.');
    context.fail('unknown-net', spanIn(scope, written), `No pin is on the net \`${net}\`.`, hint);
  });
  return net;
}
