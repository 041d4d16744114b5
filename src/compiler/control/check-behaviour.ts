import type { Behaviour } from '../../elements/behaviour-schema.ts';
import type { ElementSchema, Parameter } from '../../elements/schema.ts';
import type { Arithmetic } from '../arithmetic/value.ts';
import type { Instance, ParameterValue } from '../design.ts';
import type { Type } from '../ir/types.ts';
import { variablesAssigned } from '../ir/walk.ts';
import { lookUp } from '../subset/context.ts';
import { lowerBehaviour } from './behaviour.ts';
import { type BlockSetting, blockScopes, FieldError } from './block-scope.ts';

/** Finds the faults in a behaviour that no choice of parameters would cure, for the registry build. */

export interface BehaviourProblem {
  /** Below `behaviour`, such as `state.sum`. */
  readonly field: string;
  readonly message: string;
}

const span = { start: 0, end: 0 };

function sampleValue({ type, options, default: usual, min = 2, max = Infinity }: Parameter): ParameterValue {
  if (type === 'list') return [1, 2, 3, 4, 5, 6, 7, 8];
  if (usual !== undefined) return usual;
  if (type === 'boolean') return true;
  return type === 'enum' || type === 'text' ? (options?.[0] ?? '') : Math.min(Math.max(min, 2), max);
}

function trial(schema: ElementSchema, behaviour: Behaviour, real: Type): BlockSetting {
  const instance: Instance = {
    name: schema.id,
    schema,
    span,
    pins: new Map(),
    inputs: new Map(schema.ports.map(({ name }) => [name, { kind: 'time', span }])),
    params: new Map(schema.params.map((parameter) => [parameter.name, { value: sampleValue(parameter) }])),
  };
  const arithmetic: Arithmetic = { real, dialect: 'c', owner: schema.id, span, diagnostics: [] };
  const tunable = (): never => {
    throw new Error('A trial has no global parameters.');
  };
  return {
    instance,
    behaviour,
    arithmetic,
    rateHz: 1e4,
    dmcVersion: 4.2,
    exhaustive: true,
    tunable,
    onFrozen: tunable,
  };
}

function namingProblems({ ports, params }: ElementSchema, { types, constants, state }: Behaviour): BehaviourProblem[] {
  const kindOf = (name: string): string | undefined =>
    ports.find((port) => port.name === name)?.kind ?? (params.some((p) => p.name === name) ? 'parameter' : undefined);
  const isTaken = (name: string): boolean =>
    Object.hasOwn(constants, name) || (kindOf(name) === 'output' ? state[name]?.length : kindOf(name)) !== undefined;
  const problems = (group: string, names: string[], message: string): BehaviourProblem[] =>
    names.map((name) => ({ field: `${group}.${name}`, message }));
  const taken = 'has the name of a port, parameter or constant';
  return [
    ...problems(
      'types',
      Object.keys(types).filter((name) => !ports.some((port) => port.name === name)),
      'is not a port',
    ),
    ...problems('constants', Object.keys(constants).filter(kindOf), taken),
    ...problems('state', Object.keys(state).filter(isTaken), taken),
    ...(ports.some(({ kind }) => kind === 'pin') ? [{ field: 'step', message: 'cannot serve electrical pins' }] : []),
  ];
}

function trialProblems(block: BlockSetting): BehaviourProblem[] {
  try {
    const { frozen } = blockScopes(block);
    for (const name of Object.keys(block.behaviour.constants)) lookUp(frozen, name);
    const { outputs, step } = lowerBehaviour(block, () => undefined);
    const assigned = variablesAssigned(step);
    const unset = [...outputs].filter(([, variable]) => variable.role !== 'local' && !assigned.has(variable));
    return unset.map(([name]) => ({ field: 'step', message: `never sets the output \`${name}\`` }));
  } catch (thrown) {
    if (!(thrown instanceof FieldError)) throw thrown;
    const { field, span: place, message, hint } = thrown;
    const source = field === 'step' || field === 'update' ? block.behaviour[field] : '';
    const line = source ? `line ${source.slice(0, place?.start).split('\n').length}: ` : '';
    return [{ field, message: `${line}${message} ${hint}` }];
  }
}

export function checkBehaviour(schema: ElementSchema, behaviour: Behaviour): BehaviourProblem[] {
  const stages = [
    () => namingProblems(schema, behaviour),
    ...(['float', 'iq24'] as const).map((real) => () => trialProblems(trial(schema, behaviour, real))),
  ];
  for (const stage of stages) {
    const problems = stage();
    if (problems.length > 0) return problems;
  }
  return [];
}
