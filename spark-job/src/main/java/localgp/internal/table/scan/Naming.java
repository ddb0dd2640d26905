package localgp.internal.table.scan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import localgp.settings.BadInputException;

/**
 * The user's changes to the columns of every table. A name that a table lacks changes nothing,
 * because the same options serve the training data and the locations.
 *
 * @param renames the new name of each old one
 * @param drops the columns to leave out, by their old names
 */
public record Naming(Map<String, String> renames, List<String> drops) {

  /**
   * A column that a file keeps.
   *
   * @param position where it is in the file
   * @param name its distinct name
   * @param unnamed whether the file gives it no name, as with R's and pandas' index
   * @param repeated whether another kept column has the same name in the file
   */
  public record Named(int position, String name, boolean unnamed, boolean repeated) {}

  /** Blank names become V and the position, and repeats of x become x_2, x_3 and so on. */
  public List<Named> apply(List<String> written, String label) {
    List<String> distinct = new ArrayList<>();
    Set<String> taken = new HashSet<>(written);
    Set<String> seen = new HashSet<>();
    for (String name : written) {
      String unique = name;
      if (name.isBlank() || !seen.add(name)) {
        String stem = name.isBlank() ? "V" + (distinct.size() + 1) : name;
        unique = stem;
        for (int copy = 2; !taken.add(unique); copy++) {
          unique = stem + "_" + copy;
        }
      }
      distinct.add(unique);
    }
    List<String> names = new ArrayList<>(distinct);
    renames.forEach(
        (old, name) -> {
          int[] found = Names.find(distinct, old);
          if (found.length == 1) {
            names.set(found[0], name);
          }
        });
    Set<Integer> dropped = new HashSet<>();
    for (String drop : drops) {
      int[] found = Names.find(distinct, drop);
      if (found.length == 1) {
        dropped.add(found[0]);
      }
    }
    return keep(written, distinct, names, dropped, label);
  }

  private static List<Named> keep(
      List<String> written,
      List<String> distinct,
      List<String> names,
      Set<Integer> dropped,
      String label) {
    Set<String> untouched = new HashSet<>();
    Set<String> repeated = new HashSet<>();
    for (int at = 0; at < names.size(); at++) {
      boolean same = !dropped.contains(at) && names.get(at).equals(distinct.get(at));
      if (same && !written.get(at).isBlank() && !untouched.add(written.get(at))) {
        repeated.add(written.get(at));
      }
    }
    List<Named> kept = new ArrayList<>();
    Set<String> used = new HashSet<>();
    for (int at = 0; at < names.size(); at++) {
      String name = names.get(at);
      if (dropped.contains(at)) {
        continue;
      } else if (!used.add(name)) {
        throw new BadInputException(
            "--rename gives " + label + " two columns named " + Names.quote(name) + ".");
      }
      boolean unnamed = written.get(at).isBlank() && name.equals(distinct.get(at));
      kept.add(new Named(at, name, unnamed, repeated.contains(name)));
    }
    return kept;
  }
}
