package localgp.internal.feature;

import breeze.linalg.DenseMatrix;
import breeze.linalg.DenseMatrix$mcD$sp;
import breeze.linalg.DenseVector;
import breeze.linalg.eigSym;
import breeze.linalg.operators.HasOps$;

/** All that is asked of Breeze. Matrices are column-major arrays. */
final class DenseAlgebra {
  private DenseAlgebra() {}

  /** A symmetric matrix's eigenvalues, ascending, and its eigenvectors as columns. */
  static final class Spectrum {
    final double[] values;
    final double[] vectors;

    Spectrum(double[] matrix, int order) {
      eigSym.EigSym<DenseVector<Object>, DenseMatrix<Object>> result =
          eigSym.EigSym_DM_Impl$.MODULE$.apply(new DenseMatrix$mcD$sp(order, order, matrix));
      values = (double[]) result.eigenvalues().data();
      vectors = (double[]) result.eigenvectors().data();
    }
  }

  /** The product of a matrix with {@code inner} columns and one with as many rows. */
  static double[] multiply(double[] left, double[] right, int inner) {
    DenseMatrix<Object> product =
        HasOps$.MODULE$
            .impl_OpMulMatrix_DMD_DMD_eq_DMD()
            .apply(
                new DenseMatrix$mcD$sp(left.length / inner, inner, left),
                new DenseMatrix$mcD$sp(inner, right.length / inner, right));
    return (double[]) product.data();
  }
}
