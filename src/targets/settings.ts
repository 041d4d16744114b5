import type { Instance } from '../compiler/design.ts';
import type { Span } from '../language/diagnostic.ts';

/** A peripheral model's parameters. The schema has checked them and filled in the defaults. */

export const numberOf = (instance: Instance, name: string): number => instance.params.get(name)?.value as number;
export const wordOf = (instance: Instance, name: string): string => instance.params.get(name)?.value as string;
export const spanOf = (instance: Instance, name: string): Span => instance.params.get(name)?.span ?? instance.span;
export const flagOf = (instance: Instance, name: string): boolean => instance.params.get(name)?.value === true;
export const optionalNumberOf = (instance: Instance, name: string): number | undefined =>
  instance.params.get(name)?.value as number | undefined;
