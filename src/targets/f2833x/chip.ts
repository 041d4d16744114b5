import type { Instance } from '../../compiler/design.ts';
import { type Diagnostic, error } from '../../language/diagnostic.ts';
import type { Chip, Peripheral } from '../peripheral.ts';
import { numberOf, spanOf } from '../settings.ts';
import { planAdc } from './adc.ts';
import { planAdcTrigger } from './adc-trigger.ts';
import { planPwm } from './pwm.ts';
import { SPECS, type Spec } from './spec.ts';

function checkClaims(
  instances: readonly Instance[],
  resourceOf: (instance: Instance) => string,
  hint: string,
): Diagnostic[] {
  const owners = new Map<string, Instance>();
  return instances.flatMap((instance) => {
    const resource = resourceOf(instance);
    const owner = owners.get(resource) ?? instance;
    owners.set(resource, owner);
    const message = `\`${instance.name}\` needs ${resource}, which \`${owner.name}\` already uses.`;
    return owner === instance ? [] : [error('resource-conflict', spanOf(instance, 'source'), message, hint)];
  });
}

function plan(spec: Spec, instances: readonly Instance[], diagnostics: Diagnostic[]): Peripheral[] {
  const withModel = (model: string): Instance[] => instances.filter(({ schema }) => schema.peripheral?.model === model);
  const [pwms, adcs] = [withModel('pwm1'), withModel('adc')];
  diagnostics.push(
    ...checkClaims(pwms, (pwm) => `PWM ${numberOf(pwm, 'source')}`, 'Give each generator its own `source`.'),
    ...checkClaims(adcs, () => 'the A/D converter', 'Put all channels on one `adc`.'),
  );
  const trigger = planAdcTrigger(pwms, adcs[0], diagnostics);
  return [
    ...pwms.map((pwm) => planPwm(pwm, spec, trigger?.pwm === pwm ? trigger : undefined, diagnostics)),
    ...adcs.map((adc) => planAdc(adc, trigger)),
  ];
}

const chip = (spec: Spec): Chip => ({
  clockHz: spec.clockHz,
  countsWholeClocks: true,
  defaultType: 'float',
  models: ['pwm1', 'adc'],
  plan: (instances, diagnostics) => plan(spec, instances, diagnostics),
});

export const F2833X_CHIPS = Object.fromEntries(Object.entries(SPECS).map(([id, spec]) => [id, chip(spec)]));
