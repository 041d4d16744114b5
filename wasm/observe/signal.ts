import { blame, Culprit, Fault, raise } from '../host';
import { allocate, Doubles } from '../memory';
import { State } from '../solver/state';

const RESULT = changetype<Doubles>(memory.data(8, 8));

/** Something that is probed, measured or sampled: one output of the linear system, or a function of several. */
@final
export class Signal {
  static all: Signal[] = [];

  readonly id: i32 = Signal.all.length;
  readonly arguments: Doubles;

  constructor(
    readonly firstOutput: i32,
    readonly outputCount: i32,
    /** In the function table; 0 for a plain output. */
    readonly functionIndex: u32,
  ) {
    this.arguments = allocate<f64>(outputCount);
  }

  valueAt(x: Doubles): f64 {
    const outputs = State.topology.outputs.from(this.firstOutput);
    if (this.functionIndex === 0) return outputs[0].value.dot(x);
    for (let k = 0; k < this.outputCount; k++) this.arguments[k] = outputs[k].value.dot(x);
    return this.callFunction(this.arguments);
  }

  @inline callFunction(outputs: Doubles): f64 {
    call_indirect<void>(this.functionIndex, outputs.address, RESULT.address);
    return RESULT[0];
  }

  /** For a value that something depends on. A probe alone may have gaps, as a ratio does while both parts are zero. */
  @inline finiteValueAt(x: Doubles): f64 {
    // A task samples in every period, and nearly always a plain output.
    const value = this.functionIndex === 0 ? State.topology.outputs[this.firstOutput].value.dot(x) : this.valueAt(x);
    if (!isFinite(value)) this.fail();
    return value;
  }

  fail(): void {
    blame(Culprit.Signal, this.id);
    raise(Fault.NotFinite);
  }
}
