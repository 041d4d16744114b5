/**
 * What the user must write, since we know no PE-OS call for it or do not know the call's scale. Each contract is what the
 * simulation assumes.
 */

export interface Hook {
  readonly returns: string;
  readonly parameters: readonly string[];
  readonly contract: string;
  /** What it does in the host model, beyond being recorded. */
  readonly standIn?: string;
}

const hook = (returns: string, parameters: string, contract: string, standIn?: string): Hook => ({
  returns,
  parameters: parameters ? parameters.split(', ') : [],
  contract,
  standIn,
});

const attach = (parameters: string, when: string): Hook =>
  hook(
    'void',
    `${parameters}, PE_Task task`,
    `Call \`task\` from an interrupt ${when}. Clear its flag, and keep other interrupts off meanwhile.`,
  );

export const HOOKS_BY_BOARD = {
  both: {
    PE_HookReadClock: hook(
      'uint32_t',
      '',
      'The time since start-up in counts of 150 MHz, wrapping at 32 bits.',
      'return (uint32_t)VERIFY_CELL("clock", 0);',
    ),
    PE_HookAttachInput: attach(
      'int board, int channel, int edges',
      'on edges of the Din pin: 1 rising, 2 falling, 3 both',
    ),
    PE_HookInitEncoder: hook(
      'void',
      'int board, bool reversed, int32_t resolution, bool differential',
      'Count every edge of A and B from 0, upward while A leads unless `reversed`. Wrap at `resolution`, or at 32 bits if it is 0. Z must not reset the count.',
    ),
    PE_HookReadEncoder: hook(
      'int32_t',
      'int board',
      "The encoder's count.",
      'return (int32_t)VERIFY_CELL("encoder", board);',
    ),
    PE_HookAttachIndex: attach('int board, bool falling', "on rising edges of the encoder's Z, or on its falling ones"),
  },
  pe_pro: {
    PE_HookAttachDelayed: attach(
      'int inverter, float position',
      "at `position`, from 0 to 1, of each period of the inverter's carrier, counted from its peak",
    ),
    PE_HookStopPwm: hook(
      'void',
      'int inverter',
      'Turn all six gates off at once. The carrier and its interrupt go on.',
      'VERIFY_CELL("running", inverter) = 0;',
    ),
    PE_HookInitTrip: hook(
      'void',
      'int inverter, bool high',
      'Make Din 14 (inverter 0) or Din 15 (inverter 1) a one-shot trip, which turns the gates off in hardware while the pin is high, or low if `high` is false, and keeps them off.',
    ),
    PE_HookRestartPwm: hook(
      'void',
      'int inverter',
      'Clear the one-shot trip unless its cause is still there, and start the gates.',
      'VERIFY_CELL("running", inverter) = 1;',
    ),
    PE_HookAttachTrip: attach('int inverter', 'when the inverter trips'),
    PE_HookAdcVolts: hook(
      'float',
      'float reading',
      'From what `ad_in` gives with a range of 1, the volts above the bottom of the input range: 0 to 3. Find the line from two known voltages.',
      'return (reading + 1) * 1.5f;',
    ),
    PE_HookDacArgument: hook(
      'float',
      'float volts',
      'What `pro_da_out` must be given, with a range of 1, for 0 to 5 V at the pin. Find the line from two measurements.',
      'return volts / 2.5f - 1;',
    ),
    PE_HookInitInput: hook('void', 'int channel', 'Make the Din channel a plain input.'),
    PE_HookReadInput: hook(
      'bool',
      'int channel',
      'True while the Din pin is high.',
      'return VERIFY_CELL("input", channel) != 0;',
    ),
    PE_HookInitOutput: hook('void', 'int channel', 'Make the Dout channel a plain output, and low.'),
    PE_HookWriteOutput: hook(
      'void',
      'int channel, bool high',
      'Set the Dout pin.',
      'VERIFY_CELL("output", channel) = high;',
    ),
    PE_HookInitApwm: hook(
      'void',
      'int unit, int32_t hertz, bool starts_low, bool stops_high',
      'Start the sawtooth of APWM 5 (Dout 8) or 6 (Dout 9), with the pin held at its stop level. A period begins low if `starts_low`.',
    ),
    PE_HookSetApwm: hook(
      'void',
      'int unit, float duty',
      'The part of each period, 0 to 1, for which the pin is high, from the next period on.',
      'VERIFY_CELL("duty", unit) = duty;',
    ),
    PE_HookStartApwm: hook('void', 'int unit', 'Let the pulses reach the pin.', 'VERIFY_CELL("running", unit) = 1;'),
    PE_HookStopApwm: hook(
      'void',
      'int unit',
      'Hold the pin at its stop level. The counter and its interrupt go on.',
      'VERIFY_CELL("running", unit) = 0;',
    ),
    PE_HookAttachApwm: attach('int unit', "at the start of each of the APWM's periods"),
  },
  pe_expert3: {
    PE_HookAttachCarrier: attach('int board, int inverter', "at the start of each period of the inverter's carrier"),
    PE_HookInitCounter: hook(
      'void',
      'int board, bool up_down',
      'Count from 0. With `up_down`, rising edges of Din 4 count up and those of Din 5 down. Otherwise they count pulses on one of the two: up while the direction, on the other, is low.',
    ),
    PE_HookReadCounter: hook(
      'int32_t',
      'int board',
      'The signed count.',
      'return (int32_t)VERIFY_CELL("counter", board);',
    ),
    PE_HookInitCapture: hook(
      'void',
      'int board, int channel, bool of_encoder',
      "On each rising edge of Din 0 to 3, latch the board's free-running timer, or the encoder's count.",
    ),
    PE_HookReadCapture: hook(
      'int32_t',
      'int board, int channel',
      'The latched value, or 0 before the first edge. Give a time in counts of 150 MHz since start-up, wrapping at 32 bits.',
      'return (int32_t)VERIFY_CELL("capture", board, channel);',
    ),
    PE_HookAttachCapture: attach('int board, int channel', 'after each capture'),
  },
};

export const HOOKS = { ...HOOKS_BY_BOARD.both, ...HOOKS_BY_BOARD.pe_pro, ...HOOKS_BY_BOARD.pe_expert3 };

export type HookName = keyof typeof HOOKS;

export function signatureOf(name: HookName): string {
  const { returns, parameters } = HOOKS[name];
  return `${returns} ${name}(${parameters.join(', ') || 'void'})`;
}

/** Those that a C file calls. No name of the user's can start with `PE_`. */
export function hooksCalledIn(text: string): HookName[] {
  const code = text.replace(/\/\*.*?\*\//gs, '');
  return (Object.keys(HOOKS) as HookName[]).filter((name) => code.includes(`${name}(`));
}
