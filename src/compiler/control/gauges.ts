import { NOWHERE } from '../../language/diagnostic.ts';
import type { Design } from '../design.ts';
import type { Expression, Gauge, Statement, Variable } from '../ir/nodes.ts';
import { isIq, type Type } from '../ir/types.ts';
import { variablesRead, visitExpressions } from '../ir/walk.ts';
import type { TaskDraft, Unit } from './task-draft.ts';

/** Marks what the simulation must watch for overflow: every fixed-point signal, and each operation that can leave 32 bits. */

const mayOverflow = (kernel: string): boolean => /^(wrap_|iq_|i32_abs$|f32_to_i32$)/.test(kernel);

export class Gauges {
  readonly #known = new Map<string, Gauge>();
  readonly #instances: Design['instances'];

  constructor({ instances }: Design) {
    this.#instances = instances;
  }

  /** Before the task is scheduled. */
  fit({ units, transitions, readings, inputs }: TaskDraft): void {
    const taps = new Set(inputs.filter(({ saturates }) => saturates).map(({ variable }) => variable));
    for (const [index, unit] of units.entries()) units[index] = this.#watched(unit, taps);
    for (const unit of transitions) this.#markOperations(unit.statements, unit);
    for (const reading of readings.filter((statement) => statement.kind === 'declare')) {
      const { name } = reading.variable;
      const instance = this.#instances.get(name) ?? this.#instances.get(name.replace(/\.\w+$/, ''));
      this.#markOperations([reading], { name, span: instance?.span ?? NOWHERE });
    }
  }

  #gauge({ name: owner, span, title }: Owner, name: string, type: Type, isInside: boolean): Gauge {
    const key = `${name} ${type} ${isInside}`;
    const gauge = this.#known.get(key) ?? { name, owner, span, type, isInside, isBlock: title !== undefined };
    this.#known.set(key, gauge);
    return gauge;
  }

  #markOperations(statements: readonly Statement[], owner: Owner): void {
    const mark = (node: Expression, type: Type): void => {
      if (node.kind === 'call' && mayOverflow(node.kernel)) node.gauge ??= this.#gauge(owner, owner.name, type, true);
    };
    // A product with an integer is worked out in counts, and only then given its format.
    visitExpressions(statements, (node) =>
      node.kind === 'cast' && isIq(node.type) ? mark(node.operand, node.type) : mark(node, node.type),
    );
  }

  #watched(unit: Unit, taps: ReadonlySet<Variable>): Unit {
    const { statements, update = [], makes, title } = unit;
    const everything = [...statements, ...update];
    this.#markOperations(everything, unit);
    const watch = (variable: Variable, name: string, isInside: boolean): Statement => ({
      kind: 'watch',
      variable,
      gauge: this.#gauge(unit, name, variable.type, isInside),
    });
    const sampled = taps.size > 0 ? [...variablesRead(everything)].filter((variable) => taps.has(variable)) : [];
    const watches = [
      ...sampled.map((variable) => watch(variable, unit.name, true)),
      ...makes.filter(({ type }) => isIq(type)).map((made) => watch(made, title ? made.name : unit.name, false)),
    ];
    return { ...unit, statements: [...statements, ...watches] };
  }
}

type Owner = Pick<Unit, 'name' | 'span' | 'title'>;
