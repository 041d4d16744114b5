import { CONTROL_DATA_ADDRESS } from '../../compiler/boundary.ts';
import { type Control, SLOT_BYTES, statementsOf } from '../../compiler/control/program.ts';
import type { Kernel } from '../../compiler/ir/nodes.ts';
import { kernelsUsed } from '../../compiler/kernels/index.ts';
import {
  type Bytes,
  EXTERNAL_FUNCTION,
  FUNCTION_TYPE,
  flatten,
  HEADER,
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
  return Array.from(new Uint8Array(view.buffer));
}

function signature({ parameters, type }: Kernel): Bytes {
  return [FUNCTION_TYPE, vector(parameters.map((parameter) => valueType(parameter.type))), vector([valueType(type)])];
}

/** The module imports `env.memory`, and exports `init` and each task's entry. Nothing if no task exists. */
export function controlModuleBytes(control: Control): Uint8Array<ArrayBuffer> | undefined {
  const { tasks, addresses, boundary } = control;
  if (tasks.length === 0) return undefined;
  const kernels = kernelsUsed(tasks.flatMap(statementsOf), 'simulation', (name) => NATIVE_KERNELS.has(name));
  const entries = ['init', ...tasks.map(({ entry }) => entry)];
  const linkage: Linkage = {
    addresses,
    kernelIndices: new Map(kernels.map(({ name }, index) => [name, entries.length + index])),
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
  ];
  const exports = entries.map((name, index) => [text(name), EXTERNAL_FUNCTION, unsigned(index)]);
  return Uint8Array.from(
    flatten([
      HEADER,
      section(SECTION.type, [[FUNCTION_TYPE, vector([]), vector([])], ...kernels.map(signature)]),
      section(SECTION.import, [MEMORY_IMPORT]),
      section(SECTION.function, [...entries.map(() => 0), ...kernels.map((_, index) => unsigned(index + 1))]),
      section(SECTION.export, exports),
      [SECTION.dataCount, sized(1)],
      section(SECTION.code, code),
      section(SECTION.data, [[PASSIVE_SEGMENT, vector(initialData(control))]]),
    ]),
  );
}
