import * as fc from 'fast-check';

/** The least and greatest value of each kind of part. They are drawn evenly on a log scale. */
export interface Ranges {
  readonly ohms: Range;
  readonly onOhms: Range;
  readonly henries: Range;
  readonly farads: Range;
  /** Lets half of the switches have `ron: 0`. */
  readonly idealSwitches: boolean;
}
type Range = readonly [number, number];

const VALVES = ['diode', 'mosfet', 'igbt', 'thyristor', 'switch'] as const;
const KINDS = [
  'resistor',
  'resistor',
  'inductor',
  'inductor',
  'capacitor',
  'capacitor',
  'transformer',
  'diode',
  ...VALVES,
] as const;
const NETS = ['gnd', 'a', 'b', 'c', 'd', 'e'];

export const STOP_SECONDS = 1e-3;
/** The balance starts after the sources have been connected. */
export const FROM_SECONDS = 1.234e-5;
/** No gate has an edge here, where the stored energy would have two values. */
export const TO_SECONDS = 0.98765e-3;

const whole = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
const logarithmic = ([least, greatest]: Range) =>
  whole(0, 1000).map((step) => Number((least * (greatest / least) ** (step / 1000)).toPrecision(2)));

function parts(ranges: Ranges, kinds: readonly (typeof KINDS)[number][]) {
  return fc.record({
    kind: fc.noBias(fc.constantFrom(...kinds)),
    pins: fc.tuple(whole(0, 59), whole(0, 59), whole(0, 59), whole(0, 59)),
    ohms: logarithmic(ranges.ohms),
    onOhms: ranges.idealSwitches ? fc.oneof(fc.constant(0), logarithmic(ranges.onOhms)) : logarithmic(ranges.onOhms),
    henries: logarithmic(ranges.henries),
    farads: logarithmic(ranges.farads),
    ratio: logarithmic([0.2, 5]),
    drop: fc.constantFrom(0, 0.7, 1.5),
    gate: fc
      .tuple(whole(2, 20), whole(1, 9), whole(0, 9))
      .map(([kilohertz, tenths, delay]) => `square(freq: ${kilohertz}k, duty: 0.${tenths}, delay: ${delay * 10}u)`),
  });
}

/**
 * Circuits that always have an answer: each source has a resistance, and so has each inductor across it if a gate
 * could cut its current off. Anything else goes, floating nets and loops of capacitors included.
 */
export function networks(ranges: Ranges) {
  const sources = fc.record({
    pins: fc.tuple(whole(0, 59), whole(0, 59)),
    volts: logarithmic([5, 500]),
    kilohertz: fc.constantFrom(0, 0, 2, 3, 7),
    ohms: logarithmic([ranges.ohms[0], 100]),
  });
  return fc
    .record({
      netCount: whole(3, NETS.length),
      sources: fc.array(sources, { minLength: 1, maxLength: 2 }),
      valves: fc.array(parts(ranges, VALVES), { minLength: 1, maxLength: 3 }),
      others: fc.array(parts(ranges, KINDS), { minLength: 5, maxLength: 12 }),
    })
    .map(({ netCount, sources, valves, others }) => {
      const pair = (first: number, step: number) =>
        `${NETS[first % netCount]}, ${NETS[(first + 1 + (step % (netCount - 1))) % netCount]}`;
      const all = [...valves, ...others];
      const canCutOff = all.some(({ kind }) => kind === 'mosfet' || kind === 'igbt' || kind === 'switch');
      const network = new Network();
      sources.forEach(({ pins, volts, kilohertz, ohms }, index) => {
        const [low, high] = pair(index === 0 ? 0 : pins[0], pins[1]).split(', ');
        network.addSource(`s${index}, ${low}`, volts, kilohertz);
        network.addResistor(`s${index}, ${high}`, ohms);
      });
      for (const { kind, pins, ohms, onOhms, henries, farads, ratio, drop, gate } of all) {
        const nets = pair(pins[0], pins[1]);
        if (kind === 'resistor') network.addResistor(nets, ohms);
        else if (kind === 'capacitor') network.addCapacitor(nets, farads);
        else if (kind === 'transformer') network.addTransformer(`${nets}, ${pair(pins[2], pins[3])}`, ratio);
        else if (kind !== 'inductor') network.addValve(kind, nets, onOhms, drop, gate);
        else {
          network.addInductor(nets, henries);
          if (canCutOff) network.addResistor(nets, ohms * 10);
        }
      }
      return network;
    });
}

