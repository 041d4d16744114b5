import type { Template } from '../codegen/project.ts';
import type { TargetId } from '../elements/target-ids.ts';
import { C2000_TEMPLATES } from './c2000/template.ts';
import { MYWAY_TEMPLATES } from './myway/template.ts';
import { PORTABLE_TEMPLATE } from './none/template.ts';

/** Apart from the chips, so that simulating loads no C printer. */
export const TEMPLATES: Partial<Record<TargetId, Template>> = {
  none: PORTABLE_TEMPLATE,
  ...C2000_TEMPLATES,
  ...MYWAY_TEMPLATES,
};
