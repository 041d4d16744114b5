import { type Diagnostic, error, type Span, warning } from '../../language/diagnostic.ts';
import type { Chip, Peripheral } from '../../targets/peripheral.ts';
import { describeHertz } from '../../targets/quantities.ts';
import type { Constant, Statement, Variable } from '../ir/nodes.ts';
import type { Task, TaskInput, TaskOutput } from './program.ts';
import { canonicalRate } from './rates.ts';

/** One state's `case` in the `switch` on its machine. Compared by identity. */
export interface Branch {
  readonly selector: Variable;
  readonly label: Constant;
}

/** A place in the source that reads a variable. */
export interface Use {
  readonly span: Span;
  readonly variable: Variable;
}

/** Statements that run together, and what an algebraic loop calls them. */
export interface Unit {
  readonly name: string;
  readonly span: Span;
  readonly statements: readonly Statement[];
  /** Whoever reads one of these must wait for the unit. */
  readonly makes: readonly Variable[];
  /** A block's state update. It may wait for the end of the task. */
  readonly update?: readonly Statement[];
  readonly title?: string;
  /** The states that it runs in, outermost first. */
  readonly branches?: readonly Branch[];
  readonly uses?: readonly Use[];
}

export type Timing = Pick<Task, 'nominalHz' | 'rateHz' | 'periodClocks' | 'firstRunClocks' | 'pacedBy' | 'handler'>;

/** A task while it is being filled. */
export interface TaskDraft {
  readonly timing: Timing;
  readonly inputs: TaskInput[];
  readonly outputs: TaskOutput[];
  readonly receive: Statement[];
  readonly readings: Statement[];
  readonly units: Unit[];
  /** These run last, in this order. */
  readonly transitions: Unit[];
  readonly publish: Statement[];
  readonly report: Statement[];
  /** What stands in this task for a tap, a reading or another task's variable. */
  readonly copies: Map<unknown, Variable>;
}

const TOLERATED_RATE_ERROR = 0.005;
/** A task in the main loop compares 32-bit clock counts. */
const LONGEST_PERIOD_CLOCKS = 2 ** 31 - 1;

function timingOf(nominalHz: number, chip: Chip, peripherals: readonly Peripheral[]): Timing {
  const pacers = peripherals
    .flatMap((item) => item.pacers ?? [])
    .filter(({ rateHz }) => canonicalRate(rateHz) === nominalHz);
  const pacedBy = pacers.find(({ conversion }) => conversion) ?? pacers[0];
  const exactClocks = chip.clockHz / nominalHz;
  if (!chip.countsWholeClocks) return { nominalHz, rateHz: nominalHz, periodClocks: exactClocks, firstRunClocks: 0 };
  const step = chip.timerStepClocks ?? 1;
  const { periodClocks = step * Math.max(Math.round(exactClocks / step), 1), firstRunClocks = 0 } = pacedBy ?? {};
  return { nominalHz, rateHz: chip.clockHz / periodClocks, periodClocks, firstRunClocks, pacedBy };
}

/** `span` is that of the first thing to run at the rate. */
export function startTask(
  nominalHz: number,
  span: Span,
  chip: Chip,
  peripherals: readonly Peripheral[],
  diagnostics: Diagnostic[],
): TaskDraft {
  const timing = timingOf(nominalHz, chip, peripherals);
  const asked = describeHertz(nominalHz);
  if (chip.countsWholeClocks && timing.periodClocks > LONGEST_PERIOD_CLOCKS) {
    const hint = `Use at least ${describeHertz(chip.clockHz / LONGEST_PERIOD_CLOCKS)}, and count samples.`;
    diagnostics.push(error('rate-too-low', span, `The chip's timers cannot count a period of ${asked}.`, hint));
  } else if (Math.abs(timing.rateHz / nominalHz - 1) > TOLERATED_RATE_ERROR) {
    const message = `In whole clock counts ${asked} becomes ${describeHertz(timing.rateHz)}.`;
    const hint = `Choose a rate that divides the ${describeHertz(chip.clockHz / (timing.pacedBy ? 1 : (chip.timerStepClocks ?? 1)))} clock.`;
    diagnostics.push(warning('rate-rounded', span, message, hint));
  }
  return emptyDraft(timing);
}

export function startHandler(handler: Task['handler']): TaskDraft {
  return emptyDraft({ nominalHz: 0, rateHz: 0, periodClocks: Infinity, firstRunClocks: Infinity, handler });
}

function emptyDraft(timing: Timing): TaskDraft {
  return {
    timing,
    inputs: [],
    outputs: [],
    receive: [],
    readings: [],
    units: [],
    transitions: [],
    publish: [],
    report: [],
    copies: new Map(),
  };
}
