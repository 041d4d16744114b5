import { checkBehaviour } from '../src/compiler/control/check-behaviour.ts';
import { METHODS } from '../src/compiler/discretize/polynomials.ts';
import { argumentsOf } from '../src/elements/argument-order.ts';
import { describeRange, isInRange } from '../src/elements/parameter-range.ts';
import type { ElementSchema, Parameter, Registry } from '../src/elements/schema.ts';
import { namesIn } from '../src/language/expression.ts';
import { parse, parseExpression } from '../src/language/parse.ts';
import { lineAndColumn } from '../src/language/position.ts';
import { checkModel } from './check-model.ts';

/** What zod cannot see: how the fields of one schema agree with each other. */

export type Problem = readonly [field: string, message: string];

const IMPLEMENTATIONS = ['model', 'circuit', 'behaviour', 'peripheral'] as const;

export function* checkSchema(schema: ElementSchema): Generator<Problem> {
  const present = IMPLEMENTATIONS.filter((field) => schema[field] !== undefined);
  if (present.length !== 1 && present.join() !== 'model,behaviour') {
    yield [
      present[1] ?? 'model',
      `an element has exactly one of ${IMPLEMENTATIONS.join(', ')}, or a model and a behaviour`,
    ];
  }
  yield* checkKeys(schema);
  for (const [index, parameter] of schema.params.entries()) {
    for (const [field, message] of checkParameter(parameter)) yield [`params.${index}.${field}`, message];
  }
  for (const name of 'ports' in schema.symbol ? Object.keys(schema.symbol.ports) : []) {
    if (!schema.ports.some((port) => port.name === name)) yield [`symbol.ports.${name}`, 'there is no such port'];
  }
  for (const [index, rule] of schema.rules.entries()) {
    try {
      const stranger = namesIn(parseExpression(rule.require)).find((name) => !isKnownToRules(schema, name));
      if (stranger) yield [`rules.${index}.require`, `${stranger} is not a parameter`];
    } catch (failure) {
      yield [`rules.${index}.require`, (failure as Error).message];
    }
  }
  for (const [field, message] of schema.model ? checkModel(schema, schema.model) : [])
    yield [`model.${field}`, message];
  for (const { field, message } of schema.behaviour ? checkBehaviour(schema, schema.behaviour) : []) {
    yield [`behaviour.${field}`, message];
  }
  if (schema.circuit !== undefined) yield* checkCircuit(schema, schema.circuit);
}

/** A conversion keeps the arguments, so the twin must take each of them with the same default. */
export function* checkTwin(schema: ElementSchema, registry: Registry): Generator<string> {
  if (!schema.twin) return;
  const { id, polynomials } = schema.twin;
  const twin = registry.get(id);
  if (!twin?.behaviour) return yield `${id} is no sampled block`;
  const keys = argumentsOf(twin);
  for (const { name, default: usual } of argumentsOf(schema)) {
    const match = keys.find((key) => key.name === name);
    if (!match || (usual !== undefined && match.default !== usual)) yield `${id} does not take the same ${name}`;
  }
  const methods = twin.params.find(({ name }) => name === 'method')?.options ?? [];
  for (const { word } of polynomials ? [] : Object.values(METHODS)) {
    if (!methods.includes(word)) yield `${id} has no method ${word}`;
  }
}

function isKnownToRules({ params }: ElementSchema, word: string): boolean {
  return word === 'pi' || params.some(({ name, options }) => name === word || options?.includes(word));
}

/** Pins, inputs and parameters are all keys of one argument list. Outputs are read with `.`, so they may reuse a name. */
function* checkKeys({ ports, params }: ElementSchema): Generator<Problem> {
  const keys = new Set<string>();
  const outputs = new Set<string>();
  for (const [index, port] of ports.entries()) {
    const taken = port.kind === 'output' ? outputs : keys;
    if (taken.has(port.name)) yield [`ports.${index}.name`, `${port.name} is declared twice`];
    taken.add(port.name);
    if (port.kind !== 'input' && port.default !== undefined) yield [`ports.${index}.default`, 'only an input has one'];
  }
  for (const [index, { name }] of params.entries()) {
    if (keys.has(name)) yield [`params.${index}.name`, `${name} is declared twice`];
    keys.add(name);
  }
}

function* checkParameter(parameter: Parameter): Generator<Problem> {
  const { type, options = [], default: value } = parameter;
  if ((type === 'enum') !== options.length > 0) yield ['options', 'an enum, and only an enum, lists its words'];
  if (new Set(options).size < options.length) yield ['options', 'a word is listed twice'];
  if (options.some((word) => word !== word.toLowerCase())) yield ['options', 'words are in lower case'];
  if (value === undefined) return;

  const fits = {
    number: typeof value === 'number',
    integer: Number.isInteger(value),
    boolean: typeof value === 'boolean',
    enum: typeof value === 'string' && options.includes(value),
    list: Array.isArray(value),
    text: typeof value === 'string',
  }[type];
  if (!fits) yield ['default', type === 'enum' ? 'must be one of the options' : `must be of type ${type}`];
  if ([value].flat().some((item) => typeof item === 'number' && !isInRange(item, parameter))) {
    yield ['default', `must be ${describeRange(parameter)}`];
  }
}

function* checkCircuit({ ports }: ElementSchema, circuit: string): Generator<Problem> {
  const { statements, diagnostics } = parse(circuit);
  for (const { span, message } of diagnostics)
    yield ['circuit', `line ${lineAndColumn(circuit, span.start).line}: ${message}`];
  if (diagnostics.length > 0) return;
  if (statements.some(({ kind }) => kind !== 'assignment' && kind !== 'param')) {
    yield ['circuit', 'holds only elements, named signals and params'];
  }
  for (const { kind, name } of ports) {
    const defined = statements.some((statement) => statement.kind === 'assignment' && statement.name.text === name);
    if (kind === 'input' && defined) yield ['circuit', `defines ${name}, which is an input`];
    if (kind === 'output' && !defined) yield ['circuit', `defines no signal for the output ${name}`];
  }
}
