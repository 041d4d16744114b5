import type { PlantFunction, SmoothOperation, Terms } from '../../compiler/plant/plant.ts';
import {
  type Bytes,
  EXTERNAL_FUNCTION,
  F64,
  FUNCTION_TYPE,
  flatten,
  HEADER,
  I32,
  MEMORY_IMPORT,
  OP,
  push,
  pushDouble,
  SECTION,
  section,
  sized,
  text,
  unsigned,
  vector,
} from './binary.ts';

const INSTRUCTIONS: Partial<Record<SmoothOperation, Bytes>> = { '*': OP.f64Mul, '/': OP.f64Div, sqrt: OP.f64Sqrt };
/** The core's `sinCos` writes its two results to memory. They go to the first bytes, which nothing else uses. */
const SIN_COS_ADDRESSES: Partial<Record<SmoothOperation, number>> = { sin: 0, cos: 8 };

/** Ours; the core's functions of one and of two arguments, at those indices; and `sinCos`. */
const SIGNATURES = [
  [[I32, I32], []],
  [[F64], [F64]],
  [[F64, F64], [F64]],
  [[F64, I32], []],
] as const;
const SIN_COS_SIGNATURE = 3;
const [ARGUMENTS, RESULTS] = [0, 1];

/**
 * The plant's nonlinear terms in double precision. Function n is exported as "n"; it takes the address of its
 * arguments and the address for its results. Operations with no instruction are imported from the core.
 */
export function plantModuleBytes(functions: readonly PlantFunction[]): Uint8Array {
  const signatures = new Map([['sinCos', SIN_COS_SIGNATURE]]);
  for (const { operation, operands } of functions.flatMap(({ steps }) => steps)) {
    const isInLine = operation === 'select' || operation in INSTRUCTIONS || operation in SIN_COS_ADDRESSES;
    if (!isInLine) signatures.set(operation, operands.length);
  }
  const imported = [...signatures.keys()];
  const imports = [...signatures].map(([name, signature]) => [text('core'), text(name), EXTERNAL_FUNCTION, signature]);
  return Uint8Array.from(
    flatten([
      HEADER,
      section(
        SECTION.type,
        SIGNATURES.map(([inputs, outputs]) => [FUNCTION_TYPE, vector(inputs), vector(outputs)]),
      ),
      section(SECTION.import, [MEMORY_IMPORT, ...imports]),
      section(
        SECTION.function,
        functions.map(() => 0),
      ),
      section(
        SECTION.export,
        functions.map((_, k) => [text(String(k)), EXTERNAL_FUNCTION, unsigned(imported.length + k)]),
      ),
      section(
        SECTION.code,
        functions.map((source) => writeFunction(source, imported)),
      ),
    ]),
  );
}

/** Value 0 is the constant 1, which needs no local; the two parameters come first. */
const localOf = (value: number): Bytes => unsigned(value + 1);

function writeFunction({ arguments: args, steps, results }: PlantFunction, imported: readonly string[]): Bytes {
  const call = (name: string): Bytes => [OP.call, imported.indexOf(name)];
  let lastAngle = '';
  const computed = steps.map(({ operation, operands }): Bytes => {
    const sums = operands.map(writeSum);
    const address = SIN_COS_ADDRESSES[operation];
    if (address !== undefined) {
      const isKnown = lastAngle === String(operands);
      lastAngle = String(operands);
      return [isKnown ? [] : [sums, push('i32', 0), call('sinCos')], push('i32', address), OP.f64Load, 0];
    }
    if (operation === 'select') return [sums.slice(1), sums.slice(0, 1), pushDouble(0.5), OP.f64Gt, OP.select];
    return [sums, INSTRUCTIONS[operation] ?? call(operation)];
  });
  const values = [...args.map((_, k): Bytes => [OP.localGet, ARGUMENTS, OP.f64Load, unsigned(8 * k)]), ...computed];
  return sized([
    vector([[unsigned(values.length), F64]]),
    values.map((value, k) => [value, OP.localSet, localOf(k + 1)]),
    results.map((result, k) => [OP.localGet, RESULTS, writeSum(result), OP.f64Store, unsigned(8 * k)]),
    OP.end,
  ]);
}

function writeSum(terms: Terms): Bytes {
  if (terms.length === 0) return pushDouble(0);
  return terms.map(([value, factor], index) => [
    value === 0
      ? pushDouble(factor)
      : [OP.localGet, localOf(value), factor === 1 ? [] : [pushDouble(factor), OP.f64Mul]],
    index === 0 ? [] : OP.f64Add,
  ]);
}
