import { allocate, Cache, View } from '../memory';
import { Logic, System, VALVE_RANK } from './system';
import { Topology } from './topology';

const BUCKET_BITS = 14;

/** One setting of all mode bits. Each remembers its neighbours, so a switching costs a pointer and no lookup. */
@unmanaged
@final
export class Mode {
  /** Where settling ended the last time that it began here and changed only valves. */
  lastOutcome: Mode | null;
  private bits: View<bool>;
  private neighbours: View<Mode | null>;
  private nextInBucket: Mode | null;
  private afterLogic: Mode | null;
  private builtTopology: Topology | null;

  static builtCount: i32 = 0;
  private static buckets: View<Mode | null> = allocate<Mode | null>(0);
  private static wanted: View<bool> = allocate<bool>(0);
  private static holds: View<bool> = allocate<bool>(0);

  /** The mode with every bit clear. */
  static first(): Mode {
    Mode.buckets = allocate<Mode | null>(1 << BUCKET_BITS);
    Mode.wanted = allocate<bool>(System.bitCount);
    Mode.holds = allocate<bool>(System.conditions.length);
    return Mode.findWanted();
  }

  /** Empties the cache, and returns the new object for the same bits. */
  renew(): Mode {
    Mode.wanted.copyFrom(this.bits, System.bitCount);
    Mode.buckets.clear(1 << BUCKET_BITS);
    Cache.reset();
    return Mode.findWanted();
  }

  @inline has(bit: i32): bool {
    return this.bits[bit];
  }

  @inline flipped(bit: i32): Mode {
    if (this.neighbours[bit] === null) this.neighbours[bit] = this.findFlipped(bit);
    return changetype<Mode>(this.neighbours[bit]);
  }

  /** This mode after the valve guards that need no numbers, such as a gate taking over from a body diode. */
  @inline get resolved(): Mode {
    if (this.afterLogic === null) this.afterLogic = this.applyLogic();
    return changetype<Mode>(this.afterLogic);
  }

  @inline get topology(): Topology {
    if (this.builtTopology === null) this.builtTopology = this.build();
    return changetype<Topology>(this.builtTopology);
  }

  /** Also leaves the explicit form in `Topology.reduction`. */
  build(): Topology {
    Mode.builtCount++;
    return Topology.of(this.evaluateConditions());
  }

  private applyLogic(): Mode {
    let mode: Mode = this;
    // A cycle is left for the settling loop to report.
    for (let round = 0; round <= System.bitCount; round++) {
      const bit = mode.firstLogicalFlip();
      if (bit < 0) break;
      mode = mode.flipped(bit);
    }
    return mode;
  }

  private firstLogicalFlip(): i32 {
    const holds = this.evaluateConditions();
    for (let id = 0; id < System.guards.length; id++) {
      const guard = System.guards[id];
      if (guard.rank === VALVE_RANK && guard.logical && holds[guard.condition]) return guard.target;
    }
    return -1;
  }

  private evaluateConditions(): View<bool> {
    const holds = Mode.holds;
    for (let index = 0; index < System.conditions.length; index++) {
      const condition = System.conditions[index];
      const logic = condition.logic;
      if (logic === Logic.True) holds[index] = true;
      else if (logic === Logic.Bit) holds[index] = this.bits[condition.left];
      else if (logic === Logic.Not) holds[index] = !holds[condition.left];
      else if (logic === Logic.And) holds[index] = holds[condition.left] && holds[condition.right];
      else holds[index] = holds[condition.left] || holds[condition.right];
    }
    return holds;
  }

  private findFlipped(bit: i32): Mode {
    Mode.wanted.copyFrom(this.bits, System.bitCount);
    Mode.wanted[bit] = !Mode.wanted[bit];
    return Mode.findWanted();
  }

  private static findWanted(): Mode {
    const wanted = Mode.wanted;
    let hash: u32 = 0;
    for (let bit = 0; bit < System.bitCount; bit++) hash = (rotl<u32>(hash, 5) + u32(wanted[bit]) + 1) * 0x9e3779b1;
    const bucket = (hash >>> (32 - BUCKET_BITS)) as i32;
    let known = Mode.buckets[bucket];
    while (known !== null) {
      if (memory.compare(known.bits.address, wanted.address, System.bitCount) === 0) return known;
      known = known.nextInBucket;
    }
    const mode = Cache.object<Mode>();
    mode.bits = Cache.view<bool>(System.bitCount);
    mode.bits.copyFrom(wanted, System.bitCount);
    mode.neighbours = Cache.view<Mode | null>(System.bitCount);
    mode.nextInBucket = Mode.buckets[bucket];
    Mode.buckets[bucket] = mode;
    return mode;
  }
}
