import { type Diagnostic, error, type Span, warning } from '../../language/diagnostic.ts';
import type { Reading } from '../../targets/peripheral.ts';
import { convert } from '../arithmetic/convert.ts';
import { type Arithmetic, exact, type Value } from '../arithmetic/value.ts';
import type { Design, GlobalParameter, NamedSignal, Signal } from '../design.ts';
import { assign, read } from '../ir/build.ts';
import type { Constant, Expression, Variable } from '../ir/nodes.ts';
import { isIq, type Type, typeNamed } from '../ir/types.ts';
import { type Domains, leavesOf } from './domains.ts';
import { lowerFormula } from './formula.ts';
import { canonicalRate } from './rates.ts';
import type { TaskDraft } from './task-draft.ts';

/** Who wants a value. */
export interface Reader {
  readonly name: string;
  readonly span: Span;
  readonly task: TaskDraft;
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
  readonly #tunables = new Map<string, Variable>();
  /** By label. */
  readonly #made = new Map<string, Made>();
  readonly #shared = new Map<Variable, Variable>();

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

  /** Of a signal that is not continuous. */
  valueOf(signal: Signal, reader: Reader): Value {
    return lowerFormula(signal, (leaf) => this.#leaf(leaf, reader), this.arithmetic(reader));
  }

  /** What arrives at a port of the given type. */
  input(signal: Signal, port: string, type: Type, reader: Reader): Expression {
    const isContinuous = this.#domains.of(signal) === 'continuous';
    const value = isContinuous ? this.#tap(signal, port, type, reader) : this.valueOf(signal, reader);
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
    const { variable, task } = this.#made.get(this.#domains.labelOf(leaf) as string) as Made;
    return read(task === reader.task ? variable : this.#across(variable, task, reader.task));
  }

  #namedConstant(name: string, reader: Reader): Value {
    const pending = this.#constants.has(name) ? [] : [name];
    // Without recursion, since a chain of names can be long.
    for (let next = pending.at(-1); next !== undefined; next = pending.at(-1)) {
      const { value: signal, span } = this.#design.signals.get(next) as NamedSignal;
      const missing = leavesOf(signal).filter((leaf) => leaf.kind === 'named' && !this.#constants.has(leaf.name));
      for (const leaf of missing) pending.push(this.#domains.labelOf(leaf) as string);
      if (missing.length > 0) continue;
      const value = this.#constants.get(next) ?? this.valueOf(signal, { ...reader, name: next, span });
      this.#constants.set(next, value.kind === 'exact' ? { ...value, name: next, span } : value);
      pending.pop();
    }
    return this.#constants.get(name) as Value;
  }

  #tunable(name: string): Variable {
    const known = this.#tunables.get(name);
    if (known) return known;
    const global = this.#design.globals.find((candidate) => candidate.name === name) as GlobalParameter;
    const type = global.type ? typeNamed(global.type) : this.#real;
    const initial = convert({ ...exact(global.value), name }, type, this.arithmetic(global)) as Constant;
    const variable: Variable = { name, type, role: 'tunable', initial: [initial.value] };
    this.#tunables.set(name, variable);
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
    const { signal, converter, channel, trigger } = reading;
    if (trigger && canonicalRate(trigger.rateHz) !== task.timing.nominalHz) {
      this.#diagnostics.push(error('adc-rate', leaf.span, trigger.message, trigger.hint));
    }
    return this.#copy(task, reading, () => {
      const code: Variable = { name: converter.label, type: 'i32', role: 'input' };
      task.inputs.push({ variable: code, signal, converter, channel });
      const value = reading.decode(read(code));
      const variable: Variable = { name: this.#domains.labelOf(leaf) as string, type: value.type, role: 'temporary' };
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
      task.inputs.push({ variable: input, signal });
      return input;
    });
    return read(variable);
  }
}
