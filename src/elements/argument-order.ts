import type { ElementSchema, Parameter, Port } from './schema.ts';

/** What a call may be given, in the order that arguments without keys fill. */
export function argumentsOf({ ports, params }: Pick<ElementSchema, 'ports' | 'params'>): (Port | Parameter)[] {
  const taken = ports.filter(({ kind }) => kind !== 'output');
  return [...taken.filter(({ last }) => !last), ...params, ...taken.filter(({ last }) => last)];
}
