import { GAUGE_FIELDS } from '../../compiler/boundary.ts';
import { type Bytes, OP, push, pushDouble, sized, unsigned, vector } from './binary.ts';

/** The simulation works each risky operation out a second time in double precision, where it cannot wrap. */

const F64 = {
  lt: 0x63,
  ge: 0x66,
  ceil: 0x9b,
  floor: 0x9c,
  abs: 0x99,
  sub: 0xa1,
  min: 0xa4,
  max: 0xa5,
  ofFloat: 0xbb,
} as const;
const [F64_OF_I32, F64_OF_I64, F64_EQ, I32_OR, I64_SHL] = [0xb7, 0xb9, 0x61, 0x72, 0x86];
const LIMIT = 2 ** 31;

export const toDouble = (integer: Bytes): Bytes => [integer, F64_OF_I32];
const twoTo = (bits: Bytes): Bytes => [push('i64', 1), bits, OP.i64ExtendI32U, I64_SHL, F64_OF_I64];

/** A kernel that saturates gives one of the two extremes, which therefore count as lying just beyond. */
export function beyondIfSaturated(result: Bytes): Bytes {
  const isExtreme = [[LIMIT - 1, -LIMIT].map((extreme) => [result, push('i32', extreme), OP.i32Eq]), I32_OR];
  return [toDouble(result), pushDouble(1 + 2 / LIMIT), pushDouble(1), isExtreme, OP.select, OP.f64Mul];
}

type Exact = (a: Bytes, b: Bytes, n: Bytes) => Bytes;

const plain =
  (operation: number): Exact =>
  (a, b) => [toDouble(a), toDouble(b), operation];
const product: Exact = (a, b, n) => [toDouble(a), toDouble(b), OP.f64Mul, twoTo(n), OP.f64Div];
const inWholes = (a: Bytes, n: Bytes, rounding: Bytes): Bytes => [
  toDouble(a),
  twoTo(n),
  OP.f64Div,
  rounding,
  twoTo(n),
  OP.f64Mul,
];
const HALF_UP = [pushDouble(0.5), OP.f64Add, F64.floor];

/** The true result in counts, given code that pushes each argument. */
export const EXACT_RESULTS: ReadonlyMap<string, Exact> = new Map<string, Exact>([
  ['wrap_add', plain(OP.f64Add)],
  ['wrap_sub', plain(F64.sub)],
  ['wrap_mul', plain(OP.f64Mul)],
  ['wrap_shl', (a, b) => [toDouble(a), twoTo(b), OP.f64Mul]],
  ['iq_mul', product],
  ['iq_scaled', (a, b, n) => [product(a, b, n), HALF_UP]],
  ['iq_div', (a, b, n) => [toDouble(a), twoTo(n), OP.f64Mul, toDouble(b), OP.f64Div]],
  ['iq_ceil', (a, n) => inWholes(a, n, F64.ceil)],
  ['iq_round', (a, n) => inWholes(a, n, HALF_UP)],
  ['i32_abs', (a) => [toDouble(a), F64.abs]],
  ['f32_to_i32', (a) => [a, F64.ofFloat]],
]);

/** The body of `(counts: f64, record: i32)`, which updates a gauge. What is no number counts as infinite. */
export function gaugeFunction(clockIndex: number): Bytes {
  const [counts, record] = [
    [OP.localGet, 0],
    [OP.localGet, 1],
  ];
  const keep = (offset: number, value: Bytes, choice: number): Bytes => [
    record,
    record,
    OP.f64Load,
    offset,
    value,
    choice,
    OP.f64Store,
    offset,
  ];
  const isOutside = [counts, pushDouble(-LIMIT), F64.lt, counts, pushDouble(LIMIT), F64.ge, I32_OR];
  return sized([
    vector([]),
    [counts, pushDouble(Infinity), counts, counts, F64_EQ, OP.select, OP.localSet, 0],
    keep(GAUGE_FIELDS.least, counts, F64.min),
    keep(GAUGE_FIELDS.greatest, counts, F64.max),
    [isOutside, OP.if, keep(GAUGE_FIELDS.overflowSeconds, [OP.call, unsigned(clockIndex)], F64.min), OP.end],
    OP.end,
  ]);
}
