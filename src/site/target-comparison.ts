import type { ElementSchema, Registry } from '../elements/schema.ts';
import { TARGET_IDS, type TargetId } from '../elements/target-ids.ts';

/** One column for each family. A chip's id is its family's with the last digit changed. */
export const FAMILIES: readonly (readonly [label: string, ids: TargetId[]])[] = [
  ...new Set(TARGET_IDS.map(familyOf)),
].map((label) => [label, TARGET_IDS.filter((id) => familyOf(id) === label)]);

function familyOf(id: TargetId): string {
  return id.replace(/^(f\d{4})\d$/, '$1x');
}

export interface ComparisonRow {
  readonly element: ElementSchema;
  /** Present for a row about settings that only some of the element's targets have. */
  readonly settings?: string;
  /** By family: `yes`, nothing, or the members that have it. */
  readonly cells: readonly string[];
}

function cellsOf(targets: readonly TargetId[]): string[] {
  return FAMILIES.map(([, ids]) => {
    const able = ids.filter((id) => targets.includes(id));
    return able.length === ids.length ? 'yes' : able.join(', ');
  });
}

function rowsOf(element: ElementSchema): ComparisonRow[] {
  const special = new Map<string, { names: string[]; targets: TargetId[] }>();
  for (const { name, targets } of element.params) {
    const own = element.targets.filter((id) => targets?.includes(id) ?? true);
    if (own.length === element.targets.length) continue;
    special.set(own.join(), { names: [...(special.get(own.join())?.names ?? []), name], targets: own });
  }
  const settings = [...special.values()].map(({ names, targets }) => ({
    element,
    settings: names.length > 3 ? `${names[0]} … ${names.at(-1)}` : names.join(', '),
    cells: cellsOf(targets),
  }));
  return [{ element, cells: cellsOf(element.targets) }, ...settings];
}

/** The elements that some target lacks. */
export const compareTargets = (registry: Registry): ComparisonRow[] =>
  [...registry.values()].filter(({ targets }) => targets.length < TARGET_IDS.length).flatMap(rowsOf);
