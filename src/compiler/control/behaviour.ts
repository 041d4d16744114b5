import type { Datum } from '../../elements/behaviour-schema.ts';
import { parseStatements } from '../../language/c/parse.ts';
import { convert } from '../arithmetic/convert.ts';
import { quantiseTable } from '../arithmetic/quantise.ts';
import { constantValue, type Value } from '../arithmetic/value.ts';
import { firstUse, sinkDeclarations } from '../ir/declarations.ts';
import type { Statement, Variable } from '../ir/nodes.ts';
import { type Context, nested } from '../subset/context.ts';
import { lowerConstant } from '../subset/expressions.ts';
import { lowerStatements } from '../subset/statements.ts';
import { type BlockSetting, blockScopes, evaluateDatum, formula, inField, remembering, typeOf } from './block-scope.ts';
import { isNeedForRate } from './interval.ts';
import { lowerUserCode } from './user-code.ts';

/** One instance's behaviour as IR, not yet connected. */
export interface Block {
  /** Temporaries, which whoever connects the block declares. A constant input is built in and has none. */
  readonly inputs: ReadonlyMap<string, Variable>;
  readonly outputs: ReadonlyMap<string, Variable>;
  readonly step: readonly Statement[];
  readonly update: readonly Statement[];
}

const statements = remembering(parseStatements);

/** A check judges the starting value of a tunable parameter without building it in, and may ask if an input is given. */
function runChecks(block: BlockSetting): void {
  const { behaviour, instance, arithmetic } = block;
  const { frozen } = blockScopes({ ...block, onFrozen: () => {} });
  for (const { name } of instance.schema.ports.filter(({ kind }) => kind === 'input')) {
    const variable: Variable = { name, type: arithmetic.real, role: 'temporary' };
    const isGiven = instance.inputs.has(name);
    frozen.scope.names.set(name, isGiven ? { kind: 'variable', variable, writable: false } : { kind: 'absent' });
  }
  behaviour.checks.forEach(({ require, severity, message, hint }, index) => {
    const holds = inField(`checks.${index}.require`, () => {
      try {
        return constantValue(lowerConstant(formula(require), frozen));
      } catch (thrown) {
        if (isNeedForRate(thrown)) return true;
        throw thrown;
      }
    });
    if (!holds) arithmetic.diagnostics.push({ severity, code: 'block-rule', span: instance.span, message, hint });
  });
}

function stateVariable(name: string, datum: Datum, typeName: string | undefined, frozen: Context): Variable {
  const type = typeOf(typeName, frozen.arithmetic);
  const values = evaluateDatum(name, datum, frozen);
  const length = datum.length === undefined ? undefined : values.length;
  return { name, type, role: 'state', length, initial: quantiseTable(values, type, frozen.arithmetic) };
}

/** Throws a `FieldError` or a `UserCodeError`. `constantInput` gives the value of an input that never changes. */
export function lowerBehaviour(block: BlockSetting, constantInput: (port: string) => Value | undefined): Block {
  const { instance, behaviour, arithmetic } = block;
  const { frozen, live, prelude } = blockScopes(block);
  runChecks(block);

  const ports = nested(live);
  const { names } = ports.scope;
  const outputPorts = instance.schema.ports.filter(({ kind }) => kind === 'output').map(({ name }) => name);
  const labelOf = (name: string): string =>
    outputPorts.length === 1 && outputPorts[0] === name ? instance.name : `${instance.name}.${name}`;

  const state = new Map<string, Variable>();
  for (const [name, datum] of Object.entries(behaviour.state)) {
    const typeName = datum.type ?? behaviour.types[name];
    const variable = inField(`state.${name}`, () => stateVariable(labelOf(name), datum, typeName, frozen));
    state.set(name, variable);
    names.set(name, { kind: 'variable', variable, writable: true });
  }

  const [inputs, outputs] = [new Map<string, Variable>(), new Map<string, Variable>()];
  for (const { name, kind } of instance.schema.ports) {
    const type = inField(`types.${name}`, () => typeOf(behaviour.types[name], arithmetic));
    const isOutput = kind === 'output';
    const fixedValue = isOutput ? undefined : constantInput(name);
    if (fixedValue) {
      names.set(name, { kind: 'value', value: convert(fixedValue, type, arithmetic) });
    } else if (isOutput || instance.inputs.has(name)) {
      const variable = state.get(name) ?? { name: labelOf(name), type, role: isOutput ? 'state' : 'temporary' };
      (isOutput ? outputs : inputs).set(name, variable);
      names.set(name, { kind: 'variable', variable, writable: isOutput });
    } else {
      names.set(name, { kind: 'absent' });
    }
  }

  const step = nested(ports);
  if (instance.code) lowerUserCode(instance.code, block, step);
  else inField('step', () => lowerStatements(statements(behaviour.step), step));
  // Other blocks may already have read the outputs when the update runs.
  for (const [name, variable] of outputs) names.set(name, { kind: 'variable', variable, writable: false });
  const update = nested(step);
  inField('update', () => lowerStatements(statements(behaviour.update), update));

  // An output keeps its value between samples, which takes memory only if some path leaves it unset.
  const fresh = [...outputs.values()].filter((variable) => firstUse(step.out, variable) === 'set');
  for (const variable of fresh) variable.role = 'local';
  const declarations = fresh.map((variable): Statement => ({ kind: 'declare', variable }));
  return {
    inputs,
    outputs,
    step: sinkDeclarations([...prelude, ...declarations, ...step.out]),
    update: sinkDeclarations(update.out),
  };
}
