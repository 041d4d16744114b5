import { expect, test } from 'vitest';
import { csvRows } from '../src/csv.ts';

test('a time sheds its rounding noise, and a probe keeps every digit', () => {
  expect(csvRows(Float64Array.of(8 * 1e-3, 0.1 + 0.2, 9 * 1e-3, 9 * 1e-3), 2)).toBe(
    '0.008,0.30000000000000004\n0.009,0.009000000000000001\n',
  );
});

test('times that differ in their last bit stay distinct', () => {
  const times = [0, 1, 2, 3].map((k) => 1 + k * Number.EPSILON);
  expect(csvRows(Float64Array.from(times), 1).trim().split('\n').map(Number)).toEqual(times);
});
