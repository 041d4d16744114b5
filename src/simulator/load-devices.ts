import type { Slot } from '../compiler/boundary.ts';
import { COUNTINGS, type DeviceModel, EDGES } from '../compiler/devices.ts';
import type { Circuit } from '../compiler/index.ts';
import type { DeviceCalls } from './core.ts';

const ABSENT = -1;

function addModel(core: DeviceCalls, device: DeviceModel<Slot>): void {
  switch (device.model) {
    case 'pwm':
      core.addPwm(
        device.periodCounts,
        device.turnCounts,
        device.clocksPerCount,
        device.startCounts,
        device.startsHigh ?? false,
        device.followsPhase ?? false,
        device.actionsA,
        device.actionsB,
        device.deadCounts,
        device.tripOutputs ?? ABSENT,
        device.stopOutputs,
        device.isStopped,
        device.invertedOutputs ?? 0,
      );
      break;
    case 'encoder': {
      const { counting, isReversed, resolution, quartersPerTurn } = device;
      core.addEncoder(COUNTINGS.indexOf(counting), isReversed ? -1 : 1, resolution, quartersPerTurn);
      break;
    }
    case 'capture':
      core.addCapture(EDGES[device.edge], device.prescale, device.resets);
      break;
    case 'edge':
      core.addEdgeDetector(EDGES[device.edge]);
  }
}

export function attachDevices(core: DeviceCalls, { control, plant }: Circuit, addSlot: (slot: Slot) => number): void {
  control.boundary.devices.forEach((device, id) => {
    addModel(core, device);
    for (const register of device.registers) core.addDeviceRegister(addSlot(register));
    for (const signal of plant.deviceSignals[id] ?? []) core.addDeviceSignal(signal);
    core.setDeviceBits(plant.gateBits[id]?.a ?? ABSENT, plant.gateBits[id]?.b ?? ABSENT);
    if (device.isWatching) core.watchDevice();
  });
  if (control.boundary.devices.some(({ signals }) => signals.length > 0)) core.addFirstLook();
}
