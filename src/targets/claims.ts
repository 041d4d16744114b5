import type { Instance } from '../compiler/design.ts';
import { type Diagnostic, error, type Span } from '../language/diagnostic.ts';

/** Who has each of a target's pins and units. */
export class Claims {
  readonly #owners = new Map<string, { readonly instance: Instance; readonly purpose: string }>();

  /** An error if the resource is taken. `purpose` completes "… uses it as …". */
  claim(resource: string, purpose: string, instance: Instance, span: Span, hint: string): Diagnostic | undefined {
    const owner = this.#owners.get(resource);
    if (!owner) {
      this.#owners.set(resource, { instance, purpose });
      return undefined;
    }
    const user = owner.instance === instance ? 'it' : `\`${owner.instance.name}\``;
    const message = `\`${instance.name}\` needs ${resource}, which ${user} already uses as ${owner.purpose}.`;
    return error('resource-conflict', span, message, hint);
  }
}
