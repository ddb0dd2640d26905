package localgp.internal.model;

import localgp.internal.kernel.Parameter;

/** The noise of a row or a location, as a share of the process variance. For one thread. */
public final class PointNoise {
  private final double nugget;
  private final NoiseField.Evaluator field;
  private final Kinds kinds;
  private final double[] ofKinds;

  public PointNoise(ProcessModel process) {
    nugget = process.values().get(Parameter.NUGGET);
    field = process.noise().evaluator();
    kinds = process.kinds();
    ofKinds = process.values().array(Parameter.NOISES, 0);
  }

  /** Without any known error of its own. */
  public double at(double[] point) {
    double noise = nugget * field.factorAt(point);
    return ofKinds.length == 0 ? noise : noise * ofKinds[kinds.of(point)];
  }
}
