import type { ElementSchema } from '../elements/schema.ts';
import type { Statement, StatementOf } from '../language/ast.ts';
import type { Span } from '../language/diagnostic.ts';
import type { Expression } from '../language/expression.ts';
import type { Pose } from './geometry.ts';
import type { Shape } from './shapes.ts';

/** One level of a circuit as parts and what joins them, read from the text as it was written. */

export type Call = Extract<Expression, { kind: 'call' }>;

export interface PartPort {
  readonly name: string;
  readonly kind: 'pin' | 'input' | 'output';
  /** Ports with the same node are joined. Absent for an open port, and for an input that no part drives. */
  readonly node?: string;
  /** What a label here reads: a net, a signal, a constant or a short formula. Empty for an open port. */
  readonly text: string;
  /** Where the text gives it its net or signal. */
  readonly spans: readonly Span[];
  readonly isShaft?: boolean;
}

/** What a call can be given. */
export interface Template {
  readonly title: string;
  readonly schema?: ElementSchema;
  readonly definition?: StatementOf<'subcircuit'>;
  /** In the order that arguments without keys fill them. */
  readonly keys: readonly { readonly name: string; readonly kind: 'pin' | 'input' | 'param' }[];
  readonly outputs: readonly string[];
}

export interface Part {
  /** Its statement's name; `err.zoh` for an element inside an expression, and `err#1` for an operator there. */
  readonly id: string;
  readonly kind: 'element' | 'subcircuit' | 'operator' | 'port' | 'sink' | 'state' | 'handler';
  readonly span: Span;
  /** It has a statement, or a port declaration, of its own. */
  readonly isNamed: boolean;
  /** Its statement is marked `output`. */
  readonly isOutput?: boolean;
  readonly expression?: Expression;
  readonly template?: Template;
  /** What to add to the sheet's path to look inside it. */
  readonly level?: readonly string[];
  readonly ports: readonly PartPort[];
  readonly shape: Shape;
  /** Its main values. */
  readonly caption: readonly string[];
}

export interface Sheet {
  readonly source: string;
  /** The names of the definitions that lead here from the top level. */
  readonly path: readonly string[];
  /** The whole text, or what stands between the braces. */
  readonly span: Span;
  readonly statements: readonly Statement[];
  readonly parts: readonly Part[];
  /** Those that the text stores, by part. */
  readonly poses: ReadonlyMap<string, Pose>;
  /** Nets that a `v()` reads, whose names the reader needs. */
  readonly readNets: ReadonlySet<string>;
  /** The subcircuits that can be placed here. */
  readonly subcircuits: ReadonlyMap<string, StatementOf<'subcircuit'>>;
  /** False if a statement could not be read, or names no known element. */
  readonly isWhole: boolean;
}

export const netNode = (net: string): string => `net:${net}`;
export const signalNode = (part: string, port: string): string => `signal:${part}.${port}`;
export const GROUND_NODE = netNode('gnd');

export const pinsOf = (part: Part): PartPort[] => part.ports.filter(({ kind }) => kind === 'pin');
export const isPower = (part: Part): boolean => part.ports.some(({ kind }) => kind === 'pin');
