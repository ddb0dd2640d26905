package localgp.internal.feature;

import breeze.linalg.DenseMatrix;
import breeze.linalg.DenseMatrix$mcD$sp;
import breeze.linalg.DenseVector;
import breeze.linalg.eigSym;
import breeze.linalg.operators.HasOps$;
import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import java.util.function.Supplier;

/** All that is asked of Breeze. Matrices are column-major arrays. Any thread may call it. */
final class DenseAlgebra {
  private static final Object NATIVE_LIBRARY = new Object();

  private DenseAlgebra() {}

  /**
   * Native code is called by one thread at a time. A serial build of OpenBLAS has no locks, and two
   * calls at once may share a buffer and give wrong products with no error.
   */
  private static <T> T inTurn(boolean isNative, Supplier<T> call) {
    if (!isNative) {
      return call.get();
    }
    synchronized (NATIVE_LIBRARY) {
      return call.get();
    }
  }

  /** A symmetric matrix's eigenvalues, ascending, and its eigenvectors as columns. */
  static final class Spectrum {
    final double[] values;
    final double[] vectors;

    Spectrum(double[] matrix, int order) {
      eigSym.EigSym<DenseVector<Object>, DenseMatrix<Object>> result =
          inTurn(
              LAPACK.getInstance() instanceof NativeLAPACK,
              () ->
                  eigSym.EigSym_DM_Impl$.MODULE$.apply(
                      new DenseMatrix$mcD$sp(order, order, matrix)));
      values = (double[]) result.eigenvalues().data();
      vectors = (double[]) result.eigenvectors().data();
    }
  }

  /** The product of a matrix with {@code inner} columns and one with as many rows. */
  static double[] multiply(double[] left, double[] right, int inner) {
    DenseMatrix<Object> product =
        inTurn(
            BLAS.getInstance() instanceof NativeBLAS,
            () ->
                HasOps$.MODULE$
                    .impl_OpMulMatrix_DMD_DMD_eq_DMD()
                    .apply(
                        new DenseMatrix$mcD$sp(left.length / inner, inner, left),
                        new DenseMatrix$mcD$sp(inner, right.length / inner, right)));
    return (double[]) product.data();
  }
}
