import { elaborate } from '../../src/compiler/elaborate/index.ts';
import { elementSchema } from '../../src/elements/schema.ts';

/** A small registry of its own, so that these tests pin the language and not the library of elements. */

const ports = (kind, names, extra = {}) => names.split(' ').map((name) => ({ name, kind, description: '-', ...extra }));
const param = (name, extra = {}) => ({ name, description: `The ${name}.`, ...extra });
const twoPins = [
  ...ports('pin', 'p n'),
  ...ports('output', 'i', { unit: 'A' }),
  ...ports('output', 'v', { unit: 'V' }),
];
const inOut = [...ports('input', 'in'), ...ports('output', 'out')];
const fs = param('fs', { unit: 'Hz', above: 0, optional: true });
const method = param('method', { type: 'enum', options: ['trapezoidal', 'forward_euler'], default: 'trapezoidal' });

const schemas = [
  { id: 'resistor', ports: twoPins, params: [param('r', { unit: 'Ohm', min: 0 })] },
  { id: 'inductor', ports: twoPins, params: [param('l', { unit: 'H', above: 0 }), param('i0', { default: 0 })] },
  { id: 'vdc', ports: twoPins, params: [param('v', { unit: 'V' })] },
  { id: 'zoh', ports: inOut, params: [fs] },
  { id: 'integrator', ports: inOut, params: [method, fs] },
  {
    id: 'limiter',
    ports: inOut,
    params: [param('low', { default: 0 }), param('high', { optional: true })],
    rules: [{ require: 'low < high', message: '`low` must be below `high`.', hint: 'Swap them.' }],
  },
  {
    id: 'table',
    ports: [
      ...ports('input', 'in', { default: 7 }),
      ...ports('input', 'reset', { optional: true }),
      ...ports('output', 'out'),
    ],
    params: [
      param('values', { type: 'list', min: 0, default: [1] }),
      param('count', { type: 'integer', default: 1 }),
      param('wrap', { type: 'boolean', default: false }),
      method,
    ],
    rules: [{ require: 'method == trapezoidal || length(values) > 1', message: 'Too few values.', hint: 'Add one.' }],
  },
  { id: 'pwm', targets: ['f28335', 'f28035'], ports: [...ports('input', 'in'), ...ports('output', 'a b')] },
  {
    id: 'battery',
    ports: twoPins,
    params: [param('v'), param('r', { default: 0.1 })],
    circuit: 'E = vdc(cell, n, v: v)\nR = resistor(p, cell, r: r)\ni = R.i\nv = v(p, n)',
  },
  {
    id: 'slow_sum',
    ports: inOut,
    params: [param('k'), method, fs],
    circuit: 'param twice = 2 * k\nout = integrator(twice * in, method: method, fs: fs)',
  },
];

export const registry = new Map(
  schemas.map((fields) => [fields.id, elementSchema.parse({ symbol: { label: '-' }, ...fields })]),
);

export const run = (source, options = {}) => elaborate(source, { registry, ...options });

export function designOf(source, options = {}) {
  const { design, diagnostics } = run(source, options);
  if (!design) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  return design;
}

/** Each diagnostic as `code at "text": message hint`. */
export function complaints(source, options = {}) {
  return run(source, options).diagnostics.map(({ code, span, message, hint }) => {
    const text = span.file === undefined ? source : options.files[span.file];
    return `${code} at "${text.slice(span.start, span.end)}": ${message} ${hint}`;
  });
}

/** A signal with every bracket shown. A param is `#name`, or `##name` if global, and an element's output `name:port`. */
export function show(signal) {
  const forms = {
    constant: () => String(signal.value),
    param: () => `${signal.global ? '##' : '#'}${signal.name}`,
    named: () => signal.name,
    output: () => `${signal.instance}:${signal.port}`,
    voltage: () => `v(${signal.positive}, ${signal.negative})`,
    time: () => 'time',
    unary: () => `${signal.operator}${show(signal.operand)}`,
    binary: () => `(${show(signal.left)} ${signal.operator} ${show(signal.right)})`,
    conditional: () => `(${show(signal.test)} ? ${show(signal.ifTrue)} : ${show(signal.ifFalse)})`,
    call: () => `${signal.name}(${signal.args.map(show).join(', ')})`,
  };
  return forms[signal.kind]();
}

export const settingsOf = (instance) =>
  Object.fromEntries([...instance.params].map(([key, { value }]) => [key, value]));