/** A circuit's text, with the terms of its energy balance. */
export class Network {
  readonly lines = [`simulate(stop: ${STOP_SECONDS})`];
  /** Each term is the name of a measure: a mean power. */
  readonly supplied: string[] = [];
  readonly dissipated: string[] = [];
  /** Each holds `size * x² / 2`, where x is measured as `NAME_from` and `NAME_to`. */
  readonly stores: { name: string; size: number }[] = [];
  /** Measured as `NAME_imin` and `NAME_imax`, and less the drop in `ron` as `NAME_vmin` and `NAME_vmax`. */
  readonly valves: { name: string; kind: string; drop: number }[] = [];
  /** The sum of the sources' peaks, as a scale for tolerances. */
  volts = 0;
  #count = 0;

  addSource(nets: string, volts: number, kilohertz: number) {
    const name = kilohertz
      ? this.#place('vsine', `${nets}, amplitude: ${volts}, freq: ${kilohertz}k`)
      : this.#place('vdc', `${nets}, v: ${volts}`);
    this.supplied.push(this.#measure(`${name}_p`, 'mean', `-${name}.v * ${name}.i`));
    this.volts += volts;
  }

  addResistor(nets: string, ohms: number) {
    const name = this.#place('resistor', `${nets}, r: ${ohms}`);
    this.dissipated.push(this.#measure(`${name}_p`, 'mean', `${ohms} * ${name}.i * ${name}.i`));
  }

  addCapacitor(nets: string, farads: number) {
    this.#store(this.#place('capacitor', `${nets}, c: ${farads}`), 'v', farads);
  }

  addInductor(nets: string, henries: number) {
    this.#store(this.#place('inductor', `${nets}, l: ${henries}`), 'i', henries);
  }

  addTransformer(nets: string, ratio: number) {
    this.#place('transformer', `${nets}, ns: ${ratio}`);
  }

  addValve(kind: (typeof VALVES)[number], nets: string, onOhms: number, drop: number, gate: string) {
    const settings = [nets, `ron: ${onOhms}`];
    if (kind !== 'diode') settings.push(`gate: ${gate}`);
    if (kind !== 'switch') settings.push(`vf: ${drop}`);
    if (kind === 'igbt') settings.push(`vce: ${drop}`);
    const name = this.#place(kind, settings.join(', '));
    this.dissipated.push(this.#measure(`${name}_p`, 'mean', `${name}.v * ${name}.i`));
    this.#measure(`${name}_imin`, 'min', `${name}.i`);
    this.#measure(`${name}_imax`, 'max', `${name}.i`);
    this.#measure(`${name}_vmin`, 'min', `${name}.v - ${onOhms} * ${name}.i`);
    this.#measure(`${name}_vmax`, 'max', `${name}.v - ${onOhms} * ${name}.i`);
    this.valves.push({ name, kind, drop });
  }

  /** Also what fast-check prints for a failing case. */
  toString() {
    return this.lines.join('\n');
  }

  #place(element: string, settings: string) {
    const name = `${element}${++this.#count}`;
    this.lines.splice(this.#count, 0, `${name} = ${element}(${settings})`);
    return name;
  }

  #measure(name: string, statistic: string, signal: string) {
    this.lines.push(`measure ${name} = ${statistic}(${signal}, from: ${FROM_SECONDS}, to: ${TO_SECONDS})`);
    return name;
  }

  #store(name: string, port: string, size: number) {
    this.lines.push(`measure ${name}_from = at(${name}.${port}, t: ${FROM_SECONDS})`);
    this.lines.push(`measure ${name}_to = at(${name}.${port}, t: ${TO_SECONDS})`);
    this.stores.push({ name, size });
  }
}
