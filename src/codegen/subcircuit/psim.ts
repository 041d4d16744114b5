import { fractionBits, isIq } from '../../compiler/ir/types.ts';
import { describeHertz, describeSeconds } from '../../targets/quantities.ts';
import { STANDARD_INCLUDES } from '../c/listing.ts';
import { portableDefinitions } from '../c/portable.ts';
import { blockComment, comment, functionDefinition, indent, paragraphs, section } from '../c/text.ts';
import { type Interface, type Port, plainType } from './interface.ts';

/** The four sections of a PSIM C block, which runs the subcircuit's functions as their samples fall due. */

const CONTEXT = ['void **reserved_UserData', 'int reserved_ThreadIndex', 'void *reserved_AppPtr'];
const REPORT = ['int *pnError', 'char *szErrorMsg'];

export const ENTRY_POINTS = {
  SimulationStep: ['double t', 'double delt', 'double *in', 'double *out', ...REPORT, ...CONTEXT],
  SimulationBegin: [
    'const char *szId',
    'int nInputCount',
    'int nOutputCount',
    'int nParameterCount',
    'const char **pszParameters',
    ...REPORT,
    ...CONTEXT,
  ],
  SimulationEnd: ['const char *szId', ...CONTEXT],
};

const nameOf = (parameter: string): string => parameter.replace(/.*\W/, '');
const [FAIL, TO_COUNTS] = ['block_fail', 'block_counts'];

/** Ports may share a name with the entry points' parameters, since no entry point names a port. */
export const PSIM_NAMES = [...Object.keys(ENTRY_POINTS), FAIL, TO_COUNTS];

const FAIL_DEFINITION = functionDefinition(`static void ${FAIL}(int *error, char *message, const char *text)`, [
  '*error = 1;',
  "while ((*message++ = *text++) != '\\0') {",
  '}',
]);

const TO_COUNTS_DEFINITION = [
  comment('Rounds down and saturates.'),
  ...functionDefinition(`static int32_t ${TO_COUNTS}(double x)`, [
    'if (x >= 2147483647.0) return INT32_MAX;',
    'if (!(x > -2147483648.0)) return INT32_MIN;',
    'return (int32_t)x - ((int32_t)x > x);',
  ]),
];

export const asDouble = (value: number): string => String(value).replace(/^\d+$/, '$&.0');

function entryPoint(name: keyof typeof ENTRY_POINTS, body: readonly string[]): string[] {
  const parameters = ENTRY_POINTS[name];
  const unused = parameters
    .map(nameOf)
    .filter((word) => !new RegExp(`\\b${word}\\b`).test(body.join('\n').replace(/".*"/g, '')));
  const signature = `void ${name}(\n${indent(parameters).join(',\n')})`;
  return [
    comment(`Paste into the section ${name}.`),
    ...functionDefinition(
      signature,
      paragraphs(
        unused.map((word) => `(void)${word};`),
        body,
      ),
    ),
  ];
}

const scaleOf = ({ variable }: Port): string => asDouble(2 ** fractionBits(variable.type));

function argument(port: Port): string {
  const value = `in[${port.position}]`;
  return port.variable.type === 'float' ? `(float)${value}` : `${TO_COUNTS}(${value} * ${scaleOf(port)})`;
}

export function psimBlock(banner: readonly string[], functions: Interface): string[] {
  const { names, init, steps } = functions;
  const ports = steps.flatMap((step) => step.ports);
  const [inputs, outputs] = [
    ports.filter(({ kind }) => kind === 'input'),
    ports.filter(({ kind }) => kind === 'output'),
  ];
  const held = new Map(outputs.map((port) => [port, names.claim(`held_${port.name}`, true)]));
  const counters = steps.map(({ name }) => names.claim(`${name}_runs`, true));

  const shortest = 1 / (steps[0]?.task.rateHz as number);
  const failIf = (condition: string, text: string): string[] => [
    `if (${condition}) {`,
    ...indent([`${FAIL}(pnError, szErrorMsg, "${text}");`, 'return;']),
    '}',
  ];
  const runs = steps.flatMap(({ name, task, ports: own }, index) => [
    `if (t + delt / 2 >= ${counters[index]} / ${asDouble(task.rateHz)}) { ${comment(describeHertz(task.rateHz))}`,
    ...indent([
      `${counters[index]} += 1;`,
      `${name}(${own.map((port) => (held.has(port) ? `&${held.get(port)}` : argument(port))).join(', ')});`,
    ]),
    '}',
  ]);
  const results = outputs.map(
    (port) => `out[${port.position}] = ${held.get(port)}${isIq(port.variable.type) ? ` / ${scaleOf(port)}` : ''};`,
  );
  const order = (list: readonly Port[]): string =>
    list
      .toSorted((a, b) => a.position - b.position)
      .map(({ name }) => name)
      .join(', ') || 'none';

  return paragraphs(
    blockComment([
      ...banner,
      '',
      `Inputs, from the top: ${order(inputs)}. Outputs: ${order(outputs)}.`,
      'This has been built with a C compiler, but not tried in PSIM.',
    ]),
    [
      comment("Paste everything down to SimulationStep into the section for the user's functions."),
      ...STANDARD_INCLUDES,
    ],
    portableDefinitions(functions),
    section('Kept between time steps.', [
      ...counters.map((counter) => `static double ${counter} = 0;`),
      ...outputs.map((port) => `static ${plainType(port.variable)} ${held.get(port)} = 0;`),
    ]),
    FAIL_DEFINITION,
    inputs.some(({ variable }) => variable.type !== 'float') ? TO_COUNTS_DEFINITION : [],
    entryPoint('SimulationStep', [
      ...failIf(
        `delt > ${asDouble(Number((shortest * 1.000001).toPrecision(9)))}`,
        `The time step must not exceed ${describeSeconds(shortest)}.`,
      ),
      ...runs,
      ...results,
    ]),
    entryPoint('SimulationBegin', [
      ...failIf(
        `nInputCount != ${inputs.length} || nOutputCount != ${outputs.length}`,
        `The block needs ${inputs.length} inputs and ${outputs.length} outputs.`,
      ),
      `${init}();`,
      ...counters.map((counter) => `${counter} = 0;`),
    ]),
    entryPoint('SimulationEnd', []),
  );
}
