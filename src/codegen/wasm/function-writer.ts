import type { ControlFault } from '../../compiler/boundary.ts';
import { SLOT_BYTES } from '../../compiler/control/program.ts';
import { constant, read } from '../../compiler/ir/build.ts';
import type { Expression, Gauge, Loop, Statement, Variable } from '../../compiler/ir/nodes.ts';
import { fractionBits } from '../../compiler/ir/types.ts';
import { MOST_PASSES_PER_RUN } from '../../compiler/subset/loops.ts';
import { type Bytes, I32, OP, push, pushDouble, sized, unsigned, valueType, vector } from './binary.ts';
import { beyondIfSaturated, EXACT_RESULTS, toDouble } from './gauging.ts';
import { binaryInstruction, castInstructions, NATIVE_KERNELS } from './instructions.ts';

export interface Linkage {
  readonly addresses: ReadonlyMap<Variable, number>;
  readonly kernelIndices: ReadonlyMap<string, number>;
  readonly faultNumbers: ReadonlyMap<ControlFault, number>;
  readonly faultAddress: number;
  readonly trueValues: ReadonlyMap<Variable, number>;
  /** Empty where nothing is watched. */
  readonly gauges: ReadonlyMap<Gauge, number>;
  readonly gaugeFunctionIndex: number;
}

/** What a branch to an enclosing construct would mean, outermost first. */
type Labels = readonly ('break' | 'continue' | 'other')[];

/** Encodes one function's locals and code. */
export class FunctionWriter {
  readonly #linkage: Linkage;
  readonly #locals = new Map<Variable, number>();
  readonly #scratch: Variable = { name: 'scratch', type: 'i32', role: 'local' };
  readonly #passes: Variable = { name: 'passes', type: 'i32', role: 'local' };
  /** By type and position. */
  readonly #arguments = new Map<string, Variable>();

  constructor(linkage: Linkage) {
    this.#linkage = linkage;
  }

  write(parameters: readonly Variable[], body: readonly Statement[], returnsValue: boolean): Bytes {
    for (const parameter of parameters) this.#local(parameter);
    const code = this.#statements(body, []);
    const locals = [...this.#locals.keys()].slice(parameters.length).map(({ type }) => [1, valueType(type)]);
    return sized([vector(locals), code, returnsValue ? OP.unreachable : [], OP.end]);
  }

  #local(variable: Variable): Bytes {
    const index = this.#locals.get(variable) ?? this.#locals.size;
    this.#locals.set(variable, index);
    return unsigned(index);
  }

