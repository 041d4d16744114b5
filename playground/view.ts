import type { TimeWindow } from '../src/simulator/result.ts';
import { Observable } from './observable.ts';

export type ViewSettings = Readonly<Record<string, string>>;

/**
 * How the results are being looked at. It travels in a link, so its keys are kept for ever (docs/site.md lists them),
 * and whoever reads a value must expect any text.
 */
export class View extends Observable<ViewSettings> {
  get(key: string): string | undefined {
    return this.value[key];
  }

  /** Empty text removes the key. */
  change(key: string, text = ''): void {
    if (text === (this.get(key) ?? '')) return;
    const { [key]: _, ...others } = this.value;
    this.set(text === '' ? others : { ...others, [key]: text });
  }

  /** Two times, which need not be in order. */
  times(key: string): readonly [number, number] | undefined {
    const [first = Number.NaN, second = Number.NaN] = (this.get(key) ?? '').split('_').map(Number.parseFloat);
    return Number.isFinite(first + second) && Math.min(first, second) >= 0 ? [first, second] : undefined;
  }

  changeTimes(key: string, times?: readonly [number, number]): void {
    this.change(key, times?.map((seconds) => Number(seconds.toPrecision(15))).join('_'));
  }

  /** The part of the run that the scope shows, if not all of it. */
  get zoom(): TimeWindow | undefined {
    const [fromSeconds = 0, toSeconds = 0] = this.times('zoom') ?? [];
    return fromSeconds < toSeconds ? { fromSeconds, toSeconds } : undefined;
  }

  set zoom(window: TimeWindow | undefined) {
    this.changeTimes('zoom', window && [window.fromSeconds, window.toSeconds]);
  }
}
