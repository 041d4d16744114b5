import type { Example } from '../../playground/examples.ts';
import { compile } from '../compiler/index.ts';

const TITLES = ['Converters', 'Digital control', 'Machines and drives'] as const;

function titleOf({ source, files }: Example): (typeof TITLES)[number] {
  const design = compile(source, { files }).circuit?.design;
  const ports = [...(design?.instances.values() ?? [])].flatMap(({ schema }) => schema.ports);
  if (ports.some((port) => port.kind === 'pin' && port.shaft)) return 'Machines and drives';
  return design?.target.id === 'none' ? 'Converters' : 'Digital control';
}

/** The gallery's sections, which follow from what each circuit holds. */
export function gallerySections(examples: readonly Example[]): { title: string; examples: Example[] }[] {
  const titles = examples.map(titleOf);
  return TITLES.map((title) => ({ title, examples: examples.filter((_, index) => titles[index] === title) }));
}
