/** Parameters that several hardware elements or channels have alike. A page takes a set by naming it in `peripheral.shares`. */

const choice = (name: string, options: readonly string[], description: string): object => ({
  name,
  type: 'enum',
  options,
  default: options[0],
  description,
});

const DC_SOURCES = ['none', 'tz1', 'tz2', 'tz3', 'comparator1', 'comparator2', 'comparator3'];
/** In the order of their codes in TZDCSEL. */
export const DC_CONDITIONS = [
  'none',
  'source1_low',
  'source1_high',
  'source2_low',
  'source2_high',
  'source1_low_source2_high',
];

function digitalCompare(side: string): object[] {
  const [prefix, unit] = [`dc${side}`, `digital compare ${side.toUpperCase()} (F2803x)`];
  return [
    choice(`${prefix}_source1`, DC_SOURCES, `The first input of ${unit}.`),
    choice(`${prefix}_source2`, DC_SOURCES, `The second input of ${unit}.`),
    choice(`${prefix}_one_shot`, DC_CONDITIONS, `When ${unit} trips until the next start.`),
    choice(`${prefix}_cycle`, DC_CONDITIONS, `When ${unit} trips for the rest of the period.`),
  ];
}

export const GENERATOR_PARAMETERS = {
  timing: [
    { name: 'fs', unit: 'Hz', above: 0, description: 'Sampling frequency: how often the inputs are taken.' },
    {
      name: 'frequency_scale',
      type: 'integer',
      default: 1,
      min: 1,
      max: 3,
      description: 'Carrier periods in each sample.',
    },
    {
      name: 'start',
      type: 'boolean',
      default: true,
      description: 'Whether it runs from the beginning, or waits for a `start_pwm`.',
    },
    choice('trigger_adc', ['none', 'a', 'b', 'ab'], 'The group of A/D channels whose conversion it starts.'),
    {
      name: 'trigger_position',
      default: 0,
      min: 0,
      max: 1,
      description: "When the conversion starts, as a fraction of the carrier's period. Only the PE-Pro takes 1.",
    },
  ],
  carrier: [
    { name: 'dead_time', unit: 's', default: 0, min: 0, description: 'The delay of every rising edge.' },
    choice(
      'carrier',
      ['triangle_low', 'triangle_high', 'sawtooth_low', 'sawtooth_high'],
      "The carrier's shape, and the level of the positive output at the start of a period.",
    ),
    { name: 'vpp', default: 1, above: 0, description: "The carrier's span from peak to peak." },
    { name: 'offset', default: 0, description: "The carrier's lowest value." },
  ],
  trips: [
    ...[1, 2, 3, 4, 5, 6].map((zone) =>
      choice(`trip${zone}`, ['none', 'one_shot', 'cycle'], `What a low level on trip zone ${zone} does.`),
    ),
    choice(
      'trip_action',
      ['low', 'high_impedance', 'a_high_b_low', 'a_low_b_high', 'none'],
      'The outputs while it is tripped.',
    ),
    ...['a', 'b'].flatMap(digitalCompare),
  ],
  board: [
    {
      name: 'board',
      type: 'integer',
      default: 0,
      min: 0,
      max: 15,
      targets: ['pe_expert3'],
      description: 'The number of its PEV board (PE-Expert3).',
    },
  ],
  ranges: ['a', 'b'].flatMap((group) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((k) => ({
      name: `${group}${k}_range`,
      optional: true,
      above: 0,
      targets: ['pe_pro', 'pe_expert3'],
      description: `The result at the top of the range of \`${group}${k}\`, in place of a gain (Myway boards).`,
    })),
  ),
} as const;
