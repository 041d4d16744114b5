import { compile } from 'watr';
import type { PlantFunction, SmoothOperation, Terms } from '../../compiler/plant/plant.ts';

const INSTRUCTIONS: Partial<Record<SmoothOperation, string>> = { '*': 'f64.mul', '/': 'f64.div', sqrt: 'f64.sqrt' };
/** The core's `sinCos` writes its two results to memory. They go to the first bytes, which nothing else uses. */
const SIN_COS_ADDRESSES: Partial<Record<SmoothOperation, number>> = { sin: 0, cos: 8 };

/**
 * The plant's nonlinear terms in double precision. Function n is exported as "n"; it takes the address of its
 * arguments and the address for its results. Other operations are imported from the core.
 */
export function plantModuleBytes(functions: readonly PlantFunction[]): Uint8Array {
  const imports = new Set(functions.flatMap(({ steps }) => steps.map(printImport)));
  const parts = ['(import "env" "memory" (memory 1))', ...imports, ...functions.map(printFunction)];
  return compile(`(module ${parts.join('\n')})`);
}

function printImport({ operation, operands }: PlantFunction['steps'][number]): string {
  if (operation in SIN_COS_ADDRESSES) return '(import "core" "sinCos" (func $sinCos (param f64 i32)))';
  if (operation === 'select' || operation in INSTRUCTIONS) return '';
  return `(import "core" "${operation}" (func $${operation} (param${' f64'.repeat(operands.length)}) (result f64)))`;
}

function printFunction({ arguments: args, steps, results }: PlantFunction, index: number): string {
  const body = args.map((_, k) => `(local.set $${k + 1} (f64.load offset=${8 * k} (local.get $arguments)))`);
  let lastAngle: string | undefined;
  steps.forEach(({ operation, operands }, k) => {
    const sums = operands.map(printSum);
    if (operation in SIN_COS_ADDRESSES && sums[0] !== lastAngle) {
      [lastAngle] = sums;
      body.push(`(call $sinCos ${lastAngle} (i32.const 0))`);
    }
    body.push(`(local.set $${args.length + k + 1} ${printStep(operation, sums)})`);
  });
  return [
    `(func (export "${index}") (param $arguments i32) (param $results i32)`,
    ...[...args, ...steps].map((_, k) => `(local $${k + 1} f64)`),
    ...body,
    ...results.map((result, k) => `(f64.store offset=${8 * k} (local.get $results) ${printSum(result)})`),
    ')',
  ].join('\n');
}

function printStep(operation: SmoothOperation, operands: readonly string[]): string {
  const [flag, ifTrue, ifFalse] = operands;
  if (operation === 'select') return `(select ${ifTrue} ${ifFalse} (f64.gt ${flag} (f64.const 0.5)))`;
  if (operation in SIN_COS_ADDRESSES) return `(f64.load (i32.const ${SIN_COS_ADDRESSES[operation]}))`;
  return `(${INSTRUCTIONS[operation] ?? `call $${operation}`} ${operands.join(' ')})`;
}

function printSum(terms: Terms): string {
  const products = terms.map(([value, factor]) => {
    if (value === 0) return `(f64.const ${factor})`;
    return factor === 1 ? `(local.get $${value})` : `(f64.mul (local.get $${value}) (f64.const ${factor}))`;
  });
  return products.length === 0 ? '(f64.const 0)' : products.reduce((sum, product) => `(f64.add ${sum} ${product})`);
}
