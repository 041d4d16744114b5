import type { KernelSources } from './source.ts';

/**
 * What a target's runtime works out when a task writes a compare value. The simulation calls these in its place; the
 * C calls them only for an SPI output.
 * `dither` is in 2^-16 of a count, and is 0 unless a frequency response is being measured.
 */
export const COUNT_KERNELS: KernelSources = {
  f32_counts: [
    'The limited duty times full scale, cut toward zero; -1 if the duty is not finite.',
    `int32_t f(float x, float offset, float inverse, float full, int32_t from_top, int32_t dither) {
      float part = (x - offset) * inverse;
      if (!(part > 0 && part < 1)) return part - part != 0 ? -1 : (part > 0) == (from_top != 0) ? 0 : (int32_t)full;
      float counts = full * (from_top ? 1 - part : part);
      if (dither != 0) counts += (float)dither / 65536;
      return (int32_t)counts;
    }`,
  ],
  iq_counts: [
    'The steps above low, times whole + fraction / 2^32.',
    `int32_t f(int32_t x, int32_t low, int32_t high, uint32_t whole, uint32_t fraction, int32_t dither) {
      uint32_t steps = (uint32_t)i32_clamp(x, low, high) - (uint32_t)low;
      uint64_t fine = (uint64_t)steps * fraction + ((uint64_t)(steps * whole) << 32);
      if (x > low && x < high && fine >> 32 != 0) fine += (uint64_t)((int64_t)dither * 65536);
      return (uint32_t)(fine >> 32);
    }`,
  ],
};
