/** The machines as textbooks write them, each in another frame than its element uses, and an integrator for them. */

type Vector = number[];

export interface Machine {
  /** The element's id and its settings, without pins and mechanics. */
  readonly id: string;
  readonly settings: string;
  /** Electrical states. All start at 0. */
  readonly order: number;
  readonly currents: (x: Vector, angle: number) => Vector;
  readonly torque: (x: Vector, angle: number) => number;
  readonly slopes: (x: Vector, angle: number, speed: number, terminalVolts: Vector) => Vector;
}

export const POLE_PAIRS = 2;
export const STATOR_OHMS = 0.8;
export const PHASES = [0, (2 * Math.PI) / 3, (4 * Math.PI) / 3];

function toRotor(abc: Vector, angle: number) {
  const project = (axis: (x: number) => number) =>
    (2 / 3) * PHASES.reduce((sum, lag, phase) => sum + abc[phase] * axis(POLE_PAIRS * angle - lag), 0);
  return [project(Math.cos), -project(Math.sin)];
}

const toPhases = ([d, q]: Vector, angle: number) =>
  PHASES.map((lag) => d * Math.cos(POLE_PAIRS * angle - lag) - q * Math.sin(POLE_PAIRS * angle - lag));

/** Park's equations. The states are id and iq. */
export function pmsm(ld: number, lq: number, flux: number): Machine {
  return {
    id: 'pmsm',
    settings: `r: ${STATOR_OHMS}, ld: ${ld}, lq: ${lq}, flux: ${flux}`,
    order: 2,
    currents: toPhases,
    torque: ([id, iq]) => 1.5 * POLE_PAIRS * ((ld * id + flux) * iq - lq * iq * id),
    slopes([id, iq], angle, speed, volts) {
      const [vd, vq] = toRotor(volts, angle);
      const w = POLE_PAIRS * speed;
      return [(vd - STATOR_OHMS * id + w * lq * iq) / ld, (vq - STATOR_OHMS * iq - w * (ld * id + flux)) / lq];
    },
  };
}

/** Phase variables. The states are the three currents. */
export function bldc(l: number, k: number): Machine {
  const shapes = (angle: number) =>
    PHASES.map((lag) => Math.max(-1, Math.min(1, (-6 / Math.PI) * Math.asin(Math.sin(POLE_PAIRS * angle - lag)))));
  return {
    id: 'bldc',
    settings: `r: ${STATOR_OHMS}, l: ${l}, k: ${k}`,
    order: 3,
    currents: (x) => x.slice(0, 3),
    torque: (x, angle) => (k / 2) * shapes(angle).reduce((sum, shape, phase) => sum + shape * x[phase], 0),
    slopes(x, angle, speed, volts) {
      const drives = shapes(angle).map((shape, phase) => volts[phase] - (k / 2) * speed * shape);
      const star = (drives[0] + drives[1] + drives[2]) / 3;
      return drives.map((drive, phase) => (drive - star - STATOR_OHMS * x[phase]) / l);
    },
  };
}

/** In the rotor's frame. The states are the flux linkages: d and q of the stator, then of the rotor. */
export function induction(rr: number, lls: number, llr: number, lm: number): Machine {
  const [ls, lr] = [lls + lm, llr + lm];
  const determinant = ls * lr - lm * lm;
  const stator = (x: Vector) => [0, 1].map((axis) => (lr * x[axis] - lm * x[axis + 2]) / determinant);
  const rotor = (x: Vector) => [0, 1].map((axis) => (ls * x[axis + 2] - lm * x[axis]) / determinant);
  return {
    id: 'induction_machine',
    settings: `rs: ${STATOR_OHMS}, rr: ${rr}, lls: ${lls}, llr: ${llr}, lm: ${lm}`,
    order: 4,
    currents: (x, angle) => toPhases(stator(x), angle),
    torque(x) {
      const [id, iq] = stator(x);
      return 1.5 * POLE_PAIRS * (x[0] * iq - x[1] * id);
    },
    slopes(x, angle, speed, volts) {
      const [vd, vq] = toRotor(volts, angle);
      const [id, iq] = stator(x);
      const [ird, irq] = rotor(x);
      const w = POLE_PAIRS * speed;
      return [vd - STATOR_OHMS * id + w * x[1], vq - STATOR_OHMS * iq - w * x[0], -rr * ird, -rr * irq];
    },
  };
}

/** One step of the classic Runge–Kutta method. */
export function rk4(slopes: (seconds: number, x: Vector) => Vector, seconds: number, x: Vector, step: number) {
  const ahead = (by: number, k: Vector) =>
    slopes(
      seconds + by,
      x.map((value, index) => value + by * k[index]),
    );
  const k1 = slopes(seconds, x);
  const k2 = ahead(step / 2, k1);
  const k3 = ahead(step / 2, k2);
  const k4 = ahead(step, k3);
  return x.map((value, index) => value + (step / 6) * (k1[index] + 2 * k2[index] + 2 * k3[index] + k4[index]));
}
