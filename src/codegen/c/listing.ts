import { statementsOf } from '../../compiler/control/program.ts';
import {
  type Constant,
  type Enumeration,
  isLocal,
  type Role,
  type Statement,
  type Variable,
} from '../../compiler/ir/nodes.ts';
import { fractionBits, isIq, type Type } from '../../compiler/ir/types.ts';
import { variablesAssigned, variablesIn, visitExpressions } from '../../compiler/ir/walk.ts';
import { kernelsUsed } from '../../compiler/kernels/index.ts';
import type { Source } from '../project.ts';
import type { Spelling } from './expressions.ts';
import { printKernel, type Substitute } from './kernels.ts';
import { literal, remarkOn, typeName } from './literals.ts';
import type { Names } from './names.ts';
import { declarator, printStatements } from './statements.ts';
import { comment, indent, paragraphs, section } from './text.ts';

/** The parts of a C file that are the same on every target. */
export interface Listing {
  readonly spelling: Spelling;
  readonly variables: (...roles: Role[]) => Variable[];
  /** Defines variables at file scope with their initial values, since TI's COFF start-up code zeroes nothing. */
  readonly define: (qualifier: string, variables: readonly Variable[]) => string[];
  readonly statements: (body: readonly Statement[]) => string[];
  /** What goes between the includes and the target's own declarations. */
  readonly preamble: readonly string[];
}

export const STANDARD_INCLUDES = ['#include <stdbool.h>', '#include <stdint.h>'];

const NO_FUSING = [
  comment('A fused multiply-add would round differently from the simulation. Give GCC -std=c99 or -ffp-contract=off.'),
  '#ifdef __clang__',
  '#pragma STDC FP_CONTRACT OFF',
  '#endif',
];
const VALUES_PER_LINE = 6;

function withRemark(line: string, constant: Parameters<typeof remarkOn>[0]): string {
  const remark = remarkOn(constant);
  return remark ? `${line} ${comment(remark)}` : line;
}

function definition(qualifier: string, variable: Variable, spelling: Spelling): string[] {
  const { type, length, initial = [], enumeration } = variable;
  const start = `${qualifier} ${declarator(variable, spelling.variable(variable), spelling)} =`;
  const value = initial[0] ?? 0;
  if (enumeration) return [`${start} ${spelling.constant({ kind: 'constant', type, value, enumeration })};`];
  if (length === undefined) return [withRemark(`${start} ${literal({ type, value })};`, { type, value })];
  const values = (initial.some((item) => !Object.is(item, 0)) ? initial : [0]).map((item) =>
    literal({ type, value: item }),
  );
  if (values.length <= VALUES_PER_LINE) return [`${start} {${values.join(', ')}};`];
  const rows = Array.from({ length: Math.ceil(values.length / VALUES_PER_LINE) }, (_, row) =>
    values.slice(row * VALUES_PER_LINE, (row + 1) * VALUES_PER_LINE).join(', '),
  );
  return [`${start} {`, ...indent(rows.map((row) => `${row},`)), '};'];
}

const keyOf = ({ name, type, value }: Constant): string => `${name} ${type} ${value}`;

/** `spellPort` spells the variables that the target's own code reaches: its inputs and outputs. */
export function makeListing(
  control: Source['control'],
  names: Names,
  spellPort: (port: Variable) => string,
  substitutes: Readonly<Record<string, Substitute>> = {},
): Listing {
  const everything = control.tasks.flatMap(statementsOf);
  const variables = [...variablesIn(everything, 'chip')];
  const constants = new Map<string, Constant>();
  const types = new Set<Type>(variables.map(({ type }) => type));
  visitExpressions(
    everything,
    (node) => {
      types.add(node.type);
      if (node.kind === 'constant' && node.name && node.type !== 'bool') constants.set(keyOf(node), node);
    },
    'chip',
  );

  const isPort = ({ role }: Variable): boolean => role === 'input' || role === 'output';
  const spelt = new Map<Variable | string, string>();
  const wishes = [
    ...variables.filter((v) => !isPort(v)).map((v) => ({ key: v, name: v.name, isFileScope: !isLocal(v) })),
    ...[...constants].map(([key, { name = '' }]) => ({ key, name, isFileScope: true })),
  ];
  // The user's own names have first pick, ahead of those made up of several.
  for (const { key, name, isFileScope } of wishes.sort(
    (a, b) => Number(/\W/.test(a.name)) - Number(/\W/.test(b.name)),
  )) {
    spelt.set(key, names.claim(name, isFileScope));
  }
  for (const port of variables.filter(isPort)) spelt.set(port, spellPort(port));

  const enumerations = new Map<Enumeration, { readonly type: string; readonly members: readonly string[] }>();
  for (const { enumeration } of variables) {
    if (!enumeration || enumerations.has(enumeration)) continue;
    const members = enumeration.members.map((member) => names.claim(member, true));
    enumerations.set(enumeration, { type: names.claim(enumeration.name, true), members });
  }

  const assigned = variablesAssigned(everything, 'chip');
  const spelling: Spelling = {
    variable: (variable) => spelt.get(variable) as string,
    constant: (constant) => {
      if (constant.enumeration) return enumerations.get(constant.enumeration)?.members[constant.value];
      return constant.name ? spelt.get(keyOf(constant)) : undefined;
    },
    enumeration: (enumeration) => enumerations.get(enumeration)?.type as string,
    isAssigned: (variable) => assigned.has(variable),
    onPrinted: control.onPrinted,
  };
  const withRoles = (...roles: Role[]): Variable[] => variables.filter(({ role }) => roles.includes(role));
  const define = (qualifier: string, list: readonly Variable[]): string[] =>
    list.flatMap((variable) => definition(qualifier, variable, spelling));
  const typedefs = [...types]
    .filter(isIq)
    .map((type) => `typedef int32_t ${typeName(type)}; ${comment(`counts of 2^-${fractionBits(type)}`)}`);
  const constantLines = [...constants].map(([key, constant]) =>
    withRemark(`static const ${typeName(constant.type)} ${spelt.get(key)} = ${literal(constant)};`, constant),
  );
  return {
    spelling,
    variables: withRoles,
    define,
    statements: (body) => printStatements(body, spelling),
    preamble: paragraphs(
      types.has('float') ? NO_FUSING : [],
      typedefs,
      ...[...enumerations.values()].map(({ type, members }) => [
        'typedef enum {',
        ...indent(members.map((member) => `${member},`)),
        `} ${type};`,
      ]),
      section('Global variables.', define('volatile', withRoles('global'))),
      section('Tunable while the program runs.', define('volatile', withRoles('tunable'))),
      section('Parameters and coefficients.', [...constantLines, ...define('static const', withRoles('table'))]),
      section('Kept from sample to sample.', define('static', withRoles('state'))),
      section('Passed from one rate to another.', define('static volatile', withRoles('shared'))),
      ...kernelsUsed(everything, 'chip').map((kernel) => printKernel(kernel, substitutes[kernel.name])),
    ),
  };
}
