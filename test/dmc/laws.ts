import type { Case } from './play.ts';

/** For each block, inputs whose outputs have a closed form. None of it repeats the block's own steps. */

export interface Law extends Case {
  readonly title: string;
  /** By pin. `undefined` leaves a sample unchecked, as during a transient. */
  readonly wanted: Record<string, (k: number) => number | undefined>;
  /** Beyond rounding; each law that has one says why. */
  readonly slack?: number;
}

const { sin, cos, sqrt, min, max, floor, exp, PI } = Math;
const TURN = 2 * PI;
const FS = 10_000;
const fraction = (x: number): number => x - floor(x);
/** 50 Hz, started clear of every sector boundary. */
const angle = (k: number): number => (TURN * 50 * k) / FS + 0.01;
const phase = (theta: number, leg: number): number => cos(theta - (leg * TURN) / 3);
const phases = (theta: number): number[] => [0, 1, 2].map((leg) => phase(theta, leg));
const centred = (theta: number, leg: number): number =>
  phase(theta, leg) - (max(...phases(theta)) + min(...phases(theta))) / 2;
const legs = (duty: (k: number, leg: number) => number) =>
  Object.fromEntries(['ta', 'tb', 'tc'].map((pin, leg) => [pin, (k: number) => duty(k, leg)]));
const from = (first: number, value: (k: number) => number | undefined) => (k: number) =>
  k < first ? undefined : value(k);
/** An angle within a hair of the seam may rightly come out at either end. */
const offSeam = (turns: number): number | undefined =>
  Math.abs(fraction(turns) - 0.5) < 0.48 ? fraction(turns) : undefined;

function law(
  block: string,
  title: string,
  params,
  inputs,
  wanted,
  { count = 200, ...rest } = {} as Partial<Law> & { count?: number },
): Law {
  const list = (source) => Array.from({ length: count }, (_, k) => (typeof source === 'number' ? source : source(k)));
  const played = Object.fromEntries(Object.entries(inputs).map(([pin, source]) => [pin, list(source)]));
  return { id: `dmc_${block}`, title, fs: FS, params, inputs: played, outputs: Object.keys(wanted), wanted, ...rest };
}

const unit = { al: (k) => cos(angle(k)), be: (k) => sin(angle(k)) };
const frame = { sin: unit.be, cos: unit.al };
const leading = { al: (k) => cos(angle(k) + 1), be: (k) => sin(angle(k) + 1) };
const [a, b, c] = [0, 1, 2].map((leg) => (k) => phase(angle(k), leg));
const duty = (leg) => (k) => 0.6 + 0.3 * phase(angle(k), leg);
const gains = { kp: 0.5, ki: 0.01 };
const speedBases = { base_frequency: 100, cutoff_frequency: 200, base_rpm: 3000 };
const speedRise = (k) => 1 - (1 + (TURN * 200) / FS) ** -(k + 1);
/** The library's 0.866 is 2.5e-5 short, and counts twice in a duty. */
const ROOT3 = { slack: 6e-5 };

/** An induction machine in the steady state, in the frame of its rotor flux; Ib = 10 A, Vb = 400 V, 50 Hz. */
const machine = { rotor_resistance: 10, rotor_inductance: 0.1 };
const [ID, IQ, RS, LS, LM] = [0.5, 0.4, 2, 0.1, 0.095];
const SLIP_PU = IQ / (TURN * 60 * 0.01 * ID);
const turning = (d: number, q: number) => [
  (k) => d * cos(angle(k)) - q * sin(angle(k)),
  (k) => d * sin(angle(k)) + q * cos(angle(k)),
];
const [id, iq] = turning(ID, IQ);
const [flux_d, flux_q] = turning(ID, 0);
const [ud, uq] = turning((RS * ID - TURN * 50 * (LS - LM ** 2 / 0.1) * IQ) / 40, (RS * IQ + TURN * 50 * LS * ID) / 40);

/** The linear observer's response, e/E, from its z-transform; its plant is sampled exactly. */
function observerLagTurns(): number {
  const [decay, step] = [exp(-1 / (0.002 * FS)), (TURN * 50) / FS];
  const loop = 2 * 0.4 * 10 * (1 - decay);
  // e/E = loop·f / ((1 − decay/z + loop/z)(1 − (1 − f)/z) + loop·f/z), with f = 0.2.
  const [p, q] = [loop - decay, -0.8];
  const [first, second] = [p + q + loop * 0.2, p * q];
  return Math.atan2(-first * sin(step) - second * sin(2 * step), 1 + first * cos(step) + second * cos(2 * step)) / TURN;
}

const sixStep = (shift: number) => (k) => sin(TURN * ((k + 0.5) / 120 + shift / 12));

