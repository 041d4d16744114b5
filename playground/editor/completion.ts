import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  snippetCompletion,
} from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';
import type { SyntaxNode } from '@lezer/common';
import { GROUND } from '../../src/compiler/design.ts';
import { SIMULATE_OPTIONS, TARGET_OPTIONS } from '../../src/compiler/elaborate/directives.ts';
import { RANGE } from '../../src/compiler/elaborate/knobs.ts';
import { INSTANT, STATISTICS, WINDOW } from '../../src/compiler/elaborate/measures.ts';
import { STATE_OPTIONS, STATES_OPTIONS } from '../../src/compiler/elaborate/read-events.ts';
import type { Declared } from '../../src/compiler/elaborate/settings.ts';
import { argumentsOf } from '../../src/elements/argument-order.ts';
import { connectablePorts, isRequired, unitSymbol } from '../../src/elements/describe.ts';
import { builtInRegistry } from '../../src/elements/registry.ts';
import type { ElementSchema, Parameter, Port } from '../../src/elements/schema.ts';
import { TARGET_IDS } from '../../src/elements/target-ids.ts';
import { FUNCTIONS } from '../../src/language/arithmetic.ts';
import { elementHelp, fieldHelp } from './help.ts';
import { KEYWORDS } from './language.ts';
import {
  calleeOf,
  definitions,
  enclosingArguments,
  findField,
  isPin,
  netNames,
  outputsOf,
  placedElement,
  textOf,
} from './outline.ts';

const WITHOUT_COMPLETION = new Set(['LineComment', 'BlockComment', 'Text', 'RawText', 'Number']);

const words = (labels: Iterable<string>, detail?: string): Completion[] =>
  [...labels].map((label) => ({ label, detail }));

export function completeCircuit({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  if (WITHOUT_COMPLETION.has(syntaxTree(state).resolveInner(pos, -1).name)) return null;
  const line = state.sliceDoc(state.doc.lineAt(pos).from, pos);
  const word = /\w*$/.exec(line)?.[0] ?? '';
  const before = line.slice(0, line.length - word.length);
  const from = pos - word.length;

  const closedList = closedChoices(state, from, before);
  if (!closedList && word === '' && !explicit) return null;
  return { from, options: closedList ?? openChoices(state, from, before), validFor: /^\w*$/ };
}

/** Where only a few words can follow. These are offered before a letter is typed. */
function closedChoices(state: EditorState, from: number, before: string): Completion[] | undefined {
  const owner = /([A-Za-z_]\w*)\.$/.exec(before)?.[1];
  if (owner) return outputsOf(state, owner).map((port) => fieldChoice(port, port.name));
  if (/^\s*target\s+$/i.test(before)) return words(TARGET_IDS);

  const defined = (statement: string): string[] =>
    [...definitions(state)].filter(([, node]) => node.name === statement).map(([name]) => name);
  if (/^\s*goto\s+$/i.test(before)) return words(defined('StateStatement'));
  if (/^\s*goto\s+\w+\s+$/i.test(before)) return words(['when', 'after']);
  if (/^\s*set\s+$/i.test(before)) return words(defined('VariableStatement'));
  if (/^\s*handler\s+\w+\s+$/i.test(before)) return words(['on']);

  const list = enclosingArguments(state, from);
  const key = keyBefore(before);
  const field =
    findField(builtInRegistry.get(calleeOf(state, list)), key) ??
    statementOptions(state, list).find(({ name }) => name === key);
  if (!field || 'kind' in field) return undefined;
  return field.type === 'boolean' ? words(['true', 'false']) : field.options && words(field.options);
}

function openChoices(state: EditorState, from: number, before: string): Completion[] {
  const list = enclosingArguments(state, from);
  if (list) return argumentChoices(state, list, from, before);
  if (/^\s*(global\s+)?$/i.test(before)) return words(KEYWORDS);
  if (/^\s*(global\s+)?(param|measure|subcircuit|output|variable|states|(default\s+)?state|handler)\s+$/i.test(before))
    return [];
  if (/^\s*measure\s+\w+\s*=\s*$/i.test(before)) return words(STATISTICS);
  if (/^\s*(global\s+)?param\b.*=.*[\w)]\s+$/i.test(before)) return words(['range', 'within']);
  if (/^\s*measure\b.*[\w)]\s+$/i.test(before)) return words(['expect', 'within']);
  return expressionChoices(state);
}

