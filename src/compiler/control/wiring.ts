import { type Diagnostic, error, type Span, warning } from '../../language/diagnostic.ts';
import type { Reading } from '../../targets/peripheral.ts';
import { convert } from '../arithmetic/convert.ts';
import { type Arithmetic, exact, type Value } from '../arithmetic/value.ts';
import type { Design, GlobalParameter, NamedSignal, Signal } from '../design.ts';
import type { EventVariable } from '../events.ts';
import { assign, read } from '../ir/build.ts';
import type { Constant, Expression, Variable } from '../ir/nodes.ts';
import { isInteger, isIq, type Type, typeNamed } from '../ir/types.ts';
import { type Domains, leavesOf } from './domains.ts';
import { lowerFormula } from './formula.ts';
import { GlobalView } from './globals.ts';
import { canonicalRate } from './rates.ts';
import type { TaskDraft, Use } from './task-draft.ts';

/** Who wants a value. */
export interface Reader {
  readonly name: string;
  readonly span: Span;
  readonly task: TaskDraft;
  /** Its expressions are worked out in this format, unless an operand has a wider one. */
  readonly format?: Type;
  /** Reads a global variable as this sample has set it, and not as the sample found it. */
  readonly seesLatest?: boolean;
  /** Collects the places that read the task's own signals. */
  readonly uses?: Use[];
}

interface Made {
  readonly variable: Variable;
  readonly task: TaskDraft;
}

/** Brings signals to the tasks that read them: from the plant, from a converter, or from another task. */
export class Wiring {
  readonly #design: Design;
  readonly #domains: Domains;
  readonly #real: Type;
  readonly #diagnostics: Diagnostic[];
  readonly #constants = new Map<string, Value>();
  readonly #visibles = new Map<string, Variable>();
  /** By label. */
  readonly #made = new Map<string, Made>();
  readonly #shared = new Map<Variable, Variable>();
  readonly #views = new Map<Variable, Map<TaskDraft, GlobalView>>();

  constructor(design: Design, domains: Domains, real: Type, diagnostics: Diagnostic[]) {
    this.#design = design;
    this.#domains = domains;
    this.#real = real;
    this.#diagnostics = diagnostics;
  }

