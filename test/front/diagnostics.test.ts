import { expect, test } from 'vitest';
import { renderDiagnostic } from '../../src/language/render-diagnostic.ts';
import { complaints, run } from './fixtures.ts';

const DIVIDER = 'V1 = vdc(out, gnd, v: 1)\nR1 = resistor(out, gnd, r: 2)\n';
const RUN = 'simulate(stop: 1)\n';

// biome-ignore format: one case to a line
test.each([
  ['a = zoh(t\nb = a', 'unclosed-bracket at "(": This `(` is never closed. Add the missing `)`.'],
  ['subcircuit S() {\nx = 1', 'unclosed-bracket at "{": This `{` is never closed. Add the missing `}`.'],
  ['a = 1 +\nb = a', 'syntax at "": The line ends before the statement does. A statement continues on the next line only inside brackets.'],
  ['prob t', 'syntax at "prob": A statement cannot start with `prob` unless `=` follows. Did you mean `probe`?'],
  ['a = zoh(t, fs = 5)', 'syntax at "=": An argument takes `:`, not `=`. Write `key: value`.'],
  ['a = zoh(t fs: 5)', 'syntax at "fs": `fs` is not expected here. Is a comma or an operator missing before it?'],
  ['param a = 1,5k', 'syntax at ",": A comma cannot be a decimal point. Write 1.5, not 1,5.'],
  ['R = resistor(gnd, gnd, r: 1,5k)', 'decimal-comma at "1,5k": This comma separates two values, and is no decimal point. Write a point, or put a space after the comma.'],
  ['R = inductor(gnd, gnd, 1,5m)', 'decimal-comma at "1,5m": This comma separates two values, and is no decimal point. Write a point, or put a space after the comma.'],
  ['param a = 47 uF', 'syntax at "uF": `uF` is apart from its number. Write a prefix or unit without a space, as in 47uF.'],
  ['a = 1;', 'syntax at ";": A statement ends with its line, not with `;`. Put each on its own line.'],
  ['# note', 'syntax at "#": `#` does not start a comment. Comments start with `//`.'],
  ['a = 2**3', 'syntax at "*": `**` is not an operator. Write `pow(x, y)`.'],
  ['a = 1 /* b\nc d e', 'unclosed-comment at "/*": This comment never ends. Close it with `*/`.'],
  ['param a = "b', 'unclosed-text at """: This text never ends. Close it with `"` on the same line.'],
  ['param a = """b\nc d', 'unclosed-text at """"": This text never ends. Close it with `"""`.'],
  ['a = 4k7', 'bad-number at "4k7": `4k7` has digits after its prefix. Write 4.7k.'],
  ['a = 1.5f', 'bad-number at "1.5f": `1.5f` could mean femto, farads or a C float. Write 1.5e-15, 1.5F or 1.5.'],
  ['a = 1mhz', 'bad-number at "1mhz": `1mhz` could mean millihertz or megahertz. Write 1mHz or 1MHz.'],
  ['version 2\n?!', 'unsupported-version at "version 2": This circuit is in format version 2; this Loopsmith reads version 1. Update Loopsmith to open it.'],
  ['Kp = 1\nx = kp', 'unknown-name at "kp": `kp` is not defined. Did you mean `Kp`?'],
  ['x = constructor', 'unknown-name at "constructor": `constructor` is not defined. Define it with `constructor = …` or `param constructor = …`.'],
  [`x = out\n${DIVIDER}`, 'unknown-name at "out": `out` is not defined. `out` is a net; its voltage is `v(out)`.'],
  [`${DIVIDER}probe v(ot)`, 'unknown-net at "ot": No pin is on the net `ot`. Did you mean `out`?'],
  [`${DIVIDER}probe v(R1)`, 'unknown-net at "R1": No pin is on the net `R1`. The voltage across a part is `R1.v`.'],
  [`${DIVIDER}probe i(R1)`, 'unknown-element at "i": There is no element, subcircuit or function `i`. The current through a part is `Name.i`.'],
  [`${DIVIDER}probe R1`, 'no-lone-output at "R1": `R1` has 2 outputs: `i` and `v`. Choose one by adding `.i`, for example.'],
  [`${DIVIDER}probe R1.q`, 'unknown-output at "q": `R1` has no output `q`. It has `i` and `v`.'],
  [`${DIVIDER}R2 = resistor(otu, gnd, r: 1)`, 'loose-net at "otu": Only one pin is on the net `otu`. Did you mean `out`?'],
  [`${DIVIDER}A = resistor(Out, gnd, 1)\nB = resistor(Out, gnd, 1)`, 'similar-nets at "Out": `Out` and `out` are separate nets. Names keep their case. Spell them alike to join them.'],
  ['R = resistor(a, 0, r: 1)', 'not-a-net at "0": The pin `n` takes the name of a net. The reference net is `gnd`.'],
  ['R = resister(a, b)\nprobe R.i, v(a)', 'unknown-element at "resister": There is no element, subcircuit or function `resister`. Did you mean `resistor`?'],
  ['R = resistor(a, b)', 'missing-argument at "resistor": `resistor` needs `r`. Add `r: …`.'],
  ['R = resistor(a, b, ohms: 1)', 'unknown-key at "ohms": `resistor` has no `ohms`. It takes `p`, `n` and `r`.'],
  ['R = resistor(a, b, 1, 2)', 'argument-count at "2": `resistor` has no place for this argument. It takes `p`, `n` and `r`.'],
  ['x = zoh(t, 1, fs: 2)', 'duplicate-argument at "fs": `fs` is given twice. Remove one. Arguments without keys fill `in` and `fs` in that order.'],
  ['x = zoh(fs: 2, t)', 'positional-after-key at "t": An argument without a key follows one with a key. Give it its key, or move it forward.'],
  ['x = pow(2)', 'argument-count at "pow(2)": `pow` takes 2 arguments, without keys. Write `pow(a, b)`.'],
  ['x = zoh(t, fs: 0)', 'out-of-range at "0": `fs` must be above 0 Hz, not 0 Hz. `fs`: The fs.'],
  ['x = table(values: [1, -2])', 'out-of-range at "[1, -2]": `values` must be at least 0, not -2. `values`: The values.'],
  ['x = table(count: 1.5)', 'wrong-type at "1.5": `count` cannot be 1.5. Give a whole number.'],
  ['x = table(values: 1)', 'wrong-type at "1": `values` cannot be a single number. Give a list, such as [1, 2].'],
  ['x = table(method: euler)', 'unknown-option at "euler": `method` cannot be `euler`. Choose `trapezoidal` or `forward_euler`.'],
  ['x = table(method: forward_euler)', 'conflicting-settings at "forward_euler": Too few values. Add one.'],
  ['x = limiter(t, high: -1)', 'conflicting-settings at "-1": `low` must be below `high`. Swap them.'],
  ['f = 20k\nx = zoh(t, fs: f)', 'not-constant at "f": `fs` must be a constant, but `f` is a signal. If it is a fixed number, define it with `param`.'],
  ['param a = 2 * t', 'not-constant at "t": The param `a` must be a constant, but this changes with time. Use only numbers and params.'],
  ['param T = 50us\nx = zoh(t, fs: T)', 'wrong-unit at "T": `fs` is in Hz, but this value is in s. Give it in Hz. Units are checked, never converted.'],
  ['x = limiter(t, low: 5us)', 'wrong-unit at "5us": `low` has no unit, but this value is in s. Check what the parameter means, then remove the unit.'],
  ['x = sin(30deg)', 'wrong-unit at "30deg": `sin` takes radians, but this value is in deg. Multiply it by `pi / 180`.'],
  ['L = inductor(gnd, gnd, l: 10M)', 'mega-or-milli at "10M": `M` is mega, which makes `l` millions of H. Write `m` for milli, or `meg` if you do mean mega.'],
  ['x = t^2', 'xor-as-power at "t^2": `^` is exclusive or, as in C, and not a power. For a power write `pow(x, y)`. Write a bit mask in hexadecimal, such as 0x2.'],
  ['x = 0 < t < 1', 'chained-comparison at "0 < t < 1": The second comparison sees only the 0 or 1 of the first. Write `a < x && x < b`.'],
  ['param z = 0\nx = 1 + t / z', 'not-finite at "t / z": This divides by zero. Check the numbers and params that go into it.'],
  ['param a = sqrt(-1)\nparam b = a', 'not-finite at "sqrt(-1)": This has no finite value. Check the numbers and params that go into it.'],
  ['param a = b\nparam b = c\nparam c = a', 'param-cycle at "a": `a` depends on itself through `b` and `c`. Give one of them a plain number.'],
  ['x = x + 1', 'signal-cycle at "x = x + 1": `x` depends on itself. A name is a wire, not a variable. To use the previous sample, write `delay(…)`.'],
  ['param a = 1\na = 2', 'duplicate-name at "a": `a` is defined twice. Rename or remove one of them. A name keeps one meaning, whatever the order of the lines.'],
  ['global param g = 1\nparam b = [g]', 'not-tunable at "g": A list holds fixed numbers, so tuning the global param in the C will not change this one. Use a plain `param` here.'],
  ['target f2835\nP = pwm(t)', 'unknown-target at "f2835": There is no target `f2835`. Did you mean `f28335`?'],
  ['P = pwm(t)', 'not-on-target at "pwm": `pwm` needs a hardware target. Use a `target` line with `f28335` or `f28035`.'],
  ['target pe_pro\nP = pwm(t)', 'not-on-target at "pwm": The target `pe_pro` has no `pwm`. Use a `target` line with `f28335` or `f28035`.'],
  [`${RUN}simulate(stop: 2)`, 'duplicate-statement at "simulate(stop: 2)": A circuit has only one `simulate` line. Remove one of them.'],
  [`${RUN}measure m = at(t, t: 2)`, 'window-outside-run at "at(t, t: 2)": `m` needs 2 s, but the run stops at 1 s. Measure earlier, or raise `stop`.'],
  [`${RUN}measure m = pp(t, from: 2m, to: 1m)`, 'empty-window at "pp(t, from: 2m, to: 1m)": The window of `m` starts at 2 ms and ends at 1 ms. Make `from` earlier than `to`.'],
  [`${RUN}measure m = max(t, 0)`, 'argument-count at "max(t, 0)": `max` measures one signal, which comes first; times follow with their keys. Write `max(signal, from: 1m, to: 2m)`.'],
  [`${RUN}measure m = 2 * max(t)`, 'unknown-statistic at "2 * max(t)": A measure is one of `mean`, `rms`, `min`, `max`, `pp` or `at`. Put any arithmetic inside it, as in `mean(v(out) * R1.i)`.'],
  [`${RUN}measure m = min(t) expect 0 within 1%`, 'percent-of-zero at "expect 0 within 1%": Any percentage of 0 is 0, so only an exact 0 passes. Give an absolute bound, such as `within 1m`.'],
  ['subcircuit A() { x = B() }\nsubcircuit B() { y = A() }\nX = A()', 'recursive-subcircuit at "A": `A` contains itself through `B`. Write the repeated part out.'],
  ['s = t\nsubcircuit A() { x = s }\nX = A()', 'outside-subcircuit at "s": `s` is outside this subcircuit, which sees only params from there. Pass the signal in through an `input`.'],
  ['subcircuit A() { x = t }\nX = A()\ny = X.x', 'unknown-output at "x": `X` has no output `x`. Mark it with `output` inside `A`.'],
  ['subcircuit A() { probe t }\nX = A()', 'misplaced-statement at "probe t": `probe` cannot stand inside a subcircuit. Move it to the top level, where `probe` and `measure` can look inside with `Instance.name`.'],
])('%j', (source, complaint) => {
  expect(complaints(source)).toEqual([complaint]);
});

