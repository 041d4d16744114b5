import { describe, expect, test } from 'vitest';
import { applyEdits } from '../../src/language/apply-edits.ts';
import { cOf, codesOf, expectSoundC, lower, run } from './bench.ts';

const COUNTING = (options = '') => `
global variable go = 0
set go = zoh(t, fs: 1k)
states Mode {
  default state Stop {
    output flag = 0
    goto Run when go == 1
  }
  state Run${options} {
    output flag = 1
    output n = delay(n) + 1
    goto Stop when go == 0
  }
}
probe Mode, Mode.flag, Mode.n, Mode.Run, Mode.Run.first_entry, Mode.Stop.first_entry, Mode.Run.n, go`;
const GO = [0, 1, 1, 1, 0, 0, 1, 1, 1];
const play = (circuit, inputs) => run(circuit, inputs.length, (_, sample) => inputs[sample]);

describe.for(['none', 'none(type: iq24)', 'none(type: int)'])('on %s', (target) => {
  test('a transition takes effect in the next sample, and an inactive state holds', ({ skip }) => {
    const circuit = lower(`target ${target}${COUNTING()}`);
    const { values, recording } = play(circuit, GO);
    const running = [0, 0, 1, 1, 1, 0, 0, 1, 1];
    expect(values).toEqual({
      go: GO,
      Mode: running,
      'Mode.Run': running,
      'Mode.flag': running,
      'Mode.n': [0, 0, 1, 2, 3, 3, 3, 4, 5],
      'Mode.Run.n': [0, 0, 1, 2, 3, 3, 3, 4, 5],
      'Mode.Run.first_entry': [0, 0, 1, 0, 0, 0, 0, 1, 0],
      'Mode.Stop.first_entry': [1, 0, 0, 0, 0, 1, 0, 0, 0],
    });
    expectSoundC(circuit, recording, skip);
  });
});

test('a state that resets starts its blocks afresh on each visit', ({ skip }) => {
  const source = COUNTING('(reset: true)').replace('delay(n)', 'filter_z(delay(n), b: [1, 0, 0, 0, 0, 0, 9], a: [1])');
  const circuit = lower(source);
  const { values, recording } = play(circuit, GO);
  expect(values['Mode.n']).toEqual([0, 0, 1, 2, 3, 3, 3, 1, 2]);
  expectSoundC(circuit, recording, skip);
});

test('the C is one switch on a named enum', () => {
  const text = cOf(lower(COUNTING()));
  expect(text).toContain('typedef enum {\n    Mode_Stop,\n    Mode_Run,\n} Mode_state;');
  expect(text).toContain('case Mode_Run:');
  expect(text).toContain('Mode_next = Mode_Stop;');
  expect(text.match(/switch \(Mode\)/g)).toHaveLength(1);
});

test('nested states start at their default on each visit, and an outer transition wins', ({ skip }) => {
  const circuit = lower(`
global variable go = 0
set go = zoh(t, fs: 1k)
states Outer {
  default state Off {
    output y = 0
    goto On when go
  }
  state On {
    states Inner {
      state Late {
        output y = 2
      }
      default state Early {
        output y = 1 + 10 * first_entry
        goto Late after 3m
      }
    }
    output y = Inner.y
    goto Off when !go
  }
}
probe Outer.y, Outer.On.Inner.Early`);
  const { values, recording } = play(circuit, [1, 1, 1, 0, 1, 1, 1, 1, 1, 0, 1, 1]);
  expect(values['Outer.y']).toEqual([0, 11, 1, 1, 0, 11, 1, 1, 2, 2, 0, 11]);
  expect(values['Outer.On.Inner.Early']).toEqual([0, 1, 1, 1, 0, 1, 1, 1, 0, 0, 0, 1]);
  expectSoundC(circuit, recording, skip);
});

test('the first transition that holds is taken, and a state may enter itself again', () => {
  const { values } = run(
    lower(`states M(fs: 1k) {
      default state A {
        goto B when 1
        goto C when 1
      }
      state B { goto B after 2m }
      state C { }
    }
    probe M, M.B.first_entry`),
    6,
  );
  expect(values).toEqual({ M: [0, 1, 1, 1, 1, 1], 'M.B.first_entry': [0, 1, 0, 1, 0, 1] });
});

test('an output may come back into its machine through outside blocks', ({ skip }) => {
  const circuit = lower(`
states M(fs: 1k) {
  default state A {
    first = delay(total) + 1
    output u = first
    output y = doubled + first
  }
}
doubled = 2 * M.u
total = M.y - 2 * M.u
probe M.y`);
  const { values, recording } = run(circuit, 3);
  expect(values['M.y']).toEqual([3, 6, 9]);
  expectSoundC(circuit, recording, skip);
});

