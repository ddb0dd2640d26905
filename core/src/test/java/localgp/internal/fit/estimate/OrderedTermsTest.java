package localgp.internal.fit.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import localgp.DenseProcess;
import localgp.Models;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.sample.Sample;
import localgp.internal.holdout.Groups;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.likelihood.Term;
import localgp.internal.model.Origin;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class OrderedTermsTest {
  private static final InputMap INPUTS =
      new InputMap(List.of(new Linear(0, 0, 1), new Linear(1, 0, 1)));

  private static ProcessModel process(double theta) {
    Values values =
        Values.of(Kernel.MATERN32)
            .with(Parameter.THETA, 0, new double[] {1, theta})
            .with(Parameter.NUGGET, 0.01)
            .with(Parameter.VARIANCE, 1)
            .with(Parameter.INTERCEPT, 0);
    return ProcessModel.of(INPUTS, InputMap.NONE, values, Origin.AUTOMATIC);
  }

  private static Sample sample(double[][] points, ToDoubleFunction<double[]> response) {
    return new Sample(
        Models.design(points, response), IntStream.range(0, points.length).toArray(), Groups.NONE);
  }

  @Property(tries = 20, seed = "1")
  void eachPointHasTheNearestOfThoseBeforeIt(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 600) int count) {
    double[][] points = Models.uniform(new Random(seed), count, 2);

    List<Term> terms =
        new OrderedTerms(sample(points, x -> 0), 200, 2, Ascent.NEIGHBORS).of(process(0.04));

    assertThat(terms.stream().map(term -> term.rows()[term.rows().length - 1]))
        .hasSize(Math.min(count, 200))
        .doesNotHaveDuplicates();
    for (Term term : terms) {
      int target = term.rows()[term.rows().length - 1];
      IntStream nearest =
          IntStream.range(0, target)
              .boxed()
              .sorted(
                  Comparator.comparingDouble(
                      at ->
                          Math.hypot(
                              points[at][0] - points[target][0],
                              5 * (points[at][1] - points[target][1]))))
              .limit(Ascent.NEIGHBORS)
              .mapToInt(at -> at);
      assertThat(term.rows()).isEqualTo(IntStream.concat(nearest, IntStream.of(target)).toArray());
    }
  }

  @Property(tries = 10, seed = "2")
  void onFewPointsItIsTheExactDensity(@ForAll long seed) {
    double[][] points = Models.uniform(new Random(seed), Ascent.NEIGHBORS + 1, 2);
    Sample sample = sample(points, Models::waves);
    Ascent ascent =
        new Ascent(sample, new Given(Models.settings("process-variance=1")), Ascent.NEIGHBORS, 2);

    double ours =
        ascent
            .climb(
                process(1),
                new OrderedTerms(sample, 200, 2, Ascent.NEIGHBORS).of(process(1)),
                List.of(),
                0,
                1)
            .objective();

    // The chain rule holds in any order, so the dense solve takes the reverse one.
    List<double[]> rest = new ArrayList<>(List.of(points));
    Collections.reverse(rest);
    double exact = 0;
    for (int count = 1; count <= points.length; count++) {
      double[][] some = rest.subList(0, count).toArray(double[][]::new);
      exact +=
          new DenseProcess(DenseProcess.isotropic(Kernel.MATERN32, 1), some, row -> 0.01)
              .lastConditional(Arrays.stream(some).mapToDouble(Models::waves).toArray());
    }
    assertThat(ours).isCloseTo(exact, within(1e-8));
  }
}
