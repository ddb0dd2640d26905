package localgp.internal.table.scan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import localgp.internal.table.raster.Frame;
import localgp.internal.table.raster.Stack;
import localgp.internal.table.scan.MatchedFiles.Inspected;
import localgp.internal.table.source.Column;
import localgp.settings.BadInputException;

/** Finds the rasters of a table that cover the same cells, and whose folders say the same. */
final class Stacking {
  private Stacking() {}

  /** Each such group as one file. Every group must have the same bands, as tiles or dates do. */
  static List<Inspected> stacked(List<Inspected> rasters, long segmentBytes) {
    List<Inspected> stacks = new ArrayList<>();
    for (List<Inspected> group : groups(rasters)) {
      Inspected stack =
          new Inspected(
              group.get(0).entry(),
              Format.GEOTIFF,
              Stack.of(group.stream().map(Inspected::contents).toList(), segmentBytes));
      if (!stacks.isEmpty() && !bands(stack).equals(bands(stacks.get(0)))) {
        throw BadInputException.of(
            "{stack} needs the same bands over all cells, but %s, and %s. Bring them onto one grid"
                + " with gdalwarp, or choose the files with a glob.",
            describe(stacks.get(0)), describe(stack));
      }
      stacks.add(stack);
    }
    return stacks;
  }

  /** Files of one band each are more often the bands of an image than repeats of one. */
  static void warnIfUnstacked(List<Inspected> rasters, Consumer<String> warn) {
    groups(rasters.stream().filter(file -> Stack.hasOneBand(file.contents())).toList()).stream()
        .filter(group -> group.size() > 1)
        .findFirst()
        .ifPresent(
            group ->
                warn.accept(
                    String.format(
                        "%s and %s cover the same cells, and are read as further rows of one table."
                            + " If they are the bands of one image, pass --stack.",
                        label(group.get(0)), label(group.get(1)))));
  }

  private static List<List<Inspected>> groups(List<Inspected> rasters) {
    List<List<Inspected>> groups = new ArrayList<>();
    Map<Object, List<List<Inspected>>> byFolders = new HashMap<>();
    for (Inspected file : rasters) {
      Frame frame = Stack.frameOf(file.contents());
      List<List<Inspected>> alike =
          byFolders.computeIfAbsent(file.entry().partition(), unused -> new ArrayList<>());
      List<Inspected> group =
          alike.stream()
              .filter(known -> Stack.frameOf(known.get(0).contents()).coincides(frame))
              .findFirst()
              .orElseGet(ArrayList::new);
      if (group.isEmpty()) {
        alike.add(group);
        groups.add(group);
      }
      group.add(file);
    }
    return groups;
  }

  private static List<String> bands(Inspected stack) {
    return stack.contents().columns().stream().skip(2).map(Column::name).sorted().toList();
  }

  private static String describe(Inspected stack) {
    Frame frame = Stack.frameOf(stack.contents());
    return String.format(
        "the %s by %s cells of %s have %s",
        frame.width(), frame.height(), label(stack), Names.list(bands(stack)));
  }

  private static String label(Inspected file) {
    return file.entry().file().label();
  }
}