test('each use of a subcircuit has its own states and variables, whatever their names', ({ skip }) => {
  const circuit = lower(`
subcircuit Latch(input x, param level) {
  global variable int = 0
  set int = x
  states switch {
    default state next { goto samples when int > level }
    state samples { goto state when int < 0 }
    state state { }
  }
  output y = switch
}
x = zoh(t, fs: 1k)
A = Latch(x, level: 1)
B = Latch(x, level: 2)
A_switch_state = A + 10 * B
probe A_switch_state`);
  const { values, recording } = play(circuit, [2, 3, -1, 0]);
  expect(values.A_switch_state).toEqual([0, 1, 11, 22]);
  expectSoundC(circuit, recording, skip);
});

test('a global variable is a source and a sink on one path, in exclusive states, and across rates', ({ skip }) => {
  const circuit = lower(`
global variable n: int = 5
states M(fs: 1k) {
  default state Up {
    more = n + 1
    set n = more
    goto Down when n == 7
  }
  state Down { set n = n - 3 }
}
slow = zoh(n, fs: 500)
probe n, slow`);
  const { values, recording } = run(circuit, 4);
  expect(values).toEqual({ n: [6, 7, 4, 1], slow: [6, 4] });
  expectSoundC(circuit, recording, skip);
});

const inState = (body, rest = '') => `states M(fs: 1k) {\ndefault state A {\n${body}\n}\n}\n${rest}`;
const X = 'global variable X = 0\nx = zoh(t, fs: 1k)\n';

test.each([
  ['not-in-code', inState('R = resistor(a, gnd, 1)')],
  ['not-in-code', inState('y = integrator_s(t)')],
  ['state-output-indirect', inState('output y = 1', 'z = 2 * M.A.y')],
  ['condition-not-global', inState('x = zoh(t)\ngoto A when x > 1')],
  ['condition-not-global', inState('goto A when t > 1')],
  ['condition-not-global', inState('output y = 1\ngoto A when M.y')],
  ['variable-as-wire', `${X}set X = x\ny = 2 * X`],
  ['variable-as-wire', X + inState('set X = x', 'y = 2 * X')],
  ['variable-set-twice', `${X}set X = x\nset X = 2 * x`],
  ['variable-set-twice', X + inState('set X = 1', 'set X = x')],
  ['not-a-variable', `${X}set x = 1`],
  ['not-constant', `${X}param k = X`],
  ['no-default-state', 'states M {\nstate A { }\n}'],
  ['default-state-twice', 'states M {\ndefault state A { }\ndefault state B { }\n}'],
  ['state-unreachable', 'states M(fs: 1k) {\ndefault state A { }\nstate B { }\n}'],
  ['unknown-state', inState('goto B when 1')],
  ['state-rate', inState('y = zoh(t, fs: 2k)')],
  ['rate-mismatch', inState('y = 2 * x', 'x = zoh(t, fs: 2k)')],
  ['rate-unknown', 'states M {\ndefault state A { }\n}'],
  ['wait-too-long', inState('goto A after 1e7')],
  ['output-types-differ', inState('output y: int = 1\ngoto B when 1\n}\nstate B {\noutput y: iq8 = 1')],
  ['type-ignored', 'y: int = 700 * t'],
  ['constant-coarse', 'k: int = 2.7\ny = zoh(k, fs: 1k)'],
  ['unknown-type', 'y: iq31 = 1'],
  ['algebraic-loop', inState('output y = M.y + 1')],
  ['misplaced-statement', 'state A { }'],
  ['misplaced-statement', 'goto A when 1'],
  ['misplaced-statement', inState('probe 1')],
  ['misplaced-statement', 'states M(fs: 1k) {\ndefault state A { }\ny = 1\n}'],
  ['handler-source', 'x = 1\nhandler H on x { }'],
  ['syntax', inState('goto A')],
])('%s: %j', (code, source) => {
  expect(codesOf(lower(source)).filter((found) => found !== 'loose-net')).toEqual([code]);
});

test('the new words still name signals', () => {
  const words = ['state', 'states', 'set', 'goto', 'when', 'after', 'on', 'handler', 'default', 'variable'];
  const source = `${words.map((word) => `${word}: int = 1`).join('\n')}\ny = zoh(${words.join(' + ')}, fs: 1k)\nprobe y`;
  expect(run(lower(source), 1).values.y).toEqual([words.length]);
});

test.each([
  ['y = zoh(y / 2 + 1, fs: 1k)\nprobe y', [1, 1.5, 1.75]],
  ['a = y * y + zoh(1, fs: 1k)\ny = integrator_z(1k * a, method: backward_euler)\nprobe y', [1, 3, 13]],
])('the fix of the algebraic loop in %j adds a delay', (source, expected) => {
  const [{ fixes }] = lower(source).diagnostics;
  const { values } = run(lower(applyEdits(source, fixes[0].edits)), 3);
  expect(values.y).toEqual(expected.map((value) => expect.closeTo(value, 5)));
});
