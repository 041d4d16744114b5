import { runtimeCall } from '../../calls.ts';
import type { Vector } from '../../peripheral.ts';
import type { Board } from '../board.ts';
import { throughPie } from '../vectors.ts';
import type { AdcGroup } from './adc-groups.ts';
import { firstModuleOf } from './trigger-module.ts';

/** How long conversions take, and the interrupt that follows them. PS_adc.c sets the clocks that are assumed here. */

const MOST_HSPCLK_HZ = 25e6;
const F2803X_CONVERSION_CYCLES = 13;

/** HISPCP of the F2833x, which divides the CPU clock by twice its value. */
export const highSpeedPrescaler = ({ clockHz }: Board): number => Math.ceil(clockHz / (2 * MOST_HSPCLK_HZ));

/** CPU clocks from the trigger to the last result. */
export function conversionClocks(board: Board, { channels }: AdcGroup): number {
  const { adcWindow } = board.variant;
  if (board.family.name === 'F2803x') return 2 * (2 + channels.length * (adcWindow + F2803X_CONVERSION_CYCLES));
  // The first window opens after 2.5 cycles, and the pipeline adds one.
  return 4 * highSpeedPrescaler(board) * (3.5 + channels.length * (adcWindow + 1));
}

const ADC_ACTIONS: Readonly<Record<string, string>> = { a: 'ePwmIntrAdc0', b: 'ePwmIntrAdc1' };

export function adcActionOf({ trigger }: AdcGroup): string {
  return (
    (typeof trigger !== 'number' && ADC_ACTIONS[String(trigger.params.get('trigger_adc')?.value)]) || 'ePwmIntrAdc'
  );
}

export function conversionVector({ family }: Board, group: AdcGroup): Vector {
  const { number, trigger } = group;
  const summary = `after the conversions that ${typeof trigger === 'number' ? `timer ${trigger}` : trigger.name} triggers`;
  if (family.name === 'F2833x' && typeof trigger !== 'number') {
    const module = firstModuleOf(trigger);
    const enables = [
      { name: 'AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1', value: 1, meaning: 'The sequence ends with an interrupt.' },
    ];
    const line = throughPie({ name: 'SEQ1INT', group: 1, channel: 1, enables, flag: 'AdcRegs.ADCST.bit.INT_SEQ1' });
    return {
      summary,
      ...line,
      raise: `verify_sequence_ended = 1; ${line.raise} VERIFY_EQUAL(verify_sequence_ended, 0);`,
      setUp: (task) => [runtimeCall('PS_SetPwmVector', module, adcActionOf(group), task)],
      acknowledge: runtimeCall(`PS_ExitPwm${module}General`),
    };
  }
  const name = `ADCINT${number}`;
  const flag = `AdcRegs.ADCINTFLG.bit.${name}`;
  return {
    summary,
    ...throughPie({ name, group: number <= 2 ? 1 : 10, channel: number, enables: [], flag }),
    setUp: (task) => [runtimeCall('PS_SetAdcVector', number, task)],
    acknowledge: runtimeCall('PS_ExitAdcIntr', number),
  };
}

export function checkConversionFits(board: Board, group: AdcGroup, periodClocks: number): void {
  const clocks = conversionClocks(board, group);
  if (clocks < periodClocks) return;
  const [adc] = board.all('adc');
  const message = `Converting ${group.channels.length} channels takes ${clocks} clocks, and the next trigger comes after ${periodClocks}.`;
  board.fail('adc-too-slow', adc?.span ?? board.design.target.span, message, 'Lower `fs`, or use fewer channels.');
}
