/** The two Myway platforms, from chapters 7 and 8 of SimCoder's manual. */

export type PlatformId = 'pe_pro' | 'pe_expert3';

export interface Platform {
  readonly id: PlatformId;
  readonly title: string;
  /** Its I/O is on numbered boards, and PE-OS takes the number first. */
  readonly hasBoards: boolean;
  /** As `pwm1` names it. */
  readonly carrier: 'triangle_low' | 'triangle_high';
  readonly invertsGates: boolean;
  readonly lowestCarrierHz: number;
  readonly longestDeadSeconds: number;
  readonly adcBits: number;
  /** Channels to a conversion. */
  readonly adcGroupSize: number;
  readonly interruptChannels: readonly number[];
  /** A, B and Z, where the encoder shares the digital inputs. */
  readonly encoderChannels: readonly number[];
  readonly models: readonly string[];
}

/** The PE-Pro's CPU clock. The PE-Expert3's counters are not documented, so there it is only the simulation's unit. */
export const CLOCK_HZ = 150e6;
export const CLOCKS_PER_MICROSECOND = CLOCK_HZ / 1e6;
/** As PE-OS numbers them. */
export const TASK_TIMERS = [0, 1];
export const DIGITAL_CHANNELS = 16;

const ON_BOTH = ['pwm3', 'pwm3_sv', 'start_pwm', 'stop_pwm', 'adc', 'digital_in', 'digital_out', 'encoder'];

const PE_PRO: Platform = {
  id: 'pe_pro',
  title: 'The PE-Pro/F28335',
  hasBoards: false,
  carrier: 'triangle_low',
  invertsGates: true,
  lowestCarrierHz: 1145,
  longestDeadSeconds: 24e-6,
  adcBits: 12,
  adcGroupSize: 2,
  interruptChannels: [1, 2, 3, 4, 5, 6, 7, 8, 13, 14, 15],
  encoderChannels: [0, 1, 2],
  models: [...ON_BOTH, 'apwm', 'dac', 'trip_zone'],
};

const PE_EXPERT3: Platform = {
  id: 'pe_expert3',
  title: 'The PE-Expert3',
  hasBoards: true,
  carrier: 'triangle_high',
  invertsGates: false,
  // The manual gives no limits and no resolution, so these only keep the simulation's numbers in range.
  lowestCarrierHz: 1,
  longestDeadSeconds: 1,
  adcBits: 24,
  adcGroupSize: 4,
  interruptChannels: [6],
  encoderChannels: [],
  models: [...ON_BOTH, 'pwm3_sub', 'counter', 'capture', 'led'],
};

export function forEachPlatform<Item>(make: (platform: Platform) => Item): Record<PlatformId, Item> {
  return { pe_pro: make(PE_PRO), pe_expert3: make(PE_EXPERT3) };
}
