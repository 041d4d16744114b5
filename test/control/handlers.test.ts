import { expect, test } from 'vitest';
import { replay } from '../../src/cli/host-compiler.ts';
import { circuitTrial } from '../../src/codegen/verify/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { simulate } from '../../src/simulator/index.ts';
import { core, expectToPass } from '../support/simulate.ts';
import { C_COMPILER, need } from '../support/tools.ts';
import { codesOf } from './bench.ts';

/** Channel 0 rises at 0.1 ms and every 1 ms after, and falls 0.25 ms after each rise. */
const circuitOf = (body, target = 'f28335') => `target ${target}
simulate(stop: 3.5m)
DIN = digital_in(in0: square(freq: 1k, duty: 0.25, delay: 0.1m), pin0: 6, in1: t > 1.7m, pin1: 7)
${body}`;
const EDGE = 'Edge = interrupt(device: DIN, channel: 0)\n';

function expectToPassAndVerify(source, skip) {
  const { circuit } = expectToPass(source);
  const trial = circuitTrial(circuit, []);
  simulate(circuit, core, { onTaskRun: trial.onTaskRun });
  expect(replay(trial.files, trial.recording(), need(C_COMPILER, skip))).toBeUndefined();
}

test.for(['f28335', 'f28035'])('on %s, blocks in a handler use the time since its last run', (target, { skip }) => {
  // The integral of 100 is 100 times the time of the last edge. IQ24 rounds each of 7 intervals by up to 30 ns.
  const body = `Edge = interrupt(device: DIN, channel: 0, edge: both)
    handler H on Edge {
      output sum = integrator_z(100, method: backward_euler)
      output gap = c_block(code: "y1 = delt;")
    }
    measure first  = at(H.sum, t: 0.2m) expect 100 * 0.1m within 25u
    measure second = at(H.sum, t: 0.5m) expect 100 * 0.35m within 25u
    measure last   = at(H.sum, t: 3.2m) expect 100 * 3.1m within 25u
    measure low    = at(H.gap, t: 3.2m) expect 0.75m within 0.1u`;
  expectToPassAndVerify(circuitOf(body, target), skip);
});

test('a handler serves several interrupts, drives a pin, and reaches states through a global variable', ({ skip }) => {
  const body = `${EDGE}Other = interrupt(device: DIN, channel: 1)
    global variable count: int = 0
    handler H on Edge, Other {
      set count = count + 1
      output odd = !delay(odd)
    }
    DOUT = digital_out(in0: H.odd, pin0: 34)
    states M(fs: 10k) {
      default state Few { goto Many when count >= 3 }
      state Many { }
    }
    measure total = at(count, t: 3.4m) expect 5 within 0
    measure pin   = mean(DOUT.d0, to: 1.5m) expect 1m / 1.5m within 1u
    measure early = max(M, to: 1.7m) expect 0 within 0
    measure late  = min(M, from: 1.95m) expect 1 within 0`;
  expectToPassAndVerify(circuitOf(body), skip);
});

test('an interrupt with no edge never runs its handler', ({ skip }) => {
  const body = `Edge = interrupt(device: DIN, edge: none)
    handler H on Edge { output n = delay(n) + 1 }
    y = zoh(DIN.d0, fs: 1k)
    probe y
    measure runs = max(H.n) expect 0 within 0`;
  expectToPassAndVerify(circuitOf(body), skip);
});

test.each([
  ['interrupt-unhandled', EDGE],
  ['interrupt-handled-twice', `${EDGE}handler A on Edge { }\nhandler B on Edge { }`],
  ['interrupt-not-top-level', 'subcircuit S() { I = interrupt(device: "DIN") }\nX = S()'],
  ['interrupt-device', 'Edge = interrupt(device: "DIM")\nhandler H on Edge { }'],
  ['handler-not-top-level', `${EDGE}states M(fs: 1k) { default state A { handler H on Edge { } } }`],
  ['handler-transition', `${EDGE}handler H on Edge { goto A when 1 }`],
  ['handler-transition', `${EDGE}handler H on Edge { states M { default state A { } } }`],
  ['handler-input', `${EDGE}x = zoh(DIN.d0, fs: 1k)\nhandler H on Edge { output y = 2 * x }`],
  ['handler-output', `${EDGE}handler H on Edge { output y = DIN.d1 }\nz = zoh(H.y, fs: 1k)`],
  ['not-in-code', `${EDGE}handler H on Edge { y = integrator_s(1) }`],
  ['rate-ignored', `${EDGE}handler H on Edge { output y = delay(y, fs: 1k) + 1 }`],
  ['handler-time', `${EDGE}handler H on Edge { output y = c_block(code: "y1 = t;") }`],
  ['needs-rate', `${EDGE}handler H on Edge { output y = c_block(code: "y1 = fs;", type: iq8) }`],
])('%s: %j', (code, body) => {
  expect(codesOf(compile(circuitOf(body)))).toEqual([code]);
});

test('an interval of less than one count of the format is still integrated', ({ skip }) => {
  // IQ8 counts in steps of 3.9 ms. The trapezoid starts from 0, and so loses half of the first 0.1 ms.
  const body = `${EDGE}handler H on Edge {
      output sum = integrator_z(100k, method: backward_euler)
      output trapezoid = reset_integrator(100k, 0)
    }
    measure sum = at(H.sum, t: 3.2m) expect 100k * 3.1m within 0.05
    measure trapezoid = at(H.trapezoid, t: 3.2m) expect 100k * 3.05m within 0.05`;
  expectToPassAndVerify(circuitOf(body, 'f28035(type: iq8)'), skip);
});
