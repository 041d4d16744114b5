import { compile } from 'watr';
import type { PlantFunction, SmoothOperation, Terms } from '../../compiler/plant/plant.ts';

const INSTRUCTIONS: Partial<Record<SmoothOperation, string>> = { '*': 'f64.mul', '/': 'f64.div', sqrt: 'f64.sqrt' };

/**
 * The plant's nonlinear terms in double precision. Function n is exported as "n"; it takes the address of its
 * arguments and the address for its results. Other operations are imported from the core.
 */
export function plantModuleBytes(functions: readonly PlantFunction[]): Uint8Array {
  const imported = new Map(
    functions
      .flatMap(({ steps }) => steps)
      .filter(({ operation }) => operation !== 'select' && !INSTRUCTIONS[operation])
      .map(({ operation, operands }) => [operation, operands.length]),
  );
  const imports = [...imported].map(
    ([name, arity]) => `(import "core" "${name}" (func $${name} (param${' f64'.repeat(arity)}) (result f64)))`,
  );
  return compile(
    `(module (import "env" "memory" (memory 1)) ${imports.join(' ')} ${functions.map(printFunction).join(' ')})`,
  );
}

function printFunction({ arguments: args, steps, results }: PlantFunction, index: number): string {
  const values = [
    ...args.map((_, k) => `(f64.load offset=${8 * k} (local.get $arguments))`),
    ...steps.map(({ operation, operands }) => printStep(operation, operands.map(printSum))),
  ];
  return [
    `(func (export "${index}") (param $arguments i32) (param $results i32)`,
    ...values.map((_, k) => `(local $${k + 1} f64)`),
    ...values.map((value, k) => `(local.set $${k + 1} ${value})`),
    ...results.map((result, k) => `(f64.store offset=${8 * k} (local.get $results) ${printSum(result)})`),
    ')',
  ].join('\n');
}

function printStep(operation: SmoothOperation, operands: readonly string[]): string {
  const [flag, ifTrue, ifFalse] = operands;
  if (operation === 'select') return `(select ${ifTrue} ${ifFalse} (f64.gt ${flag} (f64.const 0.5)))`;
  return `(${INSTRUCTIONS[operation] ?? `call $${operation}`} ${operands.join(' ')})`;
}

function printSum(terms: Terms): string {
  const products = terms.map(([value, factor]) => {
    if (value === 0) return `(f64.const ${factor})`;
    return factor === 1 ? `(local.get $${value})` : `(f64.mul (local.get $${value}) (f64.const ${factor}))`;
  });
  return products.length === 0 ? '(f64.const 0)' : products.reduce((sum, product) => `(f64.add ${sum} ${product})`);
}
