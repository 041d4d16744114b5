import { allocate, Doubles } from '../memory';

const MOST_SWEEPS = 60;

/** Eigenvalues by the shifted QR algorithm. Only their sizes and dampings are used, to choose step lengths. */
@final
export class Eigenvalues {
  /** The matrix, row-major. After `solve` its diagonal holds the eigenvalues. */
  private re: Doubles;
  private im: Doubles;
  /** Four numbers for each rotation of a sweep: the complex cosine and sine. */
  private rotations: Doubles;

  constructor(private size: i32) {
    this.re = allocate<f64>(size * size);
    this.im = allocate<f64>(size * size);
    this.rotations = allocate<f64>(4 * size + 4);
  }

  real(index: i32): f64 {
    return this.re[index * (this.size + 1)];
  }

  imaginary(index: i32): f64 {
    return this.im[index * (this.size + 1)];
  }

  /** Takes the leading square of a row-major matrix. */
  solve(matrix: Doubles, stride: i32): void {
    const n = this.size;
    for (let row = 0; row < n; row++) this.re.from(row * n).copyFrom(matrix.from(row * stride), n);
    this.im.clear(n * n);
    this.balance();
    this.reduceToHessenberg();

    let sweeps = 0;
    for (let last = n - 1; last > 0; ) {
      let first = last;
      while (first > 0 && !this.splitsAbove(first)) first--;
      if (first === last || sweeps === MOST_SWEEPS) {
        last--;
        sweeps = 0;
      } else {
        this.sweep(first, last, ++sweeps % 10 === 0);
      }
    }
  }

  /** Evens out volts against amperes. A state that feeds nothing, or that nothing feeds, is cut loose. */
  private balance(): void {
    const n = this.size;
    const a = this.re;
    for (let pass = 0; pass < 8; pass++) {
      for (let i = 0; i < n; i++) {
        let rowSize = 0.0;
        let columnSize = 0.0;
        for (let j = 0; j < n; j++) {
          if (j === i) continue;
          rowSize += abs(a[i * n + j]);
          columnSize += abs(a[j * n + i]);
        }
        const loose = rowSize === 0 || columnSize === 0;
        const factor = sqrt(rowSize / columnSize);
        for (let j = 0; j < n; j++) {
          if (j === i) continue;
          a[i * n + j] = loose ? 0 : a[i * n + j] / factor;
          a[j * n + i] = loose ? 0 : a[j * n + i] * factor;
        }
      }
    }
  }

  private reduceToHessenberg(): void {
    const n = this.size;
    for (let column = 0; column < n - 2; column++) {
      for (let row = n - 2; row > column; row--) {
        if (this.magnitude(row + 1, column) === 0) continue;
        this.rotateRows(row, column, n - 1);
        this.rotateColumns(row, 0, n - 1);
      }
    }
  }

  private magnitude(row: i32, column: i32): f64 {
    return abs(this.re[row * this.size + column]) + abs(this.im[row * this.size + column]);
  }

  private splitsAbove(row: i32): bool {
    return this.magnitude(row, row - 1) <= 1e-15 * (this.magnitude(row, row) + this.magnitude(row - 1, row - 1));
  }

  /** One QR step on rows first..last, shifted by the eigenvalue of the last 2 x 2 block that lies nearer its corner. */
  private sweep(first: i32, last: i32, stuck: bool): void {
    const n = this.size;
    const re = this.re;
    const im = this.im;
    const d = last * (n + 1);
    const a = d - n - 1;
    const halfRe = (re[a] - re[d]) / 2;
    const halfIm = (im[a] - im[d]) / 2;
    const squareRe = halfRe * halfRe - halfIm * halfIm + re[a + 1] * re[d - 1] - im[a + 1] * im[d - 1];
    const squareIm = 2 * halfRe * halfIm + re[a + 1] * im[d - 1] + im[a + 1] * re[d - 1];
    const modulus = sqrt(squareRe * squareRe + squareIm * squareIm);
    const rootRe = sqrt(max(modulus + squareRe, 0) / 2);
    const rootIm = copysign(sqrt(max(modulus - squareRe, 0) / 2), squareIm);
    const side = rootRe * halfRe + rootIm * halfIm > 0 ? -1.0 : 1.0;
    const nudge = stuck ? this.magnitude(last, last - 1) : 0;
    const shiftRe = re[d] + halfRe + side * rootRe + nudge;
    const shiftIm = im[d] + halfIm + side * rootIm + nudge / 2;

    this.shiftDiagonal(first, last, -shiftRe, -shiftIm);
    for (let row = first; row < last; row++) this.rotateRows(row, row, last);
    for (let column = first; column < last; column++) this.rotateColumns(column, first, column + 1);
    this.shiftDiagonal(first, last, shiftRe, shiftIm);
  }

  private shiftDiagonal(first: i32, last: i32, byRe: f64, byIm: f64): void {
    for (let i = first * (this.size + 1); i <= last * (this.size + 1); i += this.size + 1) {
      this.re[i] += byRe;
      this.im[i] += byIm;
    }
  }

  /** Mixes a row with the next so that the lower one becomes zero in `column`, and remembers how. */
  private rotateRows(row: i32, column: i32, lastColumn: i32): void {
    const n = this.size;
    const top = row * n + column;
    const length = Math.hypot(Math.hypot(this.re[top], this.im[top]), Math.hypot(this.re[top + n], this.im[top + n]));
    const rotation = this.rotations.from(4 * row);
    rotation[0] = length === 0 ? 1 : this.re[top] / length;
    rotation[1] = length === 0 ? 0 : this.im[top] / length;
    rotation[2] = length === 0 ? 0 : this.re[top + n] / length;
    rotation[3] = length === 0 ? 0 : this.im[top + n] / length;
    for (let at = top; at <= row * n + lastColumn; at++) this.mix(at, at + n, rotation, -1);
    this.re[top + n] = 0;
    this.im[top + n] = 0;
  }

  /** Undoes that row's rotation from the right, which keeps the eigenvalues. */
  private rotateColumns(column: i32, firstRow: i32, lastRow: i32): void {
    const rotation = this.rotations.from(4 * column);
    for (let row = firstRow; row <= lastRow; row++) {
      this.mix(row * this.size + column, row * this.size + column + 1, rotation, 1);
    }
  }

  /** (x, y) becomes (c x + s y, conj(c) y - conj(s) x); a `conjugate` of -1 conjugates c and s first. */
  @inline private mix(x: i32, y: i32, rotation: Doubles, conjugate: f64): void {
    const cRe = rotation[0];
    const cIm = conjugate * rotation[1];
    const sRe = rotation[2];
    const sIm = conjugate * rotation[3];
    const xRe = this.re[x];
    const xIm = this.im[x];
    const yRe = this.re[y];
    const yIm = this.im[y];
    this.re[x] = cRe * xRe - cIm * xIm + sRe * yRe - sIm * yIm;
    this.im[x] = cRe * xIm + cIm * xRe + sRe * yIm + sIm * yRe;
    this.re[y] = cRe * yRe + cIm * yIm - sRe * xRe - sIm * xIm;
    this.im[y] = cRe * yIm - cIm * yRe - sRe * xIm + sIm * xRe;
  }
}
