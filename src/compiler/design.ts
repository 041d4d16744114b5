import type { ElementSchema } from '../elements/schema.ts';
import type { TargetId } from '../elements/target-ids.ts';
import type { FunctionName } from '../language/arithmetic.ts';
import type { Span } from '../language/diagnostic.ts';
import type { BinaryOperator, UnaryOperator } from '../language/expression.ts';
import type { EventVariable, Housed, Machine, Region, Sink } from './events.ts';

/** A circuit with every name resolved, every parameter checked and every composite element expanded. */

export const GROUND = 'gnd';

/** Operators and functions over leaves of some kind. */
export type Tree<Leaf> = { readonly span: Span } & (
  | Leaf
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Tree<Leaf> }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Tree<Leaf>;
      readonly right: Tree<Leaf>;
    }
  | {
      readonly kind: 'conditional';
      readonly test: Tree<Leaf>;
      readonly ifTrue: Tree<Leaf>;
      readonly ifFalse: Tree<Leaf>;
    }
  | { readonly kind: 'call'; readonly name: FunctionName; readonly args: readonly Tree<Leaf>[] }
);

export type SignalLeaf =
  | { readonly kind: 'constant'; readonly value: number }
  /** A `param`. A global one stays a variable in the C. */
  | { readonly kind: 'param'; readonly name: string; readonly value: number; readonly global: boolean }
  /** A key of `Design.signals`. */
  | { readonly kind: 'named'; readonly name: string }
  /** A key of `Design.instances`, and one of its output ports. */
  | { readonly kind: 'output'; readonly instance: string; readonly port: string }
  /** A key of `Design.variables`. */
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'voltage'; readonly positive: string; readonly negative: string }
  /** `t`, in seconds. */
  | { readonly kind: 'time' };

export type Signal = Tree<SignalLeaf>;

export type ParameterValue = number | boolean | string | readonly number[];

export interface Setting {
  readonly value: ParameterValue;
  /** Where the user wrote it; absent for a default. */
  readonly span?: Span;
  /** Present when the value depends on a `global param`. */
  readonly tunable?: Signal;
}

/** The body of a C block. */
export interface UserCode {
  readonly text: string;
  /** The circuit's params that it names. */
  readonly params: ReadonlyMap<string, Signal>;
  /** From a place in the text to one in the circuit. */
  readonly locate: (span: Span) => Span;
}

export interface Instance extends Housed {
  /**
   * Unique. A part of a composite or subcircuit is `Owner.Part`. An element nested in an expression takes the name of
   * its statement and its own id, as in `err.zoh`.
   */
  readonly name: string;
  readonly schema: ElementSchema;
  readonly span: Span;
  /** Pin to net. */
  readonly pins: ReadonlyMap<string, string>;
  /** An open input without a default is absent. */
  readonly inputs: ReadonlyMap<string, Signal>;
  /** Defaults are filled in; an optional parameter that was left out is absent. Enum words are in lower case. */
  readonly params: ReadonlyMap<string, Setting>;
  readonly code?: UserCode;
}

export interface NamedSignal extends Housed {
  readonly name: string;
  readonly span: Span;
  readonly value: Signal;
  /** Present where a subcircuit is cut out: the signal is then sampled whatever its value, at this rate if given. */
  readonly hold?: { readonly rateHz?: number };
  /** The type written after its name. */
  readonly type?: NumberTypeName;
}

/** One use of a user's subcircuit. Its parts are the instances, signals and subcircuits whose `owner` it is. */
export interface SubcircuitInstance extends Housed {
  readonly name: string;
  /** The name after `subcircuit`. */
  readonly definition: string;
  readonly span: Span;
  /** Pin to net. Here and below, ports are in the order of their declaration. */
  readonly pins: ReadonlyMap<string, string>;
  /** Port to a key of `Design.signals`. That signal's value is the only way in from outside. */
  readonly inputs: ReadonlyMap<string, string>;
  readonly outputs: ReadonlyMap<string, Signal>;
}

/** An output of an element that is a `circuit`, for a target that has a library function in its place. */
export interface CompositeOutput {
  /** The element's id. */
  readonly id: string;
  /** Among its outputs. */
  readonly index: number;
  /** In the order of its ports. */
  readonly inputs: readonly Signal[];
}

export interface GlobalParameter {
  readonly name: string;
  readonly span: Span;
  readonly value: number;
  /** From a parameter file's `(global_Iq24)`; otherwise the target's type applies. */
  readonly type?: NumberTypeName;
}

/** A numeric `param` of the circuit itself, which a slider or a sweep can change. */
export interface Knob {
  readonly name: string;
  readonly value: number;
  /** Of the value as written. */
  readonly span: Span;
  readonly unit?: string;
  readonly range?: KnobRange;
  readonly hasTolerance: boolean;
}

export interface KnobRange {
  readonly from: number;
  readonly to: number;
  readonly step?: number;
  readonly isLogarithmic: boolean;
}

/** Where a frequency response may be measured. The value of its signal `name.out` is its input. */
export interface Injection {
  readonly name: string;
  readonly span: Span;
  readonly amplitude: number;
}

export interface Probe {
  /** The expression as written. */
  readonly label: string;
  /** Known for voltages, ports that declare one, and names for those. */
  readonly unit?: string;
  readonly signal: Signal;
}

export type Statistic = 'mean' | 'rms' | 'min' | 'max' | 'pp' | 'at';

export interface Expectation {
  readonly value: number;
  /** Absolute. */
  readonly tolerance: number;
  readonly span: Span;
}

export interface Measure {
  readonly name: string;
  readonly span: Span;
  readonly statistic: Statistic;
  readonly unit?: string;
  readonly signal: Signal;
  /** Inside the run. Equal for `at`; otherwise `fromSeconds` is less. */
  readonly fromSeconds: number;
  readonly toSeconds: number;
  readonly expectation?: Expectation;
}

export type NumberTypeName = 'float' | 'int' | `iq${number}`;

export interface TargetChoice {
  readonly id: TargetId;
  readonly span: Span;
  /** Each is absent where the target's own default applies. */
  readonly type?: NumberTypeName;
  readonly dmc?: string;
  readonly build?: string;
  readonly package?: string;
  readonly pe_view?: string;
  readonly comment?: string;
}

export interface RunSettings {
  readonly span: Span;
  readonly stopSeconds: number;
  /** The spacing of exported rows. */
  readonly stepSeconds: number;
}

export interface Design {
  readonly target: TargetChoice;
  /** Absent without `simulate`: such a circuit can be checked and generated, but not run. */
  readonly run?: RunSettings;
  readonly globals: readonly GlobalParameter[];
  readonly knobs: readonly Knob[];
  readonly injections: readonly Injection[];
  /** By the name of the signal. */
  readonly compositeOutputs: ReadonlyMap<string, CompositeOutput>;
  /** None has a `circuit` schema. */
  readonly instances: ReadonlyMap<string, Instance>;
  readonly signals: ReadonlyMap<string, NamedSignal>;
  readonly subcircuits: ReadonlyMap<string, SubcircuitInstance>;
  readonly machines: ReadonlyMap<string, Machine>;
  readonly regions: ReadonlyMap<string, Region>;
  readonly variables: ReadonlyMap<string, EventVariable>;
  readonly sinks: readonly Sink[];
  readonly probes: readonly Probe[];
  readonly measures: readonly Measure[];
}
