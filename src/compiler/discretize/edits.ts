import type { SyntaxNode, Tree } from '@lezer/common';
import { argumentsOf } from '../../elements/argument-order.ts';
import type { ElementSchema, Registry } from '../../elements/schema.ts';
import { type Diagnostic, error, note, type TextEdit, warning } from '../../language/diagnostic.ts';
import { formatEngineering } from '../../language/number.ts';
import { chipOf } from '../../targets/chips.ts';
import type { Instance } from '../design.ts';
import type { Circuit } from '../index.ts';
import { describeType, typeNamed } from '../ir/types.ts';
import { operandsToHold } from './holds.ts';
import { METHODS, type Method, type Polynomial, type Ratio, roundingError, toZ } from './polynomials.ts';

/** The edits that turn continuous blocks into their sampled twins. They leave the rest of the text as it is. */

export interface Subject {
  readonly source: string;
  readonly tree: Tree;
  readonly circuit: Circuit;
  readonly registry: Registry;
}

export interface Rate {
  readonly hertz: number;
  /** The param that holds it. */
  readonly name?: string;
}

export interface Conversion {
  readonly edits: TextEdit[];
  readonly diagnostics: Diagnostic[];
}

/** More than any number type stores. */
const DIGITS = 12;
const TOLERATED_ERROR = 0.01;

const insertion = (at: number, text: string): TextEdit => ({ span: { start: at, end: at }, text });
const replacement = ({ from, to }: SyntaxNode, text: string): TextEdit => ({ span: { start: from, end: to }, text });
const listText = (terms: Polynomial): string => `[${terms.map((term) => Number(term.toPrecision(DIGITS))).join(', ')}]`;
const hertzText = ({ hertz }: Rate): string => formatEngineering(hertz, '', DIGITS);

/** Nothing for a block that has no twin, or that is a part of a composite element and so is not in the text. */
export function callOf({ span, schema }: Instance, { source, tree }: Subject): SyntaxNode | undefined {
  let call: SyntaxNode | undefined;
  tree.iterate({
    from: span.start,
    to: span.end,
    enter({ name, from, to, node }) {
      if (!call && name === 'Call' && from >= span.start && to <= span.end) call = node;
      return !call;
    },
  });
  const callee = call?.getChild('Callee');
  return schema.twin && callee && source.slice(callee.from, callee.to).toLowerCase() === schema.id ? call : undefined;
}

/** The argument nodes by key, in the order that they are written. */
function argumentNodes(call: SyntaxNode, schema: ElementSchema, source: string): Map<string, SyntaxNode> {
  const order = argumentsOf(schema);
  return new Map(
    (call.getChild('ArgumentList')?.getChildren('Argument') ?? []).map((node, index) => {
      const key = node.getChild('Key');
      return [key ? source.slice(key.from, key.to).toLowerCase() : (order[index]?.name ?? ''), node];
    }),
  );
}

/** From the first argument that has another place in the twin, each needs its key. */
function missingKeys(written: ReadonlyMap<string, SyntaxNode>, twin: ElementSchema): TextEdit[] {
  const order = argumentsOf(twin);
  const bare = [...written].filter(([, node]) => !node.getChild('Key'));
  const moved = bare.findIndex(([key], index) => order[index]?.name !== key);
  return moved < 0 ? [] : bare.slice(moved).map(([key, node]) => insertion(node.from, `${key}: `));
}

