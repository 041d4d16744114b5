import type { z } from 'zod';
import { formatEngineering } from '../language/number.ts';
import type { elementSchema, Parameter, Port } from './schema.ts';

/** A schema in words, for the reference pages and the editor's help. Code is set off in backticks. */

export type ElementDefinition = z.infer<typeof elementSchema>;

const EXACT_DIGITS = 12;

export function splitCode(text: string): { text: string; isCode: boolean }[] {
  return text.split(/`([^`]*)`/).map((part, index) => ({ text: part, isCode: index % 2 === 1 }));
}

export function unitSymbol(unit = ''): string {
  return unit.replace('Ohm', 'Ω');
}

/** The ports that positional arguments fill first, in order. */
export function connectablePorts({ ports }: ElementDefinition): Port[] {
  return ports.filter((port) => port.kind !== 'output' && !port.last);
}

export function isRequired(field: Port | Parameter): boolean {
  return field.default === undefined && !field.optional;
}

/** Such as `inductor(p, n, l: …, i0: 0)`. */
export function signature(element: ElementDefinition): string {
  const ports = connectablePorts(element).map((port) => port.name);
  const params = element.params.map((param) => `${param.name}: ${defaultLiteral(param) ?? '…'}`);
  const lastPorts = element.ports.filter((port) => port.last).map((port) => `${port.name}: …`);
  return `${element.id}(${[...ports, ...params, ...lastPorts].join(', ')})`;
}

export function describeDefault(param: Parameter): string {
  const literal = defaultLiteral(param);
  if (literal !== undefined) return `\`${literal}\``;
  return param.optional ? 'optional' : 'required';
}

export function describeValues({ type, options, min, max, above, below }: Parameter): string {
  if (options) return options.map((option) => `\`${option}\``).join(', ');
  if (type === 'boolean') return '`true`, `false`';
  const bounds = Object.entries({ '≥': min, '>': above, '≤': max, '<': below }).flatMap(([relation, bound]) =>
    bound === undefined ? [] : `${relation}\u00a0${numberLiteral(bound)}`,
  );
  return [...(type === 'number' ? [] : [type]), ...bounds].join(', ') || 'any';
}

export function describeOpenPort(port: Port): string {
  if (port.default !== undefined) return `Reads ${numberLiteral(port.default)} if left open.`;
  return port.optional ? 'May be left open.' : '';
}

function defaultLiteral({ type, default: value }: Parameter): string | undefined {
  if (typeof value === 'number') return numberLiteral(value);
  if (Array.isArray(value)) return `[${value.map(numberLiteral).join(', ')}]`;
  return type === 'text' && value !== undefined ? `"${value}"` : value?.toString();
}

/** A duty of 0.5 reads better than 500m, and a count of 65535 better than 65.535k. */
function numberLiteral(value: number): string {
  const isPlain = Math.abs(value) >= 0.01 && value % 1000 !== 0;
  return isPlain ? String(value) : formatEngineering(value, '', EXACT_DIGITS);
}
