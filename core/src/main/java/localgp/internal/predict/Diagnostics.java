package localgp.internal.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.model.ProcessModel;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * What lies behind one prediction. Where patches are blended, it is of the one with most weight.
 *
 * @param rows the sub-design's rows of the design, in the order chosen; of repeats, the first
 * @param examined the number of distinct rows that were scored
 * @param theta one squared lengthscale per input, in its own units
 */
public record Diagnostics(List<Integer> rows, int examined, List<Double> theta) {
  /**
   * {@code localMaps} takes each kernel's global axes to the local ones; none if they are the same.
   */
  static Diagnostics of(
      DesignIndex index,
      IntStream positions,
      int examined,
      List<RealMatrix> localMaps,
      List<Double> weights) {
    ProcessModel process = index.process();
    List<Double> theta = new ArrayList<>(process.theta(index.design().inputs()));
    List<Integer> scales = Arrays.stream(process.inputs().scaleOfFeature()).boxed().toList();
    List<Integer> active = process.inputs().activeInputs();
    for (int scale = 0; scale < active.size() && !localMaps.isEmpty(); scale++) {
      double global = 0;
      double local = 0;
      for (int kernel = 0; kernel < process.fullKernels(); kernel++) {
        RealVector along = process.metric(kernel).matrix().getColumnVector(scales.indexOf(scale));
        RealVector moved = kernel < localMaps.size() ? localMaps.get(kernel).operate(along) : along;
        global += process.values().weight(kernel) * along.dotProduct(along);
        local += weights.get(kernel) * moved.dotProduct(moved);
      }
      theta.set(active.get(scale), theta.get(active.get(scale)) * global / local);
    }
    return new Diagnostics(positions.map(index::row).boxed().toList(), examined, theta);
  }
}
