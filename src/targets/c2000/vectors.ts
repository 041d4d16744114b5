import { runtimeCall } from '../calls.ts';
import type { RegisterValue, Vector } from '../peripheral.ts';

/** One line into the PIE, the peripheral interrupt controller. */
export interface PieLine {
  readonly name: string;
  readonly group: number;
  readonly channel: number;
  /** The peripheral's own enables, which must all hold these values. */
  readonly enables: readonly RegisterValue[];
  /** The peripheral's flag, which the task must clear. */
  readonly flag?: string;
}

export function throughPie({
  name,
  group,
  channel,
  enables,
  flag,
}: PieLine): Pick<Vector, 'registers' | 'raise' | 'cpuLine'> {
  const admitted = { name: `PieCtrlRegs.PIEIER${group}.bit.INTx${channel}`, value: 1, meaning: `${name} is admitted.` };
  const serve = `verify_pie_interrupt(${group}, ${channel});`;
  return {
    cpuLine: group,
    registers: [...enables, admitted],
    raise: flag ? `${flag} = 1; ${serve} VERIFY_EQUAL(${flag}, 0);` : serve,
  };
}

export function timerPeriod(timer: number, periodClocks: number, clockHz: number): Pick<Vector, 'setUp' | 'registers'> {
  const microseconds = periodClocks / (clockHz / 1e6);
  const start = Number.isInteger(microseconds)
    ? runtimeCall('PS_InitTimer', timer, { kind: 'constant', type: 'u32', value: microseconds })
    : runtimeCall('PS_InitTimerClocks', timer, { kind: 'constant', type: 'u32', value: periodClocks });
  const regs = `CpuTimer${timer}Regs`;
  return {
    setUp: () => [start],
    registers: [
      { name: `${regs}.PRD.all`, value: periodClocks - 1, meaning: `A period of ${periodClocks} clocks.` },
      { name: `${regs}.TCR.bit.TIE`, value: 1, meaning: 'Each period ends with an interrupt.' },
      { name: `${regs}.TCR.bit.TSS`, value: 0, meaning: 'The timer runs.' },
    ],
  };
}

export function timerVector(timer: number, periodClocks: number, clockHz: number): Vector {
  const { setUp, registers } = timerPeriod(timer, periodClocks, clockHz);
  return {
    summary: `on timer ${timer}`,
    setUp: (task) => [...setUp(task), runtimeCall('PS_SetTimerIntrVector', timer, task)],
    registers,
    cpuLine: 12 + timer,
    acknowledge: runtimeCall(`PS_ExitTimer${timer}Intr`),
    raise: `verify_cpu_interrupt(${12 + timer});`,
  };
}
