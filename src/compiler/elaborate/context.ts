import type { Registry } from '../../elements/schema.ts';
import { type Diagnostic, error, type Span } from '../../language/diagnostic.ts';
import { MAX_ERRORS, MAX_EXPANDED_SIZE } from '../../language/limits.ts';
import type {
  CompositeOutput,
  GlobalParameter,
  Injection,
  Instance,
  NamedSignal,
  SubcircuitInstance,
} from '../design.ts';
import type { EventVariable, Machine, Region, Sink } from '../events.ts';
import type { Placement } from './scope.ts';

/** Ends an elaboration that has passed a limit. The reason is already among the diagnostics. */
export class Abandoned extends Error {}

/** What one elaboration has found so far. A step that fails reports why and returns undefined; its callers stay quiet. */
export class Context {
  readonly registry: Registry;
  readonly diagnostics: Diagnostic[] = [];
  readonly globals: GlobalParameter[] = [];
  readonly injections: Injection[] = [];
  readonly compositeOutputs = new Map<string, CompositeOutput>();
  readonly instances = new Map<string, Instance>();
  readonly signals = new Map<string, NamedSignal>();
  readonly subcircuits = new Map<string, SubcircuitInstance>();
  readonly machines = new Map<string, Machine>();
  readonly regions = new Map<string, Region>();
  readonly variables = new Map<string, EventVariable>();
  readonly sinks: Sink[] = [];
  /** Of the named signals that are outputs of composite elements. */
  readonly units = new Map<string, string>();
  /** Every net, with the places where the user joined a pin to it or read its voltage. */
  readonly nets = new Map<string, Span[]>();
  /** Full names in use, each with the number of nested elements that have asked for it. */
  readonly names = new Map<string, number>();
  /** Elements whose arguments are still to be read. A queue keeps the stack flat however deep the circuit is. */
  readonly pending: Placement[] = [];
  /** Checks that need every net to be known. */
  readonly lateChecks: (() => void)[] = [];
  /** Some text could not be read, so a name or net that seems to be missing may not be. */
  isIncomplete = false;

  private readonly reported = new Set<string>();
  private errorCount = 0;
  private size = 0;

  constructor(registry: Registry) {
    this.registry = registry;
  }

  /** A fault in a subcircuit is listed once, not once for each instance. */
  report(diagnostic: Diagnostic): void {
    const { severity, code, span, message } = diagnostic;
    const key = `${code} ${span.file} ${span.start} ${message}`;
    if (!this.reported.has(key)) this.diagnostics.push(diagnostic);
    this.reported.add(key);
    if (severity === 'error' && ++this.errorCount >= MAX_ERRORS) throw new Abandoned();
  }

  fail(code: string, span: Span, message: string, hint: string): undefined {
    this.report(error(code, span, message, hint));
    return undefined;
  }

  /** Fails at the first item past the limit. */
  limitCount(items: readonly { readonly span: Span }[], limit: number, what: string): void {
    const excess = items[limit];
    if (!excess) return;
    this.fail('circuit-too-large', excess.span, `The circuit has more than ${limit} ${what}.`, 'Remove some.');
    throw new Abandoned();
  }

  /** Counts work, because a few lines of nested subcircuits can describe billions of parts. */
  grow(amount: number, span: Span): void {
    this.size += amount;
    if (this.size <= MAX_EXPANDED_SIZE) return;
    const message = `With its subcircuits expanded, the circuit has more than ${MAX_EXPANDED_SIZE} terms.`;
    this.fail('circuit-too-large', span, message, 'Simulate a part of it at a time.');
    throw new Abandoned();
  }
}
