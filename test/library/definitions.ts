/** Each block's definition in double precision. In a call, `a`, `b`, `c` and `d` are inputs from −2 to 2. */

const { PI, sin, cos, tan, sqrt, abs, min, max, floor } = Math;
const clamp = (x, low, high) => min(max(x, low), high);
const PHASES = [0, (-2 * PI) / 3, (2 * PI) / 3];
const project = (phases, theta, wave) => (2 / 3) * phases.reduce((sum, v, k) => sum + v * wave(theta + PHASES[k]), 0);
const high = (x) => x > 0.5;

function interpolate(xs, ys, x) {
  const i = clamp(
    xs.findLastIndex((point) => point <= x),
    0,
    xs.length - 2,
  );
  return ys[i] + (ys[i + 1] - ys[i]) * clamp((x - xs[i]) / (xs[i + 1] - xs[i]), 0, 1);
}

/** `[call, outputs, model]`. These work on continuous signals too. */
export const STATELESS = [
  ['a * constant(1.5)', '', (a) => 1.5 * a],
  ['gain(a, -2.5)', '', (a) => -2.5 * a],
  ['sum(a, b)', '', (a, b) => a + b],
  ['subtract(a, b)', '', (a, b) => a - b],
  ['sum3(a, b, c, ka: 0.3, kb: -1)', '', (a, b, c) => 0.3 * a - b + c],
  ['multiply(a, b)', '', (a, b) => a * b],
  ['divide(a, b + 3)', '', (a, b) => a / (b + 3)],
  ['sqrt(in: a + 3)', '', (a) => sqrt(a + 3)],
  ['abs(in: a)', '', (a) => abs(a)],
  ['sign(in: a)', '', (a) => Math.sign(a)],
  ['log(in: a + 3)', '', (a) => Math.log(a + 3)],
  ['log10(in: a + 3)', '', (a) => Math.log10(a + 3)],
  ['sin(in: a)', '', (a) => sin(a)],
  ['cos(in: a)', '', (a) => cos(a)],
  ['tan(in: a / 2)', '', (a) => tan(a / 2)],
  ['sin_deg(30 * a)', '', (a) => sin((PI * a) / 6)],
  ['cos_deg(30 * a)', '', (a) => cos((PI * a) / 6)],
  ['tan_deg(15 * a)', '', (a) => tan((PI * a) / 12)],
  ['atan2(y: a, x: b + 3)', '', (a, b) => Math.atan2(a, b + 3)],
  ['exponential(a, k1: 0.5, k2: 2)', '', (a) => 0.5 * 2 ** a],
  ['exponential(a / 2)', '', (a) => Math.exp(a / 2)],
  ['power(a + 3, k1: 0.2, k2: 1.5)', '', (a) => 0.2 * (a + 3) ** 1.5],
  ['power(a, k2: 2)', '', (a) => a ** 2],
  ['power(a, k1: 0.25, k2: 3)', '', (a) => a ** 3 / 4],
  ['limiter(a, -0.5, 1)', '', (a) => clamp(a, -0.5, 1)],
  ['upper_limiter(a, 0.7)', '', (a) => min(a, 0.7)],
  ['lower_limiter(a, 0.7)', '', (a) => max(a, 0.7)],
  ['range_limiter(a, -0.25, 0.5)', '', (a) => a - 0.75 * floor((a + 0.25) / 0.75)],
  ['comparator(a, b)', '', (a, b) => a > b],
  ['and(a, b)', '', (a, b) => high(a) && high(b)],
  ['and(a, b, c > 0)', '', (a, b, c) => high(a) && high(b) && c > 0],
  ['or(a, b, c)', '', (a, b, c) => high(a) || high(b) || high(c)],
  ['nand(a, b)', '', (a, b) => !(high(a) && high(b))],
  ['nor(a, b)', '', (a, b) => !(high(a) || high(b))],
  ['xor(a, b)', '', (a, b) => high(a) !== high(b)],
  ['not(a)', '', (a) => !high(a)],
  ['mux2(a, b, c > 0)', '', (a, b, c) => (c > 0 ? b : a)],
  ['mux4(a, 1, 2, b, c > 0, d > 0)', '', (a, b, c, d) => [a, 1, 2, b][(c > 0) + 2 * (d > 0)]],
  ['mux8(0, 1, 2, 3, 4, 5, 6, 7, a > 0, b > 0, c > 0)', '', (a, b, c) => (a > 0) + 2 * (b > 0) + 4 * (c > 0)],
  [
    'abc_to_dqo(a, b, c, d)',
    'd q o',
    (a, b, c, d) => [project([a, b, c], d, cos), project([a, b, c], d, sin), (a + b + c) / 3],
  ],
  [
    'dqo_to_abc(a, b, c, d)',
    'a b c',
    (d, q, o, theta) => PHASES.map((p) => d * cos(theta + p) + q * sin(theta + p) + o),
  ],
  ['abc_to_alphabeta(a, b, c)', 'alpha beta', (a, b, c) => [sqrt(2 / 3) * (a - b / 2 - c / 2), (b - c) / sqrt(2)]],
  ['ab_to_alphabeta(a, b)', 'alpha beta', (a, b) => [sqrt(1.5) * a, (b - (-a - b)) / sqrt(2)]],
  ['ac_to_alphabeta(a, b)', 'alpha beta', (a, c) => [sqrt(1.5) * a, (-a - c - c) / sqrt(2)]],
  ['alphabeta_to_abc(a, b)', 'a b c', (x, y) => PHASES.map((p) => sqrt(2 / 3) * (x * cos(p) - y * sin(p)))],
  [
    'alphabeta_to_dq(a, b, c)',
    'd q',
    (x, y, theta) => [x * cos(theta) + y * sin(theta), -x * sin(theta) + y * cos(theta)],
  ],
  [
    'dq_to_alphabeta(a, b, c)',
    'alpha beta',
    (d, q, theta) => [d * cos(theta) - q * sin(theta), d * sin(theta) + q * cos(theta)],
  ],
  ['xy_to_polar(a, b + 2.5)', 'r theta', (x, y) => [Math.hypot(x, y + 2.5), Math.atan2(y + 2.5, x)]],
  ['polar_to_xy(a, b)', 'x y', (r, theta) => [r * cos(theta), r * sin(theta)]],
  [
    'space_vector(a, b)',
    'a b c',
    (x, y) => {
      const phases = PHASES.map((p) => (x * cos(p) - y * sin(p)) / sqrt(3));
      return phases.map((v) => 2 * v - max(...phases) - min(...phases));
    },
  ],
  [
    'lookup(a, [-1.5, -1, 0.2, 0.3, 1], [1, -2, 0, 0.5, 0.5])',
    '',
    (a) => interpolate([-1.5, -1, 0.2, 0.3, 1], [1, -2, 0, 0.5, 0.5], a),
  ],
  [
    'lookup2(a, b, [-1, 0, 1.5], [-1, 1], [1, 2, -1, 0.5, 3, -2])',
    '',
    (a, b) =>
      interpolate(
        [-1, 0, 1.5],
        [
          [1, 2],
          [-1, 0.5],
          [3, -2],
        ].map((row) => interpolate([-1, 1], row, b)),
        a,
      ),
  ],
];

