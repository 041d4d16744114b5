import type { ElementDefinition } from '../elements/describe.ts';

export interface Section {
  readonly slug: 'element-ports' | 'element-parameters' | 'element-targets';
  readonly text: string;
}

/** The sections that follow an element page's own text. */
export function elementSections(element: ElementDefinition): Section[] {
  return [
    ...(element.ports.length > 0 ? [{ slug: 'element-ports', text: 'Ports' } as const] : []),
    ...(element.params.length > 0 ? [{ slug: 'element-parameters', text: 'Parameters' } as const] : []),
    { slug: 'element-targets', text: 'Targets' },
  ];
}