test('a net with one pin is fine if its voltage is read', () => {
  expect(complaints('V1 = vdc(a, gnd, v: 1)\nprobe v(a)')).toEqual([]);
});

test('one run reports several faults, in order, and none that only follows from another', () => {
  const source = 'a = (1 +\nb = nothing\nc = a + b\nd = 1 2\nX = zoh(c, fs: -1)';
  expect(run(source).diagnostics.map(({ code }) => code)).toEqual([
    'unclosed-bracket',
    'unknown-name',
    'syntax',
    'out-of-range',
  ]);
});

test.each([
  ['brackets', `x = ${'('.repeat(20_000)}1${')'.repeat(20_000)}`],
  ['terms', `x = t${' + t'.repeat(20_000)}`],
  ['signs', `x = ${'- '.repeat(20_000)}t`],
  ['blocks', `${'subcircuit S() {\n'.repeat(5000)}${'}\n'.repeat(5000)}`],
])('thousands of nested %s are refused as such', (_, source) => {
  expect(run(source).diagnostics.map(({ code }) => code)).toEqual(['nested-too-deeply']);
});

test.each(['\n', '\r\n', '\r'])('a diagnostic shows its line, with %j line ends', (end) => {
  const source = `a = 1${end}\tb = oops // \x1b[2J${end}`;
  expect(renderDiagnostic(run(source).diagnostics[0], { name: 'x.loop', source }).split('\n')).toEqual([
    'x.loop:2:6: error: `oops` is not defined. [unknown-name]',
    '  2 |  b = oops //  [2J',
    '    |      ^^^^',
    '  hint: Define it with `oops = …` or `param oops = …`.',
  ]);
});
