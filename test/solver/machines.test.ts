import { describe, expect, test } from 'vitest';
import { expectToPass, rowsOf } from '../support/simulate.ts';
import { bldc, induction, type Machine, PHASES, POLE_PAIRS, pmsm, rk4, STATOR_OHMS } from './textbook-machines.ts';

const INERTIA = 1e-3;
const FRICTION = 2e-3;
const OMEGA = 2 * Math.PI * 50;
const SYNCHRONOUS = OMEGA / POLE_PAIRS;
const ROWS = 40;

const MACHINES = {
  'surface PMSM': pmsm(3e-3, 3e-3, 0.1),
  'interior PMSM': pmsm(2e-3, 5e-3, 0.1),
  BLDC: bldc(2e-3, 0.35),
  'induction machine': induction(1, 1e-3, 1.5e-3, 20e-3),
};

const place = ({ id, settings }: Machine, speed = 0) =>
  `M = ${id}(a, b, c, shaft, ${settings}, pole_pairs: ${POLE_PAIRS}, j: ${INERTIA}, friction: ${FRICTION}, speed0: ${speed})`;

/** Each column is within `share` of its own peak in the reference. */
function expectColumns(rows: number[][], reference: number[][], names: string[], share: number) {
  names.forEach((name, column) => {
    const peak = Math.max(...reference.map((row) => Math.abs(row[column])));
    const worst = Math.max(...reference.map((row, index) => Math.abs(rows[index + 1][column + 1] - row[column])));
    expect(worst / peak, name).toBeLessThan(share);
  });
}

interface Scene {
  readonly circuit: string;
  /** What that circuit puts on one terminal, given the current into it. */
  readonly volts: (seconds: number, phase: number, amperes: number) => number;
  readonly speed: number;
  readonly stopSeconds: number;
  readonly steps: number;
  readonly share: number;
}

/** The reference has no events: to it an open terminal is this resistance, which leaks about 1 mA. */
const OPEN_OHMS = 40e3;
const BUS_VOLTS = 100;
const DROP_VOLTS = 1;
const grid = (seconds: number, phase: number) => -40 * Math.sin(OMEGA * seconds + 0.4 - PHASES[phase]);
const gridText = (phase: number) => `-40 * sin(${OMEGA} * t + 0.4 - ${PHASES[phase]})`;
const gridOn = (...nets: string[]) =>
  nets.map((net, phase) => `V${net} = vcontrolled(${net}, gnd, ${gridText(phase)})`).join('\n');

/** Sine PWM at 10 kHz with 2 µs of dead time until `offSeconds`. Then every gate is off, and the bus is `laterVolts`. */
function inverter(offSeconds: number, laterVolts: number): Scene {
  const gates = ['a', 'b', 'c'].map((leg, phase) => {
    const lead = `${gridText(phase)} - carrier`;
    return `${leg}h: on && ${lead} > 2, ${leg}l: on && ${lead} < -2`;
  });
  return {
    circuit: `
      on = !step(time: ${offSeconds})
      carrier = triangle(freq: 10k, low: -50, high: 50)
      Bus = vcontrolled(bus, gnd, on ? ${BUS_VOLTS} : ${laterVolts})
      Inv = inverter3(bus, gnd, a, b, c, ${gates.join(', ')}, vf: ${DROP_VOLTS})`,
    volts(seconds, phase, amperes) {
      const on = seconds < offSeconds;
      const bus = on ? BUS_VOLTS : laterVolts;
      const lead = grid(seconds, phase) - (50 - 200 * Math.abs(((seconds * 1e4) % 1) - 0.5));
      if (on && Math.abs(lead) > 2) return lead > 0 ? bus : 0;
      return Math.max(-DROP_VOLTS, Math.min(bus + DROP_VOLTS, bus / 2 - OPEN_OHMS * amperes));
    },
    speed: SYNCHRONOUS,
    stopSeconds: 16.2e-3,
    steps: 162_000,
    // The reference's leak, and its gate edges, which are up to 50 ns off.
    share: 2e-3,
  };
}

