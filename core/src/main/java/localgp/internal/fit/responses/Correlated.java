package localgp.internal.fit.responses;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.Parameters;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.settings.BadInputException;
import localgp.settings.Outliers;
import localgp.settings.Settings;

/**
 * Fits the responses of a wide table as the sources of one long one. Each then predicts from all
 * its rows.
 */
final class Correlated {
  /** The name of the input that says which response a row is of. */
  private static final String SOURCE = "(response)";

  private final int inputs;
  private final int responses;
  private final Design all;
  private final Settings settings;

  Correlated(List<Design> designs, List<String> names, Settings given) {
    if (designs.stream().anyMatch(design -> design.sides().isPresent())) {
      throw BadInputException.of(
          "A limit such as <0.3 cannot go with {correlated}. Leave that out.");
    }
    inputs = designs.get(0).inputs();
    responses = designs.size();
    double[][] columns = new double[inputs + 1][];
    Arrays.setAll(
        columns,
        input ->
            joined(
                at ->
                    input < inputs
                        ? Arrays.stream(designs.get(at).column(input))
                        : DoubleStream.generate(() -> at).limit(designs.get(at).rows())));
    all =
        Design.ofColumns(columns, joined(at -> Arrays.stream(designs.get(at).response())))
            .named(Stream.concat(designs.get(0).names().stream(), Stream.of(SOURCE)).toList())
            .labelled(Map.of(inputs, names));
    // A discounted row would be numbered among those of all the responses.
    settings =
        given
            .with(Settings.CORRELATED, false)
            .with(Settings.SOURCE, SOURCE)
            .with(Settings.OUTLIERS, Outliers.KEEP);
  }

  private double[] joined(IntFunction<DoubleStream> ofResponse) {
    return IntStream.range(0, responses)
        .mapToObj(ofResponse)
        .flatMapToDouble(values -> values)
        .toArray();
  }

  Emulators fit() {
    return each(Fitter.fit(all, settings));
  }

  Emulators open(List<Parameters> saved) {
    return each(Fitter.open(all, saved.get(0), settings));
  }

  /** The findings are of them all, and go with the first. */
  private Emulators each(Emulator model) {
    Parameters own = model.parameters();
    List<Finding> findings =
        own.findings().stream()
            .map(
                finding ->
                    finding.option().equals(Settings.SOURCE.name())
                        ? Finding.choice(finding.words(), Settings.CORRELATED, 0)
                        : finding)
            .toList();
    return Emulators.correlated(
        IntStream.range(0, responses)
            .mapToObj(
                at ->
                    model.with(
                        new Parameters(
                            inputs,
                            own.process(),
                            own.search(),
                            own.patches(),
                            own.patchesPreferred(),
                            at == 0 ? findings : List.of())))
            .toList());
  }
}
