import { drawSheet } from '../../src/schematic/drawing.ts';
import { moveParts } from '../../src/schematic/edit/arrange.ts';
import { layOut } from '../../src/schematic/layout/index.ts';
import { readSheet } from '../../src/schematic/read/index.ts';
import { toSvg } from '../../src/schematic/svg.ts';
import { printTable } from './timing.ts';

const REPEATS = 7;

/** Buck stages in a row, each of ten elements with its own controller. */
function cascade(elements: number): string {
  const stages = Array.from(
    { length: elements / 10 },
    (_, k) => `
      ${k === 0 ? 'V = vdc(n0, gnd, v: 48)' : `Cin${k} = capacitor(n${k}, gnd, c: 1u)`}
      Q${k} = mosfet(n${k}, sw${k}, gate: g${k})
      D${k} = diode(gnd, sw${k})
      L${k} = inductor(sw${k}, n${k + 1}, l: 22u)
      C${k} = capacitor(n${k + 1}, gnd, c: 47u)
      R${k} = resistor(n${k + 1}, gnd, r: 100)
      f${k} = filter1_s(v(n${k + 1}), fc: 10k)
      u${k} = pi_s(f${k}, k: 0.1, ti: 1m)
      c${k} = sawtooth(freq: 100k)
      g${k} = comparator(u${k}, c${k})`,
  );
  return stages.join('');
}

function medianMs(work: () => unknown): number {
  const times = Array.from({ length: REPEATS }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[Math.floor(REPEATS / 2)] ?? 0;
}

printTable(
  'Drawing a schematic',
  [20, 200, 1000].map((Elements) => {
    const source = cascade(Elements);
    const sheet = readSheet(source);
    return {
      Elements,
      'Layout ms': medianMs(() => layOut(sheet)),
      'Text to SVG ms': medianMs(() => toSvg(drawSheet(readSheet(source)))),
      'End of a drag ms': medianMs(() => toSvg(drawSheet(moveParts(sheet, ['L0'], 0, -10)))),
    };
  }),
);
