package localgp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import localgp.internal.model.Design;

/**
 * Reads the files in the {@code reference} resource folder, whose README says how they were made.
 */
public final class ReferenceData {
  private ReferenceData() {}

  public static List<String[]> lines(String name) {
    try (InputStream in = ReferenceData.class.getResourceAsStream("/reference/" + name)) {
      return new String(in.readAllBytes(), UTF_8).lines().skip(1).map(l -> l.split(",")).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Every column but the last. */
  public static double[][] inputs(String name) {
    return lines(name).stream()
        .map(l -> Arrays.stream(l, 0, l.length - 1).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  /** The last column is the response. */
  public static Design design(String name) {
    return Design.ofRows(
        inputs(name),
        lines(name).stream().mapToDouble(l -> Double.parseDouble(l[l.length - 1])).toArray());
  }
}
