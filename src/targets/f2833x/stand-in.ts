import type { Listing } from '../../codegen/c/listing.ts';
import { typeName } from '../../codegen/c/literals.ts';
import type { HostAccess } from '../../codegen/project.ts';
import { machineType } from '../../compiler/ir/types.ts';
import type { Paced } from './pacing.ts';
import type { RuntimeFunction } from './runtime-calls.ts';
import { RUNTIME_HEADER } from './runtime-header.ts';

/** Tasks are reached through the vectors, and gains taken from the calls, that `Initialize` really makes. */
function runOf({ task, name, timer }: Paced): string {
  const pwm = task.pacedBy?.writer?.registers[0]?.channel;
  if (pwm !== undefined) return `verify_pwm_task[${pwm}]();`;
  return timer === undefined ? `${name}();` : `verify_timer_task[${timer}]();`;
}

/** A runtime for the host, which takes A/D codes and keeps what is written to the generators. */
export function standIn(paced: readonly Paced[], functions: readonly RuntimeFunction[], listing: Listing): HostAccess {
  const spell = listing.spelling.variable;
  return {
    declarations: [
      `#include "${RUNTIME_HEADER}"`,
      'static int32_t verify_code[16];',
      'static float verify_gain[16], verify_pwm[7];',
      'static PS_Vector verify_pwm_task[7], verify_timer_task[3];',
      ...functions.map(({ prototype, standIn: body = '' }) => `${prototype} { ${body} }`),
      ...listing.variables('output').map((v) => `extern volatile ${typeName(machineType(v.type))} ${spell(v)};`),
      ...['Initialize', ...paced.map(({ name }) => name)].map((name) => `void ${name}(void);`),
    ],
    start: 'Initialize();',
    tasks: paced.map((item) => ({
      inputs: item.task.inputs.map(({ channel }) => `verify_code[${channel}]`),
      run: runOf(item),
      outputs: item.task.outputs.map(({ variable, channel }) => (channel ? `verify_pwm[${channel}]` : spell(variable))),
    })),
  };
}