// biome-ignore format: one law to an entry reads as a table.
export const LAWS: readonly Law[] = [
  law('clarke', 'two phases of a balanced set give a unit vector', {}, { a, b }, unit),
  law('clarke', 'with three phases, zero sequence stays in alpha only', { input_phases: 3 },
    { a: (k) => a(k) + 0.2, b: (k) => b(k) + 0.2, c: (k) => c(k) + 0.2 }, { al: (k) => a(k) + 0.2, be: unit.be }),
  law('park', 'a vector one radian ahead stands still', {}, { ...leading, ...frame }, { d: () => cos(1), q: () => sin(1) }),
  law('ipark', 'constants turn with the frame', {}, { d: cos(1), q: sin(1), ...frame }, leading),
  law('phase_volt', 'the common part of the duties drops out', {}, { v1: duty(0), v2: duty(1), v3: duty(2), vdc: 1.5 },
    { va: (k) => 0.45 * a(k), vb: (k) => 0.45 * b(k), vc: (k) => 0.45 * c(k), be: (k) => 0.45 * unit.be(k) }),
  law('phase_volt', 'lower duties negate', { out_of_phase: true }, { v1: duty(0), v2: duty(1), v3: duty(2), vdc: 1.5 },
    { al: (k) => -0.45 * a(k), vc: (k) => -0.45 * c(k) }),
  law('angle_math', 'corrects once, and passes both ends', {}, { in: (k) => [-0.25, 0, 1, 1.25, 2.25][k] },
    { out: (k) => [0.75, 0, 1, 0.25, 1.25][k] }, { count: 5 }),
  law('angle_math', 'centres', { angle_range: '-0.5..0.5' }, { in: (k) => [-0.75, -0.5, 0.5, 0.75][k] },
    { out: (k) => [0.25, -0.5, 0.5, -0.25][k] }, { count: 4 }),

  law('pi', 'ramps at kp·ki, and starts again after a reset', gains, { ref: 0.5, fbk: 0.1, rst: (k) => Number(k === 100) },
    { out: (k) => 0.2 * (1 + 0.01 * (k < 100 ? k + 1 : k - 100)) }),
  law('pi', 'holds its integral while limited', { kp: 1, ki: 0.25 }, { ref: (k) => (k < 50 ? 0.5 : 0), fbk: 0 },
    { out: (k) => (k < 50 ? min(0.5 + 0.125 * (k + 1), 1) : 0.625) }),
  law('pi_pos', 'takes the shorter way', gains, { ref: 0.1, fbk: 0.9 }, { out: (k) => 0.1 * (1 + 0.01 * (k + 1)) }),
  law('pi_reg4', 'ramps at ki', gains, { ref: 0.3, fbk: 0.1 }, { out: (k) => 0.1 + 0.002 * (k + 1) }),
  law('pi_pos_reg4', 'takes half a turn backward', gains, { ref: 0.75, fbk: 0.25 }, { out: (k) => max(-0.25 - 0.005 * (k + 1), -1) }),
  law('pid_reg3', 'differentiates a ramp', { kp: 0.5, ki: 0, kd: 4 }, { ref: (k) => k / 256, fbk: 0 },
    { out: (k) => (k + (k > 0 ? 4 : 0)) / 512 }),
  law('pid_reg3', 'with kc = ki the integral settles at the limit', { kp: 0.5, ki: 0.25, kc: 0.25 },
    { ref: (k) => (k < 100 ? 1 : -1), fbk: 0 }, { out: (k) => (k === 100 ? 1 - 0.5 - 2 * 0.125 : undefined) }),
  law('pid_grando', 'weights the set point in the proportional path only', { ...gains, kr: 0.5 }, { ref: 0.6, fbk: 0.1 },
    { out: (k) => 0.5 * (0.2 + 0.005 * (k + 1)) }),
  law('pid_grando', 'rings at half the sampling rate', { kd: 1 / 1024, cutoff_frequency: 100 }, { ref: 0.25, fbk: 0 },
    { out: from(150, (k) => 0.25 + (25 / 2048) * (10 + (-1) ** k / 1.9)) }, { fs: 1000 }),

  law('ramp_gen', 'runs from 0 to −1 backward', { base_frequency: 78.125 }, { freq: -0.75 },
    { out: (k) => -fraction((3 * (k + 1)) / 512) }),
  law('rmp_cntl', 'steps by 0.0000305 and flags', { delay: 2 }, { in: -0.00032 },
    { out: (k) => -0.0000305 * min(floor((k + 1) / 2), 10), flag: (k) => Number(k >= 20) }),
  law('rmp2_cntl', 'rises to its limit, then falls to the other', { delay: 1, min_output: 15, max_output: 40 },
    { in: (k) => (k < 100 ? 1000 : -1000) }, { out: (k) => (k < 100 ? min(k + 1, 40) : max(139 - k, 15)) }, { integerPins: ['in'] }),
  law('rmp3_cntl', 'falls from its maximum, and flags a sample late', { delay: 3, max_output: 1000 }, { in: 950 },
    { out: (k) => max(1000 - floor((k + 1) / 3), 950), flag: (k) => Number(k >= 150) }, { integerPins: ['in'] }),
  law('impulse', 'pulses at the end of each period', {}, { in: 7 }, { out: (k) => Number(k % 7 === 6) }),
  law('comtn_trig', 'fires 30° less two samples after each crossing', {},
    { pnt: (k) => floor(k / 20) % 6, va: sixStep(1), vb: sixStep(-3), vc: sixStep(5), time: (k) => k },
    { trig: from(240, (k) => Number(k % 20 === 18)) }, { count: 500, integerPins: ['time'] }),

  law('svgen', 'centres the phases, scaled by 2/√3', {}, unit, legs((k, leg) => (2 / sqrt(3)) * centred(angle(k), leg)), ROOT3),
  law('svgen_comm', 'centres the phases', {}, unit, legs((k, leg) => centred(angle(k), leg))),
  law('svgen_dpwm', 'rests the highest phase at −1', {}, unit,
    legs((k, leg) => (2 / sqrt(3)) * (max(...phases(angle(k))) - phase(angle(k), leg)) - 1), ROOT3),
  law('svgen_mf', 'is SVGEN inverted', { base_frequency: 78.125 }, { f: 0.75, gain: 0.9, offset: 0.05 },
    legs((k, leg) => 0.05 - 0.9 * (2 / sqrt(3)) * centred((TURN * 3 * (k + 1)) / 512, leg))),
  law('vhz_profile', 'follows three lines, and holds beyond them',
    { low_frequency: 0.2, high_frequency: 0.8, max_frequency: 1, min_voltage: 0.1, max_voltage: 0.7 },
    { freq: (k) => [1.5, 0, -0.5, 1.5, 0.9][k] }, { volt: (k) => [0, 0.1, 0.4, 0.4, 0.7][k] }, { count: 5 }),

  law('speed_est', 'is a first-order lag', speedBases, { theta: (k) => fraction((k + 1) / 128) }, { wr: (k) => 0.78125 * speedRise(k) }),
  law('speed_fr', 'reads a backward speed', speedBases, { theta: (k) => fraction(-(k + 1) / 128) },
    { wr: (k) => -0.78125 * speedRise(k) }),
  law('speed_fr', 'stops at 1 pu', speedBases, { theta: (k) => fraction(k / 64) }, { wr: from(20, () => 1), rpm: from(20, () => 3000) }),
  law('speed_prd', 'divides, holds on a repeated stamp, and is a tick short across the restart',
    { sprocket_teeth: 25, base_rpm: 2400, tick_frequency: 1e6 }, { time: (k) => [0, 4000, 4000, 32000, 1233][k] },
    { wr: (k) => [0, 0.25, 0.25, 1 / 28, 0.5][k], rpm: (k) => [0, 600, 600, 85, 1200][k] }, { count: 5, integerPins: ['time'] }),

  law('cur_mod', 'has no slip without flux', { ...machine, base_frequency: 78.125 }, { iq: 0.5, id: 0, wr: 0.5 },
    { theta: (k) => (k + 1) / 256 }),
  // With the flux rising as 1 − 0.99^n, a torque current that does the same keeps the slip steady.
  law('cur_mod', 'slips by iq/(τ·m)', { ...machine, base_frequency: 78.125 }, { iq: (k) => IQ * (1 - 0.99 ** (k + 1)), id: ID, wr: 0.25 },
    { theta: (k) => (k + 1) * (0.25 / 128 + IQ / (TURN * 0.01 * ID * FS)) }),
  // The current model's angle is one sample, 0.031 rad, old, and the corrector passes on a part of that.
  law('aci_fe', 'finds the flux of a loaded machine',
    { ...machine, stator_resistance: RS, stator_inductance: LS, magnetizing_inductance: LM, base_current: 10, base_voltage: 400, kp: 0.2, ki: 0 },
    { ud, uq, id, iq }, { flux_d: from(2800, flux_d), flux_q: from(2800, flux_q), theta: from(2800, (k) => offSeam(angle(k) / TURN)) },
    { count: 3000, slack: 0.031 * ID * 0.5 }),
  law('aci_se', 'takes the slip from the speed of the flux', { ...machine, ...speedBases, base_frequency: 60 },
    { flux_d, flux_q, theta: (k) => fraction(angle(k) / TURN), id, iq }, { wr: from(150, () => 50 / 60 - SLIP_PU) }),
  law('aci_se', 'has no slip without flux', { ...machine, ...speedBases }, { flux_d: 0, flux_q: 0, theta: 0, id, iq }, { wr: () => 0 }),
  // With no current, the voltage is the EMF.
  law('smopos', 'lags as its transfer function says',
    { stator_resistance: 1, stator_inductance: 0.002, base_current: 10, base_voltage: 100, kslide: 0.4, kslf: 0.2 },
    { v_al: (k) => -0.3 * unit.be(k), v_be: (k) => 0.3 * unit.al(k), i_al: 0, i_be: 0 },
    { theta: from(100, (k) => offSeam(angle(k) / TURN - observerLagTurns())) }),
];
