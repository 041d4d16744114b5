import { describe, expect, test } from 'vitest';
import { distance, drive, FS, gainAt, ratioAt, S_AT } from './drive.ts';

const { PI, cos, tan, abs, max } = Math;
const TURN = 2 * PI;
const w = TURN * 200;
const wb = TURN * 60;
/** The bilinear method, scaled so that 200 Hz stays where it is. */
const prewarped = (hz) => [0, (w * tan((PI * hz) / FS)) / tan((PI * 200) / FS)];
const angleError = (found, wanted) => abs(Math.atan2(Math.sin(found - wanted), cos(found - wanted)));

describe.each(['float', 'iq24'])('in %s', (type) => {
  test.each([
    ['notch(u, 200, 60)', [1, 0, w * w], [1, wb, w * w]],
    ['notch(u, 200, 60, depth: 0.1)', [1, 0.1 * wb, w * w], [1, wb, w * w]],
    ['pr(u, kp: 0.5, kr: 900, freq: 200, bandwidth: 60)', [0.5, 0.5 * wb + 900, 0.5 * w * w], [1, wb, w * w]],
    ['sogi(u, 200, k: 0.8).alpha', [0.8 * w, 0], [1, 0.8 * w, w * w]],
    ['sogi(u, 200, k: 0.8).beta', [0.8 * w * w], [1, 0.8 * w, w * w]],
  ])('%s has its transfer function', (call, b, a) => {
    for (const hz of [20, 170, 200, 3000]) {
      const gain = gainAt(`u = zoh(x0, fs: 10k)\nprobe ${call}`, type, hz);
      // Rounding of 1e-7 in each sample, kept for the 50 samples that a resonance rings.
      expect(distance(gain, ratioAt(b, a, prewarped(hz)))).toBeLessThan(5e-6);
    }
  });

  test('a notch 2 Hz wide at a two-hundredth of the rate still removes its tone', () => {
    const gain = gainAt('probe notch(x0, 50, 2, fs: 10k)', type, 50, 25_000);
    // After 15 time constants 3e-7 of the start is left; the rest is rounding, kept for 1,600 samples.
    expect(distance(gain, [0, 0])).toBeLessThan(2e-5);
  });

  test('a filter at a thousandth of the rate keeps its response', () => {
    const w0 = TURN * 10;
    const gain = gainAt('probe filter2_z(x0, 10, damping: 0.5, fs: 10k)', type, 10, 6000);
    expect(distance(gain, ratioAt([w0 * w0], [1, w0, w0 * w0], S_AT.bilinear(10)))).toBeLessThan(2e-5);
  });

  test('a limited resonator does not wind up', () => {
    const tone = (n) => cos((TURN * 50 * n) / FS) * (n < 5000 ? 1 : -1);
    const [y] = drive('probe pr(x0, 0, 100, 50, limit: 1, fs: 10k)', type, [tone], 5700).outputs;
    expect(max(...y.map(abs))).toBe(1);
    // The envelope moves by kr / 2 = 50 a second, so it has reversed within 60 ms. Wound up to 25, it would need 0.5 s.
    expect(y[5600]).toBeLessThan(-0.9);
  });

  test('a sawtooth does not drift, and restarts on the very sample', () => {
    const [slow, fast] = drive('probe sawtooth_z(0.013, fs: 10k), sawtooth_z(1k, fs: 10k)', type, [], 50_001).outputs;
    // One count of the output. A 32-bit phase would be out by 5e-6.
    expect(abs(slow[50_000] - 0.065)).toBeLessThan(2 ** -23);
    expect(max(...fast.filter((_, n) => n % 10 === 0))).toBe(0);
  });

  test('a moving average forgets a spike entirely', () => {
    const [y] = drive('probe moving_average(x0, 8, fs: 10k)', type, [(n) => (n === 3 ? 100 : 1 / 1024)], 24).outputs;
    expect(y.at(-1)).toBe(1 / 1024);
  });

  describe.each([
    ['pll3(x0, x1, x2', 3],
    ['sogi_pll(x0', 1],
  ])('%s)', (call, phaseCount) => {
    const track = (settings, amplitude, angle, count) => {
      const phases = [0, 1, 2].slice(0, phaseCount).map((k) => (n) => amplitude * cos(angle(n) - (k * TURN) / 3));
      return drive(`P = ${call}, ${settings}, fs: 10k)\nprobe P.theta, P.freq, P.amplitude`, type, phases, count)
        .outputs;
    };

    test.each([
      [50, 47, 1, 3],
      [60, 63, 40, -2],
      [400, 410, 0.1, 1],
    ])('from %d Hz locks to %d Hz at the amplitude %d', (nominal, hz, size, start) => {
      const angle = (n) => (TURN * hz * n) / FS + start;
      const [theta, freq, amplitude] = track(`nominal: ${nominal}`, size, angle, 8000).map((samples) => samples.at(-1));
      // In IQ16 the departure from nominal steps by 1.5e-5.
      expect(abs(freq / hz - 1)).toBeLessThan(3e-5);
      expect(angleError(theta, angle(7999))).toBeLessThan(1e-4);
      expect(abs(amplitude / size - 1)).toBeLessThan(1e-4);
    });

    test('lags a ramp of frequency by its slope over the square of the bandwidth', () => {
      const slope = TURN * 2;
      const angle = (n) => (TURN * 50 * n) / FS + (slope * (n / FS) ** 2) / 2;
      const [theta, freq] = track('nominal: 50, bandwidth: 5', 1, angle, 10_000);
      // A SOGI that is tuned too low adds a lag of its own.
      const mistuned = phaseCount === 1 ? (2 * (52 - freq[9999])) / (Math.SQRT2 * 52) : 0;
      expect(angleError(theta[9999], angle(9999)) / (slope / (TURN * 5) ** 2 + mistuned)).toBeCloseTo(1, 1);
    });

    test('runs on at its nominal frequency without an input', () => {
      const [theta, freq] = track('nominal: 50', 0, () => 0, 51);
      expect(freq[50]).toBe(50);
      expect(theta[50]).toBeCloseTo(PI / 2, 5);
    });
  });
});

test('in IQ16 an integral gain of a tenth of a count still integrates truly', () => {
  const [y] = drive('probe pi_z(x0, k: 1, ti: 65.536, fs: 10k)', 'iq16', [() => 1000], 1000).outputs;
  expect(y.at(-1)).toBe(1000 + (1000 * 1000) / 655_360);
});