const SCENES: Record<string, Scene> = {
  // The bound is ten times the solver's tolerance for nonlinear terms, which adds up over the run.
  'starts on the grid': {
    circuit: gridOn('a', 'b', 'c'),
    volts: grid,
    speed: 0,
    stopSeconds: 0.1,
    steps: 20_000,
    share: 1e-4,
  },
  'runs with a phase open': {
    circuit: `${gridOn('a', 'b')}\nFuse = switch(c, gnd, gate: 0)`,
    volts: (seconds, phase, amperes) => (phase < 2 ? grid(seconds, phase) : -OPEN_OHMS * amperes),
    speed: SYNCHRONOUS,
    stopSeconds: 16.2e-3,
    steps: 162_000,
    // The reference's leak.
    share: 1e-3,
  },
  'runs behind an inverter with dead time': inverter(1, BUS_VOLTS),
  'coasts below the bus with every gate off': inverter(8.2e-3, BUS_VOLTS),
  'rectifies above the bus with every gate off': inverter(8.2e-3, 12),
};

/** Rows of ia, ib, torque, speed and the voltage from b to c. */
function integrate(machine: Machine, { volts, speed, stopSeconds, steps }: Scene) {
  const { order } = machine;
  const terminals = (seconds: number, x: number[]) =>
    machine.currents(x, x[order]).map((amperes, phase) => volts(seconds, phase, amperes));
  const slopes = (seconds: number, x: number[]) => [
    ...machine.slopes(x, x[order], x[order + 1], terminals(seconds, x)),
    x[order + 1],
    (machine.torque(x, x[order]) - FRICTION * x[order + 1]) / INERTIA,
  ];
  const step = stopSeconds / steps;
  const rows: number[][] = [];
  let x = [...new Array(order).fill(0), 0, speed];
  for (let done = 1; done <= steps; done++) {
    x = rk4(slopes, (done - 1) * step, x, step);
    if (done % (steps / ROWS) !== 0) continue;
    const [ia, ib] = machine.currents(x, x[order]);
    const [, vb, vc] = terminals(done * step, x);
    rows.push([ia, ib, machine.torque(x, x[order]), x[order + 1], vb - vc]);
  }
  return rows;
}

describe.each(Object.entries(MACHINES))('the %s, like its textbook equations,', (_, machine) => {
  test.each(Object.entries(SCENES))('%s', (_, scene) => {
    const probes = ['M.ia', 'M.ib', 'M.torque', 'M.speed', 'v(b, c)'];
    const rows = rowsOf(`
      simulate(stop: ${scene.stopSeconds}, step: ${scene.stopSeconds / ROWS})
      ${scene.circuit}
      ${place(machine, scene.speed)}
      probe ${probes.join(', ')}`);
    expectColumns(rows, integrate(machine, scene), probes, scene.share);
  });
});

