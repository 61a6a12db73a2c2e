import { Matrix, QrDecomposition } from "ml-matrix";

/** Relative to values near 1, anything smaller is rounding noise. */
const NOISE = 1e-11;

/** The regressions of one target on the first 1, 2, 3… columns of a design. */
export interface NestedFits {
  /** How many leading columns are independent. Only fits that narrow are defined. */
  readonly rank: number;
  /** The sum of squared residuals; exactly 0 for a perfect fit. */
  residual(columns: number): number;
  coefficients(columns: number): number[];
  /** The t statistic of the last of the columns. */
  lastT(columns: number): number;
}

/**
 * Each row holds the regressors and then the target, all of a size near 1, and there must be more
 * rows than regressors. One QR decomposition serves every fit: the last column of R holds the
 * target's share along each regressor in turn, and then what none of them explains.
 */
export function nestedFits(rows: number[][]): NestedFits {
  const r = new QrDecomposition(new Matrix(rows)).upperTriangularMatrix;
  const width = r.columns - 1;
  const shares = r.getColumn(width);
  const noise = NOISE * Math.sqrt(rows.length);
  const dependent = r.diag().findIndex((pivot, i) => i < width && Math.abs(pivot) < noise);
  const residual = (columns: number) => {
    const sum = shares.slice(columns).reduce((total, share) => total + share * share, 0);
    return sum < noise * noise ? 0 : sum;
  };
  return {
    rank: dependent < 0 ? width : dependent,
    residual,
    coefficients: (columns) =>
      new QrDecomposition(r.subMatrix(0, columns - 1, 0, columns - 1))
        .solve(Matrix.columnVector(shares.slice(0, columns)))
        .getColumn(0),
    lastT(columns) {
      const last = columns - 1;
      const deviation = Math.sqrt(residual(columns) / (rows.length - columns));
      return (Math.sign(r.get(last, last)) * r.get(last, width)) / deviation;
    },
  };
}
