export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const magnitude = ({ re, im }: Complex): number => Math.hypot(re, im);

export const radiansOf = ({ re, im }: Complex): number => Math.atan2(im, re);

export const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });

export function over(a: Complex, b: Complex): Complex {
  const size = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / size, im: (a.im * b.re - a.re * b.im) / size };
}

/** How far `b` is from `a`, as a fraction of `a`. */
export const relativeDistance = (a: Complex, b: Complex): number => magnitude(minus(a, b)) / magnitude(a);
