import { Clock } from '../clock';
import { blame, Culprit, Fault, raise } from '../host';
import { allocate, Ints } from '../memory';

const WINDOW_EVENTS = 4096;
/** No power circuit switches this often for that many events on end. */
const LEAST_MEAN_SPACING_SECONDS = 2e-10;
const REMEMBERED = 64;

/** Notices switching that has stopped making progress, and names the guards that take part. */
export class Chatter {
  private static recent: Ints = allocate<i32>(0);
  private static firedCount: u32 = 0;
  private static eventsInWindow: i32 = 0;
  private static windowStart: i64 = 0;

  static prepare(): void {
    Chatter.recent = allocate<i32>(REMEMBERED);
  }

  @inline static noteFiring(guard: i32): void {
    Chatter.recent[Chatter.firedCount++ & (REMEMBERED - 1)] = guard;
  }

  @inline static noteEvent(): void {
    if (++Chatter.eventsInWindow < WINDOW_EVENTS) return;
    if (Clock.seconds(Clock.now - Chatter.windowStart) < WINDOW_EVENTS * LEAST_MEAN_SPACING_SECONDS) Chatter.fail();
    Chatter.eventsInWindow = 0;
    Chatter.windowStart = Clock.now;
  }

  static fail(): void {
    for (let k: u32 = 0; k < min<u32>(Chatter.firedCount, REMEMBERED); k++) blame(Culprit.Guard, Chatter.recent[k]);
    raise(Fault.Chatter);
  }
}