const T = 1e-4;
const RULES = {
  trapezoidal: (now, before) => (now + before) / 2,
  backward_euler: (now) => now,
  forward_euler: (_, before) => before,
};
const fraction = (x) => x - floor(x);

/** A difference equation: `next` sees the inputs and outputs so far, the latest first, and the number of the sample. */
const recursion =
  (next, initial = 0) =>
  () => {
    const [inputs, outputs] = [[], []];
    const past =
      (list, before) =>
      (k, port = 0) =>
        k < list.length ? [list.at(-1 - k)].flat()[port] : before;
    return (...now) => {
      inputs.push(now);
      outputs.push(Number(next(past(inputs, 0), (k) => past(outputs, initial)(k - 1), outputs.length)));
      return outputs.at(-1);
    };
  };
const total = (count, term) => Array.from({ length: count }, (_, k) => term(k)).reduce((sum, x) => sum + x);

function pi(rule) {
  const integral = recursion(
    (u, y) => (u(0, 1) > 1.5 ? 0.1 : clamp(y(1) + 0.2 * rule(u(0), u(1, 1) > 1.5 ? 0 : u(1)), -0.5, 1)),
    0.1,
  )();
  return (a, b) => clamp(integral(a, b) + 0.4 * a, -0.5, 1);
}

