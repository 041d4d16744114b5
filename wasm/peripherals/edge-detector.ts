import { Device } from './device';

/** As in src/compiler/devices.ts. */
export const RISING = 1;
export const FALLING = 2;

/** Follows a logic level. The level that a run starts with is no edge. */
@final
export class Level {
  isHigh: bool = false;
  private isKnown: bool = false;

  /** The edge, or 0. */
  @inline follow(isHigh: bool): i32 {
    const edge = !this.isKnown || isHigh === this.isHigh ? 0 : isHigh ? RISING : FALLING;
    this.isKnown = true;
    this.isHigh = isHigh;
    return edge;
  }
}

/** An external interrupt, XINTn. */
@final
export class EdgeDetector extends Device {
  private level: Level = new Level();

  constructor(private edges: i32) {
    super();
  }

  poll(): void {
    if ((this.level.follow(this.levelOf(0)) & this.edges) !== 0) this.isPending = true;
  }
}