  arithmetic({ name, span }: Omit<Reader, 'task'>, real: Type = this.#real): Arithmetic {
    return { real, dialect: 'formula', owner: name, span, diagnostics: this.#diagnostics };
  }

  offer(signal: Signal, variable: Variable, task: TaskDraft): void {
    this.#made.set(this.#domains.labelOf(signal) as string, { variable, task });
  }

  types(): Map<string, Type> {
    return new Map([...this.#made].map(([label, { variable }]) => [label, variable.type]));
  }

  /** Of a signal that is not continuous. `type` is what the caller will convert it to. */
  valueOf(signal: Signal, reader: Reader, type?: Type): Value {
    const asInteger = type !== undefined && type !== 'bool' && isInteger(type);
    return lowerFormula(signal, (leaf) => this.#leaf(leaf, reader), this.arithmetic(reader), reader.format, asInteger);
  }

  global(name: string, task: TaskDraft): GlobalView {
    const { initial: value, ...declared } = this.#design.variables.get(name) as EventVariable & { kind: 'global' };
    const stored = this.#visible({ ...declared, value }, 'global');
    const views = this.#views.get(stored) ?? new Map<TaskDraft, GlobalView>();
    const view = views.get(task) ?? new GlobalView(stored, task);
    this.#views.set(stored, views.set(task, view));
    return view;
  }

  /** What arrives at a port of the given type. */
  input(signal: Signal, port: string, type: Type, reader: Reader): Expression {
    const isContinuous = this.#domains.of(signal) === 'continuous';
    const value = isContinuous ? this.#tap(signal, port, type, reader) : this.valueOf(signal, reader, type);
    return convert(value, type, this.arithmetic(reader));
  }

  #leaf(leaf: Signal, reader: Reader): Value {
    if (leaf.kind === 'constant') return { ...exact(leaf.value), span: leaf.span };
    if (leaf.kind === 'param') {
      return leaf.global ? read(this.#tunable(leaf.name)) : { ...exact(leaf.value), name: leaf.name, span: leaf.span };
    }
    if (leaf.kind === 'named' && this.#domains.of(leaf) === 'constant') return this.#namedConstant(leaf.name, reader);
    const output = this.#domains.hardwareOutput(leaf);
    if (output?.kind === 'reading') return read(this.#reading(output, leaf, reader));
    if (leaf.kind === 'variable' && this.#design.variables.get(leaf.name)?.kind === 'global') {
      const { before, latest } = this.global(leaf.name, reader.task);
      return read(reader.seesLatest ? latest : before);
    }
    const { variable, task } = this.#made.get(this.#domains.labelOf(leaf) as string) as Made;
    reader.uses?.push({ span: leaf.span, variable });
    return read(task === reader.task ? variable : this.#across(variable, task, reader.task));
  }

  #namedConstant(name: string, reader: Reader): Value {
    const pending = this.#constants.has(name) ? [] : [name];
    // Without recursion, since a chain of names can be long.
    for (let next = pending.at(-1); next !== undefined; next = pending.at(-1)) {
      const { value: signal, span, type } = this.#design.signals.get(next) as NamedSignal;
      const missing = leavesOf(signal).filter((leaf) => leaf.kind === 'named' && !this.#constants.has(leaf.name));
      for (const leaf of missing) pending.push(this.#domains.labelOf(leaf) as string);
      if (missing.length > 0) continue;
      const format = type && typeNamed(type);
      const owner = { task: reader.task, name: next, span, format };
      const found = this.#constants.get(next) ?? this.valueOf(signal, owner, format);
      const value = format ? convert(found, format, this.arithmetic(owner)) : found;
      this.#constants.set(next, value.kind === 'exact' ? { ...value, name: next, span } : value);
      pending.pop();
    }
    return this.#constants.get(name) as Value;
  }

  #tunable(name: string): Variable {
    const global = (): GlobalParameter =>
      this.#design.globals.find((candidate) => candidate.name === name) as GlobalParameter;
    return this.#visibles.get(name) ?? this.#visible(global(), 'tunable');
  }

  /** A variable that the C shows under the user's name. */
  #visible(global: GlobalParameter, role: 'tunable' | 'global'): Variable {
    const { name } = global;
    const known = this.#visibles.get(name);
    if (known) return known;
    const type = global.type ? typeNamed(global.type) : this.#real;
    const initial = convert({ ...exact(global.value), name }, type, this.arithmetic(global)) as Constant;
    const variable: Variable = { name, type, role, initial: [initial.value] };
    this.#visibles.set(name, variable);
    return variable;
  }

  #copy(task: TaskDraft, key: unknown, make: () => Variable): Variable {
    const variable = task.copies.get(key) ?? make();
    task.copies.set(key, variable);
    return variable;
  }

  /** The writer publishes as it ends and the reader copies as it starts, so values that belong together stay so. */
  #across(source: Variable, writer: TaskDraft, reader: TaskDraft): Variable {
    const { name, type, initial } = source;
    const shared = this.#shared.get(source) ?? { name: `${name}.shared`, type, role: 'shared', initial };
    if (!this.#shared.has(source)) writer.publish.push(assign(shared, read(source)));
    this.#shared.set(source, shared);
    return this.#copy(reader, source, () => {
      const variable: Variable = { name: `${name}.held`, type, role: 'local' };
      reader.receive.push({ kind: 'declare', variable, value: read(shared) });
      return variable;
    });
  }

  #reading(reading: Reading, leaf: Signal, { task }: Reader): Variable {
    const { register, signal, converter, trigger } = reading;
    if (trigger && !task.timing.handler && canonicalRate(trigger.rateHz) !== task.timing.nominalHz) {
      this.#diagnostics.push(error('adc-rate', leaf.span, trigger.message, trigger.hint));
    }
    return this.#copy(task, reading, () => {
      task.inputs.push({ variable: register, signal, converter, reading });
      const value = reading.decode(read(register));
      // Only a conversion stays the same while the task runs, so anything else is read once, at its start.
      const role = converter ? 'temporary' : 'local';
      const variable: Variable = { name: this.#domains.labelOf(leaf) as string, type: value.type, role };
      task.readings.push({ kind: 'declare', variable, value });
      return variable;
    });
  }

  #tap(signal: Signal, port: string, portType: Type, { name, task }: Reader): Expression {
    const sampled = this.#domains.sampledPartOf(signal);
    if (sampled) {
      const label = this.#domains.labelOf(sampled);
      const message = `\`${label}\` reaches \`${name}\` through a continuous expression, so it arrives a sample late.`;
      const hint = 'Put `zoh(…)` around the continuous operand, so that the whole expression is sampled.';
      this.#diagnostics.push(warning('mixed-sampling', signal.span, message, hint));
    }
    const type = portType === 'float' || isIq(portType) ? portType : portType === 'bool' ? this.#real : 'i32';
    const label = this.#domains.labelOf(signal);
    const variable = this.#copy(task, label ? `${type} ${label}` : Symbol(), () => {
      const input: Variable = { name: label ?? `${name}.${port}`, type, role: 'input' };
      task.inputs.push({ variable: input, signal, saturates: type !== 'float' });
      return input;
    });
    return read(variable);
  }
}