  #trapIf(condition: Bytes, fault: ControlFault): Bytes {
    const { faultAddress, faultNumbers } = this.#linkage;
    const store = [push('i32', faultAddress), push('i32', faultNumbers.get(fault) as number), OP.i32Store, 0];
    return [condition, OP.if, store, OP.unreachable, OP.end];
  }

  #offset(index: Expression | undefined): Bytes {
    if (index && index.kind !== 'constant') return [this.#value(index), push('i32', Math.log2(SLOT_BYTES)), OP.i32Shl];
    return push('i32', SLOT_BYTES * (index?.value ?? 0));
  }

  #store(variable: Variable, index: Expression | undefined, value: Expression): Bytes {
    const address = this.#linkage.addresses.get(variable);
    if (address === undefined) return [this.#value(value), OP.localSet, this.#local(variable)];
    const store = variable.type === 'float' ? OP.f32Store : OP.i32Store;
    return [this.#offset(index), this.#value(value), store, unsigned(address)];
  }

  #value(node: Expression): Bytes {
    switch (node.kind) {
      case 'constant':
        return push(node.type, node.value);
      case 'read': {
        const address = this.#linkage.addresses.get(node.variable);
        if (address === undefined) return [OP.localGet, this.#local(node.variable)];
        return [this.#offset(node.index), node.type === 'float' ? OP.f32Load : OP.i32Load, unsigned(address)];
      }
      case 'unary': {
        const operand = this.#value(node.operand);
        if (node.operator === '!') return [operand, OP.i32Eqz];
        if (node.operator === '~') return [operand, push(node.type, -1), binaryInstruction('^', node.type)];
        if (node.type === 'float') return [operand, OP.f32Neg];
        return [push(node.type, 0), operand, binaryInstruction('-', node.type)];
      }
      case 'binary': {
        const [left, right] = [this.#value(node.left), this.#value(node.right)];
        if (node.operator === '&&') return [left, OP.ifValue, I32, right, OP.else, push('i32', 0), OP.end];
        if (node.operator === '||') return [left, OP.ifValue, I32, push('i32', 1), OP.else, right, OP.end];
        return [left, right, binaryInstruction(node.operator, node.left.type)];
      }
      case 'select': {
        const branches = [this.#value(node.ifTrue), OP.else, this.#value(node.ifFalse)];
        return [this.#value(node.test), OP.ifValue, valueType(node.type), branches, OP.end];
      }
      case 'cast':
        return [this.#value(node.operand), castInstructions(node.operand.type, node.type)];
      case 'call': {
        const native = NATIVE_KERNELS.get(node.kernel);
        const invoke = native ?? [OP.call, unsigned(this.#linkage.kernelIndices.get(node.kernel) as number)];
        return [node.args.map((arg) => this.#value(arg)), this.#gauged(node, invoke)];
      }
      case 'guard': {
        const scratch = this.#local(this.#scratch);
        const isBad = node.below === undefined ? OP.i32Eqz : [push('i32', node.below), OP.i32GeU];
        const condition = [this.#value(node.operand), OP.localTee, scratch, isBad];
        return [this.#trapIf(condition, node.fault), OP.localGet, scratch];
      }
      case 'hardware':
        return this.#value(node.simulated);
    }
  }

  #note(gauge: Gauge, counts: Bytes): Bytes {
    const { gauges, gaugeFunctionIndex } = this.#linkage;
    const address = gauges.get(gauge);
    return address === undefined ? [] : [counts, push('i32', address), OP.call, unsigned(gaugeFunctionIndex)];
  }

  /** Takes the call's arguments from the stack, as `invoke` alone would. */
  #gauged({ kernel, args, gauge }: Expression & { kind: 'call' }, invoke: Bytes): Bytes {
    if (!gauge || !this.#linkage.gauges.has(gauge)) return invoke;
    const exact = EXACT_RESULTS.get(kernel);
    if (!exact) {
      const result = this.#local(this.#scratch);
      return [invoke, OP.localTee, result, this.#note(gauge, beyondIfSaturated([OP.localGet, result]))];
    }
    const locals = args.map(({ type }, index) => {
      const name = `${valueType(type)} ${index}`;
      const variable = this.#arguments.get(name) ?? { name, type, role: 'local' };
      this.#arguments.set(name, variable);
      return this.#local(variable);
    });
    const reads = locals.map((local): Bytes => [OP.localGet, local]);
    const counts = exact(...(reads as [Bytes, Bytes, Bytes]));
    return [locals.toReversed().map((local) => [OP.localSet, local]), this.#note(gauge, counts), reads, invoke];
  }

  #watch({ variable, gauge }: Statement & { kind: 'watch' }): Bytes {
    const address = this.#linkage.trueValues.get(variable);
    if (address === undefined) return this.#note(gauge, toDouble(this.#value(read(variable))));
    const scale = pushDouble(2 ** fractionBits(variable.type));
    return this.#note(gauge, [push('i32', address), OP.f64Load, 0, scale, OP.f64Mul]);
  }

  #countPass(fault: ControlFault): Bytes {
    const passes = this.#local(this.#passes);
    const counted = [OP.localGet, passes, push('i32', 1), OP.i32Add, OP.localTee, passes];
    return this.#trapIf([counted, push('i32', MOST_PASSES_PER_RUN + 1), OP.i32GeU], fault);
  }

  #loop({ counter, test, testsFirst, step, body, fault }: Loop, labels: Labels): Bytes {
    const leave = test ? [this.#value(test), OP.i32Eqz, OP.brIf, 1] : [];
    return [
      counter ? this.#store(counter.variable, undefined, counter.value) : [],
      [OP.block, OP.loop, testsFirst ? leave : [], fault ? this.#countPass(fault) : []],
      [OP.block, this.#statements(body, [...labels, 'break', 'other', 'continue']), OP.end],
      [this.#statements(step, []), testsFirst ? [] : leave, OP.br, 0, OP.end, OP.end],
    ];
  }

  /** One block for each case, nested so that leaving block n starts case n. */
  #switch({ value, cases }: Statement & { kind: 'switch' }, labels: Labels): Bytes {
    const scratch = this.#local(this.#scratch);
    const jumps = cases.map(({ label }, index) =>
      label ? [OP.localGet, scratch, this.#value(label), OP.i32Eq, OP.brIf, unsigned(index)] : [],
    );
    const fallback = cases.findIndex(({ label }) => !label);
    const bodies = cases.map(({ body }, index) => {
      const stillOpen = cases.slice(index + 1).map(() => 'other' as const);
      return [OP.end, this.#statements(body, [...labels, 'break', ...stillOpen])];
    });
    return [
      [this.#value(value), OP.localSet, scratch, OP.block, cases.map(() => OP.block)],
      [jumps, OP.br, unsigned(fallback < 0 ? cases.length : fallback), bodies, OP.end],
    ];
  }

  #statement(node: Statement, labels: Labels): Bytes {
    switch (node.kind) {
      case 'declare': {
        const { variable, value = constant(variable.type, 0) } = node;
        if (variable.length === undefined) return this.#store(variable, undefined, value);
        const address = this.#linkage.addresses.get(variable) as number;
        return [[address, 0, SLOT_BYTES * variable.length].map((operand) => push('i32', operand)), OP.memoryFill];
      }
      case 'assign':
        return this.#store(node.variable, node.index, node.value);
      case 'if': {
        const branch = (body: readonly Statement[]): Bytes => this.#statements(body, [...labels, 'other']);
        return [this.#value(node.test), OP.if, branch(node.ifTrue), OP.else, branch(node.ifFalse), OP.end];
      }
      case 'switch':
        return this.#switch(node, labels);
      case 'loop':
        return this.#loop(node, labels);
      case 'return':
        return [this.#value(node.value), OP.return];
      case 'watch':
        return this.#watch(node);
      case 'group':
        return this.#statements(node.body, labels);
      case 'hardware':
        return this.#statements(node.simulated, labels);
      default:
        return [OP.br, unsigned(labels.length - 1 - labels.lastIndexOf(node.kind))];
    }
  }

  #statements(body: readonly Statement[], labels: Labels): Bytes {
    return body.map((statement) => this.#statement(statement, labels));
  }
}
