package localgp.internal.table.scan;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import localgp.internal.table.scan.Listing.Entry;
import localgp.internal.table.scan.Naming.Named;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import localgp.internal.table.text.TextOptions;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;

/**
 * The files of a table, with their columns matched by name. No rows are read to make it.
 *
 * @param reading how the first file is understood, in words
 * @param positional whether some file has no header
 */
public record MatchedFiles(
    List<SourceFile> files,
    List<TableColumn> columns,
    List<TableSegment> segments,
    String reading,
    boolean positional) {
  private static final int THREADS = 16;
  private static final int FILES_THAT_WARN = 3;

  record Inspected(Entry entry, Format format, Contents contents) {}

  /** Lists the files, and reads the head or footer of each. */
  public static MatchedFiles open(
      String pathOrGlob,
      Tasks tasks,
      TextOptions options,
      Naming naming,
      boolean stack,
      Consumer<String> warn) {
    List<Entry> entries = Listing.of(pathOrGlob, tasks.conf(), warn);
    long segmentBytes = tasks.segmentBytes(entries.stream().mapToLong(e -> e.file().size()).sum());
    List<Inspected> files = inspectAll(entries, tasks.conf(), options, segmentBytes);
    files.stream()
        .map(file -> file.contents.warnings())
        .filter(warnings -> !warnings.isEmpty())
        .limit(FILES_THAT_WARN)
        .forEach(warnings -> warnings.forEach(warn));
    if (files.get(0).format == Format.GEOTIFF && stack) {
      files = Stacking.stacked(files, segmentBytes);
    } else if (files.get(0).format == Format.GEOTIFF) {
      Stacking.warnIfUnstacked(files, warn);
    }
    MatchedFiles matched =
        new MatchedFiles(
            entries.stream().map(Entry::file).toList(),
            new ArrayList<>(),
            new ArrayList<>(),
            files.get(0).contents.reading(),
            files.stream().anyMatch(file -> file.contents.positional()));
    matched.merge(files, naming);
    return matched;
  }

  /** The same files, with a name for each column. */
  public MatchedFiles renamed(List<String> names) {
    List<TableColumn> renamed = new ArrayList<>();
    columns.forEach(column -> renamed.add(column.named(names.get(renamed.size()))));
    return new MatchedFiles(files, renamed, segments, reading, positional);
  }

  /** The same files and columns, with other rows. */
  public MatchedFiles with(List<TableSegment> others) {
    return new MatchedFiles(files, columns, others, reading, positional);
  }

  /** Object stores take long to answer, so many files are asked about at once. */
  private static List<Inspected> inspectAll(
      List<Entry> entries, Configuration conf, TextOptions options, long segmentBytes) {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    List<Inspected> files;
    try {
      List<CompletableFuture<Inspected>> started = new ArrayList<>();
      for (Entry entry : entries) {
        started.add(supplyAsync(() -> inspect(entry, conf, options, segmentBytes), threads));
      }
      files = started.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      threads.shutdownNow();
    }
    Inspected first = files.get(0);
    for (Inspected file : files) {
      if (file.format != first.format) {
        throw new BadInputException(
            String.format(
                "%s and %s have different formats. Choose the files with a glob, such as"
                    + " 'folder/*.parquet'.",
                first.entry.file().label(), file.entry.file().label()));
      }
    }
    return files;
  }

  private static Inspected inspect(
      Entry entry, Configuration conf, TextOptions options, long segmentBytes) {
    try {
      Format format = Format.of(entry.file(), conf);
      return new Inspected(
          entry, format, format.inspect(entry.file(), conf, options, segmentBytes));
    } catch (IOException | RuntimeException e) {
      throw FileInput.blame(entry.file().label(), e);
    }
  }

  private void merge(List<Inspected> inspected, Naming naming) {
    List<Map<Integer, Integer>> matches =
        inspected.stream()
            .map(file -> match(withPartition(file), naming, file.entry.file().label()))
            .toList();
    for (int index = 0; index < inspected.size(); index++) {
      Inspected file = inspected.get(index);
      List<Column> own = withPartition(file);
      String label = file.entry.file().label();
      List<Integer> positions = new ArrayList<>(Collections.nCopies(columns.size(), -1));
      Map<Integer, String> constants = new HashMap<>();
      for (int column = 0; column < columns.size(); column++) {
        Integer position = matches.get(index).get(column);
        if (position == null) {
          columns.get(column).absentFrom(label);
        } else if (position < file.contents.columns().size()) {
          positions.set(column, position);
        } else {
          constants.put(column, file.entry.partition().get(own.get(position).name()));
        }
      }
      TableSegment.Origin origin =
          new TableSegment.Origin(
              label, file.format == Format.TEXT, file.contents.firstLine(), positions, constants);
      file.contents.segments().forEach(segment -> segments.add(new TableSegment(origin, segment)));
    }
  }

  /** A file's own columns, and then those that only its folders have. */
  private static List<Column> withPartition(Inspected file) {
    List<Column> all = new ArrayList<>(file.contents.columns());
    List<String> own = all.stream().map(Column::name).toList();
    for (String name : file.entry.partition().keySet()) {
      if (Names.find(own, name).length == 0) {
        all.add(Column.text(name));
      }
    }
    return all;
  }

  /** Adds a file's new columns, and returns the position in it of each column that it has. */
  private Map<Integer, Integer> match(List<Column> own, Naming naming, String label) {
    List<Named> kept = naming.apply(own.stream().map(Column::name).toList(), label);
    List<String> keptNames = kept.stream().map(Named::name).toList();
    List<String> known = columns.stream().map(TableColumn::name).toList();
    Map<Integer, Integer> positions = new HashMap<>();
    for (Named named : kept) {
      int[] found = Names.find(known, named.name());
      // Case is forgiven only if neither of the two columns has another partner.
      int[] back = found.length == 1 ? Names.find(keptNames, known.get(found[0])) : new int[0];
      boolean mutual = back.length == 1 && keptNames.get(back[0]).equals(named.name());
      int column = mutual ? found[0] : columns.size();
      if (column == columns.size()) {
        columns.add(new TableColumn(named.name(), named.unnamed()));
      }
      columns.get(column).foundIn(label, own.get(named.position()), named.repeated());
      positions.put(column, named.position());
    }
    return positions;
  }
}