/** `[call, start]`, where `start()` gives a model at rest. The rate is 10 kHz. */
export const SAMPLED = [
  [
    'lookup2_index(2 * a, 2 * b, 3, [1, 2, 3, 4, 5, 6])',
    () => (a, b) =>
      [
        [1, 2, 3],
        [4, 5, 6],
      ][Math.round(2 * a) - 1]?.[Math.round(2 * b) - 1] ?? 0,
  ],
  ['comparator(a, b, hysteresis: 2)', recursion((u, y) => u(0) - u(0, 1) > (y(1) ? -1 : 1))],
  ['sr_latch(a, b).q', recursion((u, y) => !high(u(0, 1)) && (high(u(0)) || y(1)))],
  ['sr_latch(a, b, trigger: edge).q', recursion((u, y) => !high(u(0, 1)) && ((high(u(0)) && !high(u(1))) || y(1)))],
  ['sawtooth_z(130, -1, 2, phase: -45, fs: 10k)', recursion((_, __, n) => -1 + 3 * fraction(130 * n * T - 0.125))],
  [
    'triangle_z(130, -1, 2, 90, duty: 0.3, fs: 10k)',
    recursion((_, __, n) => interpolate([0, 0.3, 1], [-1, 2, -1], fraction(130 * n * T + 0.25))),
  ],
  ['sine_z(2, 130, 30, fs: 10k)', recursion((_, __, n) => 2 * sin(2 * PI * 130 * n * T + PI / 6))],
  ['delay(a, 0.5)', recursion((u, _, n) => (n ? u(1) : 0.5))],
  ['circular_buffer(a, 7)', recursion((u) => u(7))],
  ['circular_buffer(a, 1)', recursion((u) => u(1))],
  ['moving_average(a, 7)', recursion((u) => total(7, u) / 7)],
  ['moving_average(a, 1)', recursion((u) => u(0))],
  [
    'differentiator(sign(a) / 1024, initial: 1 / 1024) / 16',
    recursion((u, _, n) => (Math.sign(u(0)) - (n ? Math.sign(u(1)) : 1)) / T / 16384),
  ],
  [
    'fir(a, [0.1, -0.2, 0.3, 0.4, 0.5, -0.6])',
    recursion((u) => total(6, (k) => [0.1, -0.2, 0.3, 0.4, 0.5, -0.6][k] * u(k))),
  ],
  ['filter_z(a, [1, 0.5], [2, -1, 0.4])', recursion((u, y) => (u(0) + 0.5 * u(1) + y(1) - 0.4 * y(2)) / 2)],
  ['filter1_z(a, fc: 300, gain: 2)', recursion((u, y) => (2 * T * u(0) + y(1) / (600 * PI)) / (1 / (600 * PI) + T))],
  [
    'rate_limiter(a, rise: 10k, fall: 5k, initial: 1, reset: b > 1.5)',
    recursion((u, y) => (u(0, 1) > 1.5 ? 1 : y(1) + clamp(u(0) - y(1), -0.5, 1)), 1),
  ],
  [
    'compensator_2p2z(a, 0.5, -0.3, 0.1, -1.2, 0.2, -1, 0.5)',
    recursion((u, y) => clamp(0.5 * u(0) - 0.3 * u(1) + 0.1 * u(2) + 1.2 * y(1) - 0.2 * y(2), -1, 0.5)),
  ],
  [
    'compensator_3p3z(a, 0.5, -0.3, 0.1, 0.2, -0.9, 0.2, -0.1, high: 0.5)',
    recursion((u, y) =>
      min(0.5 * u(0) - 0.3 * u(1) + 0.1 * u(2) + 0.2 * u(3) + 0.9 * y(1) - 0.2 * y(2) + 0.1 * y(3), 0.5),
    ),
  ],
  ...Object.entries(RULES).flatMap(([method, rule]) => [
    [`pi_z(a, 0.4, 0.2m, -0.5, 1, 0.1, ${method}, reset: b > 1.5)`, () => pi(rule)],
    [
      `integrator_z(a, ${method}, low: -0.3m, high: 0.2m)`,
      recursion((u, y) => clamp(y(1) + T * rule(u(0), u(1)), -3e-4, 2e-4)),
    ],
    [
      `reset_integrator(50 * a, b, edge, ${method}, 1)`,
      recursion((u, y) => (high(u(0, 1)) && !high(u(1, 1)) ? 0 : y(1) + 50 * T * rule(u(0), u(1))), 1),
    ],
    [
      `reset_integrator(50 * a, b, level, ${method})`,
      recursion((u, y) => (high(u(0, 1)) ? 0 : y(1) + 50 * T * rule(u(0), u(1)))),
    ],
    [
      `self_reset_integrator(50 * a, -0.01, 0.02, ${method})`,
      recursion((u, y) => {
        const sum = y(1) + 50 * T * rule(u(0), u(1));
        return sum <= -0.01 || sum >= 0.02 ? 0 : sum;
      }),
    ],
  ]),
];
