import { warning } from '../../language/diagnostic.ts';
import type { Expression } from '../../language/expression.ts';
import { didYouMean } from '../../language/near-miss.ts';
import { GROUND } from '../design.ts';
import type { Context } from './context.ts';
import { circuitOf, type Scope, spanIn } from './scope.ts';

/** Nets need no declaration, so a slip of the keyboard makes a new one. These checks catch that. */

export function netIn(scope: Scope, name: string): string {
  const { pins, prefix } = circuitOf(scope);
  return pins.get(name) ?? (name.toLowerCase() === GROUND ? GROUND : prefix + name);
}

export function failNotANet(context: Context, scope: Scope, written: Expression, taker: string): undefined {
  const isZero = written.kind === 'number' && written.value === 0;
  const hint = isZero ? `The reference net is \`${GROUND}\`.` : 'A net is a plain name, such as `out`.';
  return context.fail('not-a-net', spanIn(scope, written), `${taker} takes the name of a net.`, hint);
}

export function connect(context: Context, scope: Scope, pin: string, written: Expression): string | undefined {
  if (written.kind !== 'name') return failNotANet(context, scope, written, `The pin \`${pin}\``);
  const net = netIn(scope, written.name);
  const joints = context.nets.get(net) ?? [];
  context.nets.set(net, joints);
  // A subcircuit's pin was counted where the subcircuit was placed.
  if (!scope.anchor && !scope.pins.has(written.name)) joints.push(written.span);
  return net;
}

const localName = (net: string): string => net.slice(net.lastIndexOf('.') + 1);

/** Hints search every net, so only the first few loose ones get one. */
const LOOSE_NETS_SHOWN = 20;

export function checkNets(context: Context): void {
  const byLowerCase = new Map<string, string>();
  let loose = 0;
  for (const [net, joints] of context.nets) {
    const [span] = joints;
    if (!span || net === GROUND) continue;
    const twin = byLowerCase.get(net.toLowerCase());
    if (joints.length === 1 && loose++ < LOOSE_NETS_SHOWN) {
      const others = [GROUND, ...context.nets.keys()].map(localName);
      const hint = didYouMean(localName(net), others, 'Join it to another part, unless it is meant to be open.');
      context.report(warning('loose-net', span, `Only one pin is on the net \`${localName(net)}\`.`, hint));
    } else if (joints.length > 1 && twin !== undefined && localName(twin) !== localName(net)) {
      const message = `\`${localName(net)}\` and \`${localName(twin)}\` are separate nets.`;
      context.report(warning('similar-nets', span, message, 'Names keep their case. Spell them alike to join them.'));
    }
    if (joints.length > 1) byLowerCase.set(net.toLowerCase(), net);
  }
}
