import type { Design } from '../../compiler/design.ts';
import { hasErrors } from '../../language/diagnostic.ts';
import { runtimeCall } from '../calls.ts';
import type { Chip, Peripheral } from '../peripheral.ts';
import { generatorOf, planCommand } from '../start-stop.ts';
import { CLOCK_HZ, CLOCKS_PER_MICROSECOND, forEachPlatform, type Platform } from './boards.ts';
import { LIBRARY_TRANSFORMS } from './library.ts';
import { Rack } from './part.ts';
import { planAdcs } from './peripherals/adc.ts';
import { planApwm } from './peripherals/apwm.ts';
import { planCounters } from './peripherals/counting.ts';
import { planDac } from './peripherals/dac.ts';
import { planInputs, planLeds, planOutputs } from './peripherals/digital.ts';
import { planInverters } from './peripherals/inverter.ts';
import { planTripInputs } from './peripherals/trips.ts';
import { checkRules } from './rules.ts';

function plan(rack: Rack): Peripheral[] {
  checkRules(rack);
  if (hasErrors(rack.diagnostics)) return [];
  const generators = [...planInverters(rack), ...rack.parts('apwm').flatMap(planApwm)];
  const commands = (['start', 'stop'] as const).flatMap((verb) =>
    rack.parts(`${verb}_pwm`).flatMap((part) => {
      const generator = generatorOf(part, generators);
      return generator ? planCommand(part, generator, verb) : [];
    }),
  );
  return [
    ...planTripInputs(rack),
    ...planAdcs(rack),
    ...generators.map(({ peripheral }) => peripheral),
    ...commands,
    ...planDac(rack),
    ...planCounters(rack),
    ...rack.parts('digital_in').map(planInputs),
    ...rack.parts('digital_out').map(planOutputs),
    ...planLeds(rack),
  ];
}

function chipFor(platform: Platform, design: Design): Chip {
  return {
    clockHz: CLOCK_HZ,
    countsWholeClocks: true,
    timerStepClocks: CLOCKS_PER_MICROSECOND,
    defaultType: 'float',
    readClock: runtimeCall('PE_HookReadClock'),
    compositeKernels: platform.id === 'pe_expert3' ? LIBRARY_TRANSFORMS : undefined,
    models: platform.models,
    plan: (instances, diagnostics) => plan(new Rack(design, platform, instances, diagnostics)),
  };
}

export const MYWAY_CHIPS = forEachPlatform((platform) => (design: Design) => chipFor(platform, design));
