package localgp.internal.training;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.table.scan.Names;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Variables;
import localgp.settings.Family;
import localgp.settings.Message;
import localgp.settings.Settings;

/**
 * One table for all of a model's responses: the inputs, each response with NaN where it has no
 * value, any known errors, and then the sides of those that have limits.
 *
 * @param values by column and row
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
public record ResponseColumns(double[][] values, SourceRows sourceRows) {
  private static final int LISTED = 10;

  public static List<String> names(List<Variables> each) {
    List<String> names = new ArrayList<>(each.get(0).inputs());
    each.forEach(variables -> names.add(variables.response()));
    Stream.ofNullable(each.get(0).noiseSd()).forEach(names::add);
    each.forEach(variables -> Stream.ofNullable(variables.recording().sides()).forEach(names::add));
    return names;
  }

  /** Where each of one response's own {@link Variables#names} lies among those. */
  public static int[] places(List<Variables> each, int response) {
    int width = each.get(0).inputs().size();
    int errors = each.get(0).noiseSd() == null ? 0 : 1;
    int earlier =
        (int) each.stream().limit(response).filter(own -> own.recording().sides() != null).count();
    int[] places = new int[each.get(response).names().size()];
    Arrays.setAll(
        places,
        at ->
            at < width
                ? at
                : at == width
                    ? at + response
                    : at + each.size() - 1 + (at > width + errors ? earlier : 0));
    return places;
  }

  /** The settings as the fit of these responses takes them; see {@link Variables#resolve}. */
  public static Settings resolve(List<TrainingData> each, Settings given) {
    boolean words =
        given.get(Settings.FAMILY) == Family.AUTO
            && !given.get(Settings.SHARED_KERNEL)
            && !given.get(Settings.CORRELATED)
            && each.stream().noneMatch(data -> data.variables().recording().words().isEmpty());
    return NamedColumns.spelled(
        each.get(0).variables().resolve(words ? given.with(Settings.FAMILY, Family.BINARY) : given),
        Settings.RESPONSES,
        each.stream().map(TrainingData::response).toList());
  }

  private static SourceRows keptByAny(List<TrainingData> each) {
    TrainingData first = each.get(0);
    if (each.stream().allMatch(data -> data.sourceRows().sameAs(first.sourceRows()))) {
      return first.sourceRows();
    }
    BitSet kept = new BitSet();
    each.forEach(
        data -> IntStream.range(0, data.design().rows()).map(data::sourceRow).forEach(kept::set));
    return SourceRows.keeping(kept.stream(), first.design().rows() + first.droppedRows());
  }

  /** The rows that any response kept, in their order. */
  public static ResponseColumns of(List<TrainingData> each) {
    TrainingData first = each.get(0);
    if (each.size() == 1) {
      return new ResponseColumns(first.columns().toArray(double[][]::new), first.sourceRows());
    }
    SourceRows kept = keptByAny(each);
    int width = first.inputs().size();
    int rows = first.design().rows() + first.droppedRows() - kept.dropped();
    List<Variables> variables = each.stream().map(TrainingData::variables).toList();
    double[][] values = new double[names(variables).size()][rows];
    for (int response = 0; response < each.size(); response++) {
      TrainingData data = each.get(response);
      List<double[]> own = data.columns();
      double[][] places = select(values, variables, response);
      Arrays.fill(places[width], Double.NaN);
      for (int row = 0, place = 0; row < data.design().rows(); row++, place++) {
        while (kept.of(place) < data.sourceRow(row)) {
          place++;
        }
        for (int column = 0; column < places.length; column++) {
          places[column][place] = own.get(column)[row];
        }
      }
    }
    return new ResponseColumns(values, kept);
  }

  private static double[][] select(double[][] values, List<Variables> each, int response) {
    return Arrays.stream(places(each, response))
        .mapToObj(at -> values[at])
        .toArray(double[][]::new);
  }

  /** The inverse of {@link #of}. */
  public List<TrainingData> split(List<Variables> each) {
    if (each.size() == 1) {
      return List.of(TrainingData.of(values, each.get(0), sourceRows));
    }
    int width = each.get(0).inputs().size();
    int rows = values[0].length;
    List<TrainingData> split = new ArrayList<>();
    for (Variables variables : each) {
      double[][] own = select(values, each, split.size());
      BitSet gaps = new BitSet();
      for (int row = 0; row < rows; row++) {
        gaps.set(row, Double.isNaN(own[width][row]));
      }
      Arrays.setAll(
          own, column -> gaps.isEmpty() ? own[column] : TrainingData.compact(own[column], gaps));
      SourceRows kept =
          sourceRows.then(SourceRows.skipping(gaps.stream().toArray()), own[0].length);
      split.add(sharing(split, TrainingData.of(own, variables, kept)));
    }
    return split;
  }

  /** From every row of the user's table. Each response drops the rows that it cannot use. */
  public static List<TrainingData> withoutGaps(double[][] values, List<Variables> each, Gaps gaps) {
    List<double[]> blanks = gaps.blanks(values, each);
    return dropping(gaps.marked(values, each), each, gaps).stream()
        .map(data -> data.withBlanks(blanks))
        .toList();
  }

  private static List<TrainingData> dropping(double[][] values, List<Variables> each, Gaps gaps) {
    if (each.size() == 1) {
      return List.of(
          TrainingData.withoutGaps(
              values, each.get(0), gaps.example(), gaps.strict(), gaps.warn()));
    }
    List<TrainingData> split = new ArrayList<>();
    for (Variables variables : each) {
      double[][] own = select(values, each, split.size());
      split.add(
          sharing(
              split, TrainingData.withoutGaps(own, variables, "", gaps.strict(), unsaid -> {})));
    }
    List<String> counts =
        split.stream()
            .filter(data -> data.droppedRows() > 0)
            .map(
                data ->
                    String.format(
                        Locale.ROOT,
                        "%,d for %s",
                        data.droppedRows(),
                        Names.quote(data.response())))
            .toList();
    if (!counts.isEmpty()) {
      gaps.warn()
          .accept(
              Message.of(
                  "Each response drops the training rows where it or an input is missing or infinite. Of %,d, that is %s%s. {strict} refuses such rows.",
                  values[0].length,
                  counts.stream().limit(LISTED).collect(joining(", ")),
                  counts.size() > LISTED ? ", and so on" : ""));
    }
    return split;
  }

  /** With the very arrays of an earlier response that has the same rows, so they are held once. */
  private static TrainingData sharing(List<TrainingData> earlier, TrainingData data) {
    return earlier.stream()
        .filter(
            other ->
                data.design().sides().isEmpty() && other.sourceRows().sameAs(data.sourceRows()))
        .findFirst()
        .map(
            other ->
                new TrainingData(
                    other.design().withResponse(data.design().response()),
                    data.variables(),
                    other.sourceRows()))
        .orElse(data);
  }
}
