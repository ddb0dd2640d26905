package localgp.internal.table.scan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import localgp.internal.table.source.Column;
import localgp.settings.BadInputException;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** One column across all the files of a table. */
public final class TableColumn {
  private final String name;
  private final boolean unnamed;
  private final List<Variant> variants = new ArrayList<>();
  private @Nullable String absentFrom;
  private @Nullable String repeatedIn;

  /** One of the column's types, and the first file that has it. */
  private record Variant(Column column, String label) {
    boolean isNulls() {
      return column.form() == Column.Form.NULLS;
    }
  }

  TableColumn(String name, boolean unnamed) {
    this.name = name;
    this.unnamed = unnamed;
  }

  /** A column of a table that has one schema. */
  public static TableColumn of(String label, StructField field) {
    return of(label, Column.typed(field.name(), field));
  }

  /** The same for a column that may be unreadable. */
  public static TableColumn of(String label, Column only) {
    TableColumn column = new TableColumn(only.name(), false);
    column.foundIn(label, only, false);
    return column;
  }

  /** The same values under a name that no other column has. */
  TableColumn named(String other) {
    TableColumn column = new TableColumn(other, false);
    column.variants.addAll(variants);
    column.absentFrom = absentFrom;
    return column;
  }

  void foundIn(String label, Column column, boolean repeated) {
    if (variants.stream().noneMatch(variant -> variant.column.equals(column))) {
      variants.add(new Variant(column, label));
    }
    repeatedIn = repeated && repeatedIn == null ? label : repeatedIn;
  }

  void absentFrom(String label) {
    absentFrom = absentFrom == null ? label : absentFrom;
  }

  public String name() {
    return name;
  }

  /** Whether its name was made up, because the header leaves it blank. */
  public boolean unnamed() {
    return unnamed;
  }

  /** Whether its values are text, so that they decide its type. */
  public boolean isText() {
    return variants.stream().allMatch(variant -> variant.column.form() == Column.Form.TEXT);
  }

  /** Whether some file's metadata adds it, or says what its values mean. */
  public boolean isDescribed() {
    return variants.stream().anyMatch(variant -> variant.column.form() == Column.Form.DESCRIBED);
  }

  public boolean isReadable() {
    return problem().isEmpty();
  }

  /** Why its values cannot be read, to follow "it"; empty if they can. */
  public String problem() {
    return variants.stream()
        .map(variant -> variant.column.problem())
        .filter(problem -> !problem.isEmpty())
        .findFirst()
        .orElse("");
  }

  /** Refuses a column whose values cannot be read. */
  public void requireReadable() {
    for (Variant variant : variants) {
      if (!variant.column.problem().isEmpty()) {
        throw new BadInputException(
            String.format(
                "Column %s of %s %s. Leave it out with --drop, or export it in a plainer form.",
                Names.quote(name), variant.label, variant.column.problem()));
      }
    }
  }

  /** Refuses a column that cannot be an input or the response. */
  public void requireUsable() {
    requireReadable();
    if (absentFrom != null) {
      throw new BadInputException(
          String.format(
              "%s has no column %s, which %s has. Every file needs the inputs and the response.",
              absentFrom, Names.quote(name), variants.get(0).label));
    } else if (repeatedIn != null) {
      throw new BadInputException(
          String.format(
              "%s has more than one column %s. The second is called %s here: remove one with"
                  + " --drop, or name it with --rename.",
              repeatedIn, Names.quote(name), Names.quote(name + "_2")));
    }
  }

  /** The one type that holds the values of every typed file. */
  public StructField declared() {
    requireReadable();
    // Files with values come first, as a column of nulls takes their type if it must.
    List<Variant> ordered =
        variants.stream().sorted(Comparator.comparing(Variant::isNulls)).toList();
    Variant first = ordered.get(0);
    StructField widest = first.column.field();
    for (Variant variant : ordered) {
      StructField both = CommonType.of(widest, variant.column.field());
      if (both == null && variant.isNulls()) {
        continue;
      } else if (both == null) {
        throw new BadInputException(
            String.format(
                "Column %s is %s in %s, but %s in %s. Give it one type, or leave it out with"
                    + " --drop.",
                Names.quote(name),
                CommonType.inWords(first.column.field()),
                first.label,
                CommonType.inWords(variant.column.field()),
                variant.label));
      } else if (!both.equals(widest)) {
        first = variant;
      }
      widest = both;
    }
    return new StructField(
        name, CommonType.withoutNullType(widest.dataType()), true, widest.metadata());
  }
}
