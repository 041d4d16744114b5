/** The interface of wasm/. Each list here is in the order of the enum of the same name there. */

export const FAULTS = [
  'source-conflict',
  'no-path',
  'chatter',
  'not-finite',
  'undetermined',
  'no-convergence',
] as const;
export const NOTICES = ['initial-value-moved', 'too-fast', 'impulse', 'adc-clamped', 'ron-too-small'] as const;
export const CULPRITS = ['variable', 'guard', 'signal', 'measure', 'tap'] as const;
export const STREAMS = ['rows', 'task-runs', 'averages'] as const;
export const LOGICS = ['true', 'bit', 'not', 'and', 'or'] as const;
export const ACTIONS = ['flip', 'raise', 'lower'] as const;
export const STORAGES = ['f32', 'f64', 'i32', 'u32'] as const;
export const STATISTICS = ['mean', 'rms', 'min', 'max', 'pp', 'at'] as const;

export type ReportCode = (typeof FAULTS)[number] | (typeof NOTICES)[number];

export interface Culprit {
  readonly kind: (typeof CULPRITS)[number];
  readonly index: number;
}

export interface Host {
  raise(fault: number): never;
  notice(kind: number): void;
  blame(kind: number, index: number): void;
  deliver(stream: number, address: number, count: number): void;
}

/** See wasm/peripherals/attach.ts. */
export interface DeviceCalls {
  addPwm(
    periodCounts: number,
    turnCounts: number,
    clocksPerCount: number,
    startCounts: number,
    startsHigh: boolean,
    followsPhase: boolean,
    actionsA: number,
    actionsB: number,
    deadCounts: number,
    tripOutputs: number,
    stopOutputs: number,
    isStopped: boolean,
    inversion: number,
  ): void;
  addEncoder(counting: number, sense: number, resolution: number, quartersPerTurn: number): void;
  addCapture(edges: number, prescale: number, resets: boolean): void;
  addEdgeDetector(edges: number): void;
  addDeviceRegister(slot: number): void;
  addDeviceSignal(signal: number): void;
  setDeviceBits(bitA: number, bitB: number): void;
  watchDevice(): void;
  addFirstLook(): void;
}

/** See wasm/describe.ts, wasm/attach.ts and wasm/results.ts. */
export interface Core extends DeviceCalls {
  begin(controlStart: number, controlEnd: number, clockHz: number, stopSeconds: number, cacheBytes: number): void;
  setSizes(nodes: number, unknowns: number, states: number, moving: number, columns: number, bits: number): void;
  setInitial(column: number, value: number): void;
  addFluxState(state: number): void;
  addCondition(logic: number, left: number, right: number): void;
  addTerm(variable: number, coefficient: number, isLeak: boolean): void;
  addEquation(condition: number): void;
  addGuard(
    condition: number,
    logical: boolean,
    firesAtZero: boolean,
    rank: number,
    action: number,
    target: number,
  ): void;
  addSourceSlope(): void;
  addOutput(): number;
  setFeedback(
    termCount: number,
    firstValueColumn: number,
    firstCurvatureColumn: number,
    functionIndex: number,
    firstOutput: number,
    argumentCount: number,
  ): void;
  startSolver(): void;

  addSignal(firstOutput: number, outputCount: number, functionIndex: number): void;
  addSlot(address: number, storage: number, scale: number): number;
  addWave(bit: number, valueColumn: number, slopeColumn: number, periodSeconds: number, firstRepeated: number): void;
  addWavePiece(startSeconds: number, value: number, slope: number): void;
  addNoise(column: number, periodSeconds: number, seed: number): void;
  addTask(id: number, functionIndex: number, periodClocks: number, firstClocks: number, latencyClocks: number): void;
  addTaskEvent(device: number): void;
  addTaskDevice(device: number, isWritten: boolean): void;
  addTap(id: number, signal: number, slot: number, bits: number, lowVolts: number, highVolts: number): void;
  addHeld(slot: number, column: number, drivesPlant: boolean): void;
  addTraced(slot: number): void;
  traceTasks(): void;
  addMeasure(signal: number, statistic: number, fromSeconds: number, toSeconds: number): void;
  addProbe(signal: number): void;
  recordProbes(sliceCount: number, fromSeconds: number, toSeconds: number): void;
  exportRows(fromSeconds: number, stepSeconds: number, count: number): void;
  averageProbes(fromSeconds: number, sliceSeconds: number, count: number): void;
  startObservers(): void;
  ditherQuantisers(): void;

  /** 0 once the run has ended. */
  run(mostSteps: number): number;
  flushStreams(): void;
  reachedSeconds(): number;
  measureValue(measure: number): number;
  recordedSlices(signal: number): number;
  recordedAddress(signal: number): number;
  builtTopologyCount(): number;
}
