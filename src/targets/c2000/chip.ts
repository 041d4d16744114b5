import type { Design } from '../../compiler/design.ts';
import { runtimeCall } from '../calls.ts';
import type { Chip, Peripheral } from '../peripheral.ts';
import { describeHertz } from '../quantities.ts';
import { Board } from './board.ts';
import { type Clock, planClock } from './clock.ts';
import { Part } from './part.ts';
import { planAdc } from './peripherals/adc.ts';
import { planAdcGroups } from './peripherals/adc-groups.ts';
import { planApwms } from './peripherals/apwm.ts';
import { planCaptures } from './peripherals/capture.ts';
import { planComparators } from './peripherals/comparator.ts';
import { planDigitalPins } from './peripherals/digital.ts';
import { planEncoders } from './peripherals/encoder.ts';
import { planPwms } from './peripherals/pwm.ts';
import { planPwmControls } from './peripherals/pwm-control.ts';
import { planSci } from './peripherals/sci.ts';
import { chooseLowSpeedDivisor } from './peripherals/serial-clock.ts';
import { planSpi } from './peripherals/spi.ts';
import { planTripInputs } from './peripherals/trip-inputs.ts';
import { forEachVariant, type Variant } from './variants.ts';

const MODELS =
  `dsp_clock hardware_config adc pwm1 pwm1_phase pwm2 pwm3 apwm start_pwm stop_pwm trip_zone trip_zone_state
  comparator_in comparator_out comparator_dac digital_in digital_out counter encoder encoder_state encoder_position
  capture capture_state sci_config sci_in sci_out spi_config spi_device spi_in spi_out`.split(/\s+/);

function planSettings(board: Board, clock: Clock): Peripheral[] {
  board.diagnostics.push(...clock.diagnostics);
  const [element, config] = [board.only('dsp_clock'), board.only('hardware_config')];
  const part = element && new Part(element, board);
  const gpio = Number(/^gpio(\d+)$/.exec(clock.source)?.[1]);
  if (gpio && clock.diagnostics.length === 0) part?.claimGpio(gpio, 'XCLKIN', 0, 'clock', 'source');
  return [
    ...(part ? [part.finish(`CPU at ${describeHertz(clock.hertz)}`)] : []),
    ...(config ? [new Part(config, board).finish("the board's pins")] : []),
  ];
}

/** Trip inputs and the converter come before the generators that depend on them. */
function plan(board: Board, clock: Clock): Peripheral[] {
  const settings = planSettings(board, clock);
  const groups = planAdcGroups(board);
  const comparators = planComparators(board);
  const trips = planTripInputs(board, comparators.outputs);
  const pwms = planPwms(board, trips.levels, groups);
  const generators = [...pwms, ...planApwms(board, pwms)];
  const lowSpeedDivisor = chooseLowSpeedDivisor(board);
  return [
    ...settings,
    ...trips.peripherals,
    ...generators.map(({ peripheral }) => peripheral),
    ...planAdc(board, groups),
    ...comparators.peripherals,
    ...planPwmControls(board, generators),
    ...planDigitalPins(board),
    ...planEncoders(board),
    ...planCaptures(board),
    ...planSci(board, lowSpeedDivisor),
    ...planSpi(board, lowSpeedDivisor),
  ];
}

function chipFor(variant: Variant, design: Design): Chip {
  const clock = planClock(design, variant);
  return {
    clockHz: clock.hertz,
    countsWholeClocks: true,
    defaultType: variant.family.defaultType,
    readClock: runtimeCall('PS_GetSysTimer'),
    models: MODELS,
    plan: (instances, diagnostics) => plan(new Board(design, variant, clock.hertz, instances, diagnostics), clock),
  };
}

export const C2000_CHIPS = forEachVariant((variant) => (design: Design) => chipFor(variant, design));
