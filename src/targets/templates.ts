import type { Template } from '../codegen/project.ts';
import type { TargetId } from '../elements/target-ids.ts';
import { F2833X_TEMPLATES } from './f2833x/template.ts';
import { PORTABLE_TEMPLATE } from './none/template.ts';

/** Apart from the chips, so that simulating loads no C printer. */
export const TEMPLATES: Partial<Record<TargetId, Template>> = { none: PORTABLE_TEMPLATE, ...F2833X_TEMPLATES };
