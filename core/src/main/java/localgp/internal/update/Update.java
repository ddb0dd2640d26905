package localgp.internal.update;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.fit.declare.DeclaredFamily;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.Emulator;
import localgp.settings.BadInputException;
import localgp.settings.Settings;

/**
 * A model's rows and some more, under the parameters that it has. The new rows come last, and the
 * process notes where they begin, so that the index and the cells keep what they had.
 *
 * @param kept those of the rows that were brought which are added, ascending
 */
@SuppressWarnings("ArrayRecordComponent") // Updates are never compared.
public record Update(Design design, Parameters parameters, int[] kept, Check check) {

  /** The rows must have the model's columns. */
  public static Update of(Emulator model, Design brought) {
    return of(model, brought, row -> true);
  }

  /** The same, with a check of only some of the rows that are brought. */
  static Update of(Emulator model, Design brought, IntPredicate checked) {

    model.requireOwnRows("update");
    Design old = model.design();
    int[] kept = Novelty.of(old, brought);
    if (kept.length == 0) {
      return new Update(
          old, model.parameters(), kept, Check.none(model.settings().get(Settings.LEVEL)));
    }
    Design added = brought.select(kept);
    DeclaredFamily.requireExposures(added, model.parameters().process().warp());
    for (int source : model.parameters().process().source().stream().toArray()) {
      Set<Double> known = Arrays.stream(old.column(source)).boxed().collect(Collectors.toSet());
      if (!Arrays.stream(added.column(source)).allMatch(known::contains)) {
        throw BadInputException.of(
            "The new rows have a {source} that the model does not know. Fit again with all the rows.");
      }
    }
    Design whole = Joined.of(old, added);
    ProcessModel before = model.parameters().process();
    ProcessModel process =
        Labels.withLines(Labels.withLevels(before, added), whole, old.rows())
            .fittedOn(Math.min(before.fittedRows(), old.rows()));
    List<Integer> outliers = NewOutliers.of(model, whole, process);
    Set<Integer> discounted = Set.copyOf(outliers);
    Check check =
        Check.of(
            model,
            added,
            IntStream.range(0, kept.length).filter(at -> checked.test(kept[at])).toArray(),
            at -> discounted.contains(old.rows() + at));
    List<Integer> all = Stream.concat(before.discounted().stream(), outliers.stream()).toList();
    return new Update(whole, model.parameters().with(process.discounting(all)), kept, check);
  }

  /** Each reason for a new fit, in a sentence. */
  public List<String> reasonsToFit() {
    return check.reasonsToFit(
        Math.min(design.rows(), parameters.process().fittedRows()), design.rows());
  }
}