// The bounds of 0.001 % leave room for the solver's tolerance, and for what remains of the start.
describe('steady state', () => {
  const held = (machine: Machine, speed: number) => `
    simulate(stop: 0.5)
    ${place(machine, speed)}
    Drive = speed_source(shaft, ${speed})
    power  = v(a) * M.ia + v(b) * M.ib + v(c) * M.ic
    copper = ${STATOR_OHMS} * (M.ia * M.ia + M.ib * M.ib + M.ic * M.ic)`;

  test.each([
    ['surface PMSM', 3e-3, 3e-3],
    ['interior PMSM', 2e-3, 5e-3],
  ] as const)('the %s has the currents of its phasor diagram', (name, ld, lq) => {
    const [vd, vq] = [-40 * Math.sin(0.4), 40 * Math.cos(0.4) - OMEGA * 0.1];
    const determinant = STATOR_OHMS ** 2 + OMEGA ** 2 * ld * lq;
    const id = (STATOR_OHMS * vd + OMEGA * lq * vq) / determinant;
    const iq = (STATOR_OHMS * vq - OMEGA * ld * vd) / determinant;
    const torque = 1.5 * POLE_PAIRS * (0.1 + (ld - lq) * id) * iq;
    expectToPass(`${held(MACHINES[name], SYNCHRONOUS)}
      ${gridOn('a', 'b', 'c')}
      measure d = mean(M.id, from: 0.48) expect ${id} within 100u
      measure q = mean(M.iq, from: 0.48) expect ${iq} within 100u
      measure shaft = mean(-Drive.torque, from: 0.48) expect ${torque - FRICTION * SYNCHRONOUS} within 0.001%
      measure converted = mean(power - copper, from: 0.48) expect ${torque * SYNCHRONOUS} within 0.001%`);
  });

  test.each([1, 0.05, -0.05, 1.5])('the induction machine follows its T circuit at a slip of %f', (slip) => {
    const [rotorOhms, rotorReactance] = [1 / slip, OMEGA * 21.5e-3];
    const transfer = (OMEGA * 20e-3) ** 2 / (rotorOhms ** 2 + rotorReactance ** 2);
    const ohms = Math.hypot(STATOR_OHMS + transfer * rotorOhms, OMEGA * 21e-3 - transfer * rotorReactance);
    const amperes = 40 / Math.SQRT2 / ohms;
    const gapWatts = 3 * amperes ** 2 * transfer * rotorOhms;
    expectToPass(`${held(MACHINES['induction machine'], (1 - slip) * SYNCHRONOUS)}
      ${gridOn('a', 'b', 'c')}
      measure current = rms(M.ia, from: 0.48) expect ${amperes} within 0.001%
      measure torque = mean(M.torque, from: 0.48) expect ${gapWatts / SYNCHRONOUS} within 0.001%
      measure gap = mean(power - copper, from: 0.48) expect ${gapWatts} within 0.001%`);
  });

  test('the BLDC on two flat tops is a DC machine', () => {
    // Phase a is at −1 and phase b at +1 from 30° to 90°, which takes 0.52 s here.
    const amperes = (10 - 0.35) / (2 * STATOR_OHMS);
    expectToPass(`simulate(stop: 0.5)
      M = bldc(gnd, b, c, shaft, ${MACHINES.BLDC.settings}, pole_pairs: 2, j: 1m, speed0: 1, angle0: pi / 12)
      Drive = speed_source(shaft, 1)
      V = vdc(b, gnd, v: 10)
      Open = switch(c, gnd, gate: 0)
      measure current = at(M.ib, t: 0.4) expect ${amperes} within 0.001%
      measure torque = at(M.torque, t: 0.4) expect ${0.35 * amperes} within 0.001%`);
  });

  test.each(['surface PMSM', 'interior PMSM', 'BLDC'] as const)(
    'the %s gives a rectifier what its shaft takes',
    (name) => {
      expectToPass(`${held(MACHINES[name], SYNCHRONOUS)}
      Diodes = diode_bridge3(a, b, c, bus, gnd)
      Battery = vdc(bus, gnd, v: 40)
      taken = (Drive.torque - ${FRICTION} * M.speed) * M.speed
      measure balance = mean(taken - copper - 40 * Battery.i, from: 0.48) expect 0 within 2m // of about 200 W
      measure charging = min(Battery.i > 1, from: 0.48) expect 1 within 0.1`);
    },
  );
});