/** `placed` has one instance for each use of the subcircuit that holds the call. */
function rewritePolynomials(
  placed: readonly [Instance, ...Instance[]],
  written: ReadonlyMap<string, SyntaxNode>,
  { source, circuit }: Subject,
  rate: Rate,
  method: Method,
): Conversion {
  const [{ name, span, schema }] = placed;
  const keys = schema.twin?.polynomials ?? [];
  const ratioOf = ({ params }: Instance): Ratio => keys.map((key) => params.get(key)?.value) as unknown as Ratio;
  const refusal = (message: string, hint: string): Conversion => ({
    edits: [],
    diagnostics: [error('not-convertible', span, message, hint)],
  });
  if (new Set(placed.map((instance) => JSON.stringify(ratioOf(instance)))).size > 1) {
    const hint = 'Build it from `pi_s`, `filter1_s` and `filter2_s`, which keep their params, or write each use out.';
    return refusal(`The coefficients of \`${name}\` differ between the uses of its subcircuit.`, hint);
  }
  const inS = ratioOf(placed[0]);
  const inZ = toZ(inS, rate.hertz, method);
  if (!inZ.flat().every(Number.isFinite)) {
    return refusal(`At this rate \`${name}\` has no finite coefficients.`, 'Choose another rate or method.');
  }

  const edits = keys.map((key, side) => {
    const value = written.get(key)?.lastChild as SyntaxNode;
    const before = source.slice(value.from, value.to).replaceAll('*/', '* /');
    return replacement(value, `${listText(inZ[side] as Polynomial)} /* in s: ${before} */`);
  });
  const fixed = `The coefficients of \`${name}\` are now numbers that hold for ${hertzText(rate)}Hz only.`;
  const diagnostics = [note('fixed-coefficients', span, fixed, 'Convert it again if the rate or a param changes.')];
  const { target } = circuit.design;
  const real = typeNamed(target.type ?? chipOf(circuit.design).defaultType);
  const slip = roundingError(inS, inZ, rate.hertz, { real, dialect: 'formula', owner: name, span, diagnostics: [] });
  if (slip > TOLERATED_ERROR) {
    const message = `Storing the coefficients of \`${name}\` in ${describeType(real)} changes its response by over 1 %.`;
    const hint = 'Write it as a chain of `pi_s`, `filter1_s` and `filter2_s`, whose twins keep their precision.';
    diagnostics.push(warning('sensitive-coefficients', span, message, hint));
  }
  return { edits, diagnostics };
}

/** Whether the subcircuit or states around a place in the text define the name for themselves. */
function isHidden(name: string, at: number, { source, tree }: Subject): boolean {
  const statement = tree.topNode.childAfter(at);
  let isDefined = false;
  if (statement?.getChild('Block')) {
    statement.cursor().iterate((node) => {
      isDefined ||= node.name === 'Definition' && source.slice(node.from, node.to) === name;
    });
  }
  return isDefined;
}

/** Every block must have a `callOf`. A block in a subcircuit is converted in all of that subcircuit's uses. */
export function convertBlocks(blocks: readonly Instance[], subject: Subject, rate: Rate, method: Method): Conversion {
  const { source, circuit, registry } = subject;
  const rateAt = (at: number): string => (rate.name && !isHidden(rate.name, at, subject) ? rate.name : hertzText(rate));
  const placeOf = ({ span }: Instance): string => `${span.start} ${span.end}`;
  const uses = new Map(blocks.map((block) => [placeOf(block), [] as Instance[]]));
  for (const instance of circuit.design.instances.values()) uses.get(placeOf(instance))?.push(instance);

  const [edits, endings, diagnostics]: [TextEdit[], TextEdit[], Diagnostic[]] = [[], [], []];
  for (const placed of uses.values() as Iterable<[Instance, ...Instance[]]>) {
    const [{ schema }] = placed;
    const call = callOf(placed[0], subject) as SyntaxNode;
    const twin = registry.get(schema.twin?.id ?? '') as ElementSchema;
    const written = argumentNodes(call, schema, source);
    const end = ([...written.values()].at(-1) as SyntaxNode).to;
    edits.push(replacement(call.getChild('Callee') as SyntaxNode, twin.id), ...missingKeys(written, twin));
    if (schema.twin?.polynomials) {
      const rewritten = rewritePolynomials(placed, written, subject, rate, method);
      edits.push(...rewritten.edits);
      diagnostics.push(...rewritten.diagnostics);
      // Not the param, since the coefficients would not follow it.
      endings.push(insertion(end, `, fs: ${hertzText(rate)}`));
    } else {
      endings.push(insertion(end, `, method: ${METHODS[method].word}, fs: ${rateAt(end)}`));
    }
  }
  const holds = operandsToHold(circuit, [...uses.values()].flat(), registry).flatMap(({ start, end }) => [
    insertion(start, 'zoh('),
    insertion(end, `, fs: ${rateAt(start)})`),
  ]);
  // Insertions at one place keep this order.
  return { edits: [...edits, ...holds, ...endings], diagnostics };
}
