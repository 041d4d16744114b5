import { CONTROL_DATA_ADDRESS, GAUGE_FIELDS } from '../../compiler/boundary.ts';
import { type Control, SLOT_BYTES, statementsOf } from '../../compiler/control/program.ts';
import type { Kernel } from '../../compiler/ir/nodes.ts';
import { kernelsUsed } from '../../compiler/kernels/index.ts';
import {
  type Bytes,
  EXTERNAL_FUNCTION,
  F64,
  FUNCTION_TYPE,
  flatten,
  HEADER,
  I32,
  MEMORY_IMPORT,
  OP,
  push,
  SECTION,
  section,
  sized,
  text,
  unsigned,
  valueType,
  vector,
} from './binary.ts';
import { FunctionWriter, type Linkage } from './function-writer.ts';
import { gaugeFunction } from './gauging.ts';
import { NATIVE_KERNELS } from './instructions.ts';

const PASSIVE_SEGMENT = 0x01;

function initialData({ addresses, boundary }: Control): number[] {
  const view = new DataView(new ArrayBuffer(boundary.dataBytes));
  for (const [{ type, initial = [] }, address] of addresses) {
    initial.forEach((value, index) => {
      const offset = address - CONTROL_DATA_ADDRESS + SLOT_BYTES * index;
      if (type === 'float') view.setFloat32(offset, value, true);
      else view.setInt32(offset, value, true);
    });
  }
  for (const address of boundary.gauges.values()) {
    for (const [field, offset] of Object.entries(GAUGE_FIELDS)) {
      view.setFloat64(address - CONTROL_DATA_ADDRESS + offset, field === 'greatest' ? -Infinity : Infinity, true);
    }
  }
  return Array.from(new Uint8Array(view.buffer));
}

function signature({ parameters, type }: Kernel): Bytes {
  return [FUNCTION_TYPE, vector(parameters.map((parameter) => valueType(parameter.type))), vector([valueType(type)])];
}

const OWN_TYPES = [
  [FUNCTION_TYPE, vector([]), vector([])],
  [FUNCTION_TYPE, vector([]), vector([F64])],
  [FUNCTION_TYPE, vector([F64, I32]), vector([])],
];
const [ENTRY_TYPE, CLOCK_TYPE, GAUGE_TYPE] = [0, 1, 2];
const CLOCK_IMPORT = [text('core'), text('reachedSeconds'), EXTERNAL_FUNCTION, CLOCK_TYPE];

/**
 * The module imports `env.memory`, and exports `init` and each task's entry. Nothing if no task exists. Its gauges work
 * only if it `hasCore` to tell the time.
 */
export function controlModuleBytes(control: Control, hasCore = false): Uint8Array<ArrayBuffer> | undefined {
  const { tasks, addresses, trueValues, boundary } = control;
  if (tasks.length === 0) return undefined;
  const kernels = kernelsUsed(tasks.flatMap(statementsOf), 'simulation', (name) => NATIVE_KERNELS.has(name));
  const entries = ['init', ...tasks.map(({ entry }) => entry)];
  const isGauged = hasCore && boundary.gauges.size > 0;
  const firstEntry = Number(isGauged);
  const firstKernel = firstEntry + entries.length;
  const linkage: Linkage = {
    trueValues,
    gauges: isGauged ? boundary.gauges : new Map(),
    gaugeFunctionIndex: firstKernel + kernels.length,
    addresses,
    kernelIndices: new Map(kernels.map(({ name }, index) => [name, firstKernel + index])),
    faultNumbers: new Map(boundary.faults.map((fault, index) => [fault, index + 1])),
    faultAddress: boundary.faultSlot?.address ?? 0,
  };
  const copyData = [
    [CONTROL_DATA_ADDRESS, 0, boundary.dataBytes].map((operand) => push('i32', operand)),
    OP.memoryInit,
  ];
  const code = [
    sized([vector([]), copyData, OP.end]),
    ...tasks.map((task) => new FunctionWriter(linkage).write([], statementsOf(task), false)),
    ...kernels.map(({ parameters, body = [] }) => new FunctionWriter(linkage).write(parameters, body, true)),
    ...(isGauged ? [gaugeFunction(0)] : []),
  ];
  const exports = entries.map((name, index) => [text(name), EXTERNAL_FUNCTION, unsigned(firstEntry + index)]);
  return Uint8Array.from(
    flatten([
      HEADER,
      section(SECTION.type, [...OWN_TYPES, ...kernels.map(signature)]),
      section(SECTION.import, isGauged ? [MEMORY_IMPORT, CLOCK_IMPORT] : [MEMORY_IMPORT]),
      section(SECTION.function, [
        ...entries.map(() => ENTRY_TYPE),
        ...kernels.map((_, index) => unsigned(OWN_TYPES.length + index)),
        ...(isGauged ? [GAUGE_TYPE] : []),
      ]),
      section(SECTION.export, exports),
      [SECTION.dataCount, sized(1)],
      section(SECTION.code, code),
      section(SECTION.data, [[PASSIVE_SEGMENT, vector(initialData(control))]]),
    ]),
  );
}