describe('the DC machine', () => {
  const machine = (speed: number) =>
    `M = dc_machine(a, b, shaft, r: 0.5, l: 2m, k: 0.1, j: 100u, speed0: ${speed})\nBearing = friction(shaft, viscous: 1m)`;
  const bridge = (high: string, low: string) => `
    Bus = vdc(bus, gnd, v: 24)
    Bridge = full_bridge(bus, gnd, a, b, ah: ${high}, al: ${low}, bh: ${low}, bl: ${high}, vf: 1)`;

  test('starts like its textbook equations', () => {
    const rows = rowsOf(`simulate(stop: 40m, step: 1m)\n${bridge('1', '0')}\n${machine(0)}\nprobe M.i, M.speed`);
    const slopes = (_: number, [i, w]: number[]) => [(24 - 0.5 * i - 0.1 * w) / 2e-3, (0.1 * i - 1e-3 * w) / 100e-6];
    let x = [0, 0];
    const reference = Array.from({ length: ROWS }, () => {
      for (let step = 0; step < 100; step++) x = rk4(slopes, 0, x, 1e-5);
      return x;
    });
    // It is linear, so only the reference's own error counts.
    expectColumns(rows, reference, ['current', 'speed'], 1e-8);
  });

  test.each([
    { load: 0.5, volts: 0.78 * 24 - 0.18 * 24 - 0.04 * 26 },
    { load: -0.5, volts: 0.78 * 24 - 0.18 * 24 + 0.04 * 26 },
  ])('sees dead time oppose its current under a load of $load N·m', ({ load, volts }) => {
    const speed = (0.1 * volts - 0.5 * load) / (0.1 ** 2 + 0.5 * 1e-3);
    expectToPass(`simulate(stop: 0.2)
      ${bridge('square(freq: 10k, duty: 0.78)', 'square(freq: 10k, duty: 0.18, delay: 80u)')}
      ${machine(0)}
      Load = load_torque(shaft, ${load})
      measure speed = mean(M.speed, from: 0.19) expect ${speed} within 0.001%
      measure current = mean(M.i, from: 0.19) expect ${(load + 1e-3 * speed) / 0.1} within 0.001%
      measure balance = mean(M.v * M.i - 0.5 * M.i * M.i - 1m * M.speed * M.speed - Load.power, from: 0.19) expect 0 within 1m`);
  });

  test('shows its EMF while it coasts below the bus', () => {
    expectToPass(`simulate(stop: 0.1)\n${bridge('0', '0')}\n${machine(200)}
      measure emf = at(M.v, t: 0.1) expect 20 * exp(-1) within 0.001%
      measure current = rms(M.i) expect 0 within 1u`);
  });

  test.each([400, -400])('rectifies above the bus at %i rad/s', (speed) => {
    expectToPass(`simulate(stop: 0.1)\n${bridge('0', '0')}\n${machine(speed)}
      Drive = speed_source(shaft, ${speed})
      measure charging = at(Bus.i, t: 0.1) expect (40 - 26) / 0.5 within 0.001%`);
  });
});

describe.each([1, -1])('turning in direction %i', (direction) => {
  /** The outputs as a string of bits, each time they change in two turns. */
  function codes(sensor: string, outputs: string) {
    const rows = rowsOf(`simulate(stop: 40m, step: 2u)
      Drive = speed_source(shaft, ${direction} * 2 * pi * 50)
      S = ${sensor}
      probe ${outputs}`).map((row) => row.slice(1).join(''));
    return rows.filter((code, index) => code !== rows[index - 1]);
  }
  /** `count` changes through a forward `cycle`, from its first item. */
  const walk = (cycle: string[], count: number) =>
    Array.from({ length: count + 1 }, (_, index) => cycle.at((direction * index) % cycle.length));

  test('the encoder has four edges a line, A leading forward, and one index a turn', () => {
    const line = ['10', '11', '01', '00'];
    const turn = Array.from({ length: 400 }, (_, count) => `${line[count % 4]}${count < 2 ? 1 : 0}`);
    expect(codes('shaft_encoder(shaft, lines: 100, angle0: 2 * pi / 800)', 'S.a, S.b, S.z')).toEqual(walk(turn, 800));
  });

  test('the Hall sensors step through six codes for each pole pair', () => {
    const cycle = ['010', '011', '001', '101', '100', '110'];
    expect(codes('hall_sensors(shaft, pole_pairs: 3)', 'S.a, S.b, S.c')).toEqual(walk(cycle, 36));
  });

  test('each Hall signal has the sign of a line-to-line EMF, times the direction', () => {
    expectToPass(`simulate(stop: 40m)
      ${place(MACHINES.BLDC, direction * 100)}
      Drive = speed_source(shaft, ${direction * 100})
      Open = diode_bridge3(a, b, c, bus, gnd)
      Bus = vdc(bus, gnd, v: 100)
      S = hall_sensors(shaft, pole_pairs: ${POLE_PAIRS})
      agree = (S.a == ${direction} * v(a, b) > 0) + (S.b == ${direction} * v(b, c) > 0) + (S.c == ${direction} * v(c, a) > 0)
      measure all = mean(agree) expect 3 within 0.001%`);
  });
});