function argumentChoices(state: EditorState, list: SyntaxNode, from: number, before: string): Completion[] {
  const nets = (): Completion[] => words(netNames(state, from).add(GROUND), 'net');
  const callee = calleeOf(state, list);
  if (callee === 'v') return nets();

  const element = builtInRegistry.get(callee);
  const startsArgument = /(^|[(,])\s*$/.test(before);
  if (!startsArgument) return isPin(findField(element, keyBefore(before))) ? nets() : expressionChoices(state);

  const earlier = list.getChildren('Argument').filter((argument) => argument.to <= from && argument.from < from);
  const positionalCount = earlier.filter((argument) => !argument.getChild('Key')).length;
  const openPorts = element ? connectablePorts(element).slice(positionalCount) : [];
  const usedKeys = new Set(
    list.getChildren('Argument').map((argument) => textOf(state, argument.getChild('Key')).toLowerCase()),
  );
  const keys = element
    ? argumentsOf(element)
        .slice(positionalCount)
        .map((field) => fieldChoice(field, `${field.name}: `))
    : statementOptions(state, list).map(({ name }) => ({ label: name, apply: `${name}: `, boost: 1 }));
  const unusedKeys = keys.filter(({ label }) => !usedKeys.has(label));

  if (positionalCount < earlier.length || (element && openPorts.length === 0)) return unusedKeys;
  return [...unusedKeys, ...(isPin(openPorts[0]) ? nets() : expressionChoices(state))];
}

function expressionChoices(state: EditorState): Completion[] {
  const names = [...definitions(state)]
    .filter(([, statement]) => statement.name !== 'MeasureStatement')
    .map(([label, statement]) => ({ label, detail: placedElement(state, statement)?.id, boost: 2 }));
  return [
    ...names,
    ...[...builtInRegistry.values()].map(elementChoice),
    ...words(['v', ...Object.keys(FUNCTIONS).filter((name) => !builtInRegistry.has(name))], 'function'),
  ];
}

/** Inserts the call with a field to fill in for everything that is required. */
function elementChoice(element: ElementSchema): Completion {
  const ports = connectablePorts(element)
    .filter(isRequired)
    .map(({ name }) => `#{${name}}`);
  const params = element.params.filter(isRequired).map(({ name }) => `${name}: #{}`);
  const completion = { label: element.id, detail: element.title, info: () => elementHelp(element) };
  return snippetCompletion(`${element.id}(${[...ports, ...params].join(', ')})`, completion);
}

function fieldChoice(field: Port | Parameter, apply: string): Completion {
  return {
    label: field.name,
    apply,
    detail: unitSymbol(field.unit),
    info: () => fieldHelp(field),
    boost: isRequired(field) ? 3 : 1,
  };
}

function keyBefore(before: string): string {
  return /(\w+)\s*:\s*$/.exec(before)?.[1]?.toLowerCase() ?? '';
}

/** The keys of the calls that belong to a statement, and not to an element. */
function statementOptions(state: EditorState, list: SyntaxNode | undefined): readonly Declared[] {
  if (list?.parent?.name === 'SimulateStatement') return SIMULATE_OPTIONS;
  if (list?.parent?.name === 'StatesStatement') return STATES_OPTIONS;
  if (list?.parent?.name === 'StateStatement') return STATE_OPTIONS;
  if (list?.parent?.name === 'Range') return RANGE;
  if (list?.parent?.name === 'TargetStatement') return TARGET_OPTIONS;
  if (list?.parent?.parent?.name !== 'MeasureStatement') return [];
  return calleeOf(state, list) === 'at' ? INSTANT : WINDOW;
}
