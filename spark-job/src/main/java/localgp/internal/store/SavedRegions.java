package localgp.internal.store;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.command.Audience;
import localgp.internal.model.Design;
import localgp.internal.partition.Regions;
import localgp.internal.region.Region;
import localgp.internal.table.scan.Tasks;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/**
 * One response's regions in a model's folder. Tasks write and read them, and each checks the file
 * that it reads.
 *
 * @param like a design with the regions' columns
 */
record SavedRegions(
    String folder, List<Entry> entries, Design like, SerializableConfiguration hadoop)
    implements Regions.Store {

  record Entry(String name, String sha256, int rows) implements Serializable {}

  /**
   * Each attempt at a task writes a hidden file of its own, which the driver then names. So a task
   * that is repeated, or that outlives its job, harms nothing.
   */
  static List<Entry> write(
      SavedModel model,
      int response,
      Path folder,
      JavaSparkContext spark,
      Configuration conf,
      Audience audience)
      throws IOException {
    Regions regions = model.regions().get(response);
    List<String> names = model.rows().get(response).variables().names();
    List<Integer> sizes = regions.sizes();
    Map<Integer, Regions.Stored> stored = new HashMap<>();
    IntStream.range(0, regions.count())
        .forEach(at -> regions.store().stored(at).ifPresent(file -> stored.put(at, file)));
    String target = folder.toString();
    List<JavaSerialized<Entry>> written;
    try (PerExecutor<SerializableConfiguration> hadoop =
            PerExecutor.untilClosed(spark, new SerializableConfiguration(conf));
        Meter meter = new Meter(spark)) {
      JavaRDD<JavaSerialized<Entry>> entries =
          regions
              .store()
              .open(spark)
              .mapPartitionsWithIndex(
                  (number, held) -> {
                    Path file = new Path(target, "." + UUID.randomUUID());
                    Configuration own = hadoop.value().value();
                    Regions.Stored same = stored.get(number);
                    String hash =
                        same == null
                            ? RegionFile.write(held.next().content(), names, file, own)
                            : RegionFile.share(same, file, own);
                    meter.add(1);
                    Entry entry = new Entry(file.getName(), hash, sizes.get(number));
                    return List.of(new JavaSerialized<>(entry)).iterator();
                  },
                  false);
      written =
          audience.showing(
              "Saved regions:",
              regions.count(),
              meter::rows,
              () -> Tasks.refusing(entries::collect));
    }
    FileSystem system = FileInput.fileSystem(folder, conf);
    List<Entry> named = new ArrayList<>();
    for (JavaSerialized<Entry> each : written) {
      Entry entry = each.content();
      Path hidden = new Path(folder, entry.name);
      String name = RegionFile.name(response, named.size());
      if (!system.exists(hidden) || !system.rename(hidden, new Path(folder, name))) {
        throw new IOException(
            "The driver cannot rename a region that an executor wrote in "
                + folder
                + ". A partitioned model must be saved on a file system that they all share.");
      }
      named.add(new Entry(name, entry.sha256, entry.rows));
    }
    return named;
  }

  @Override
  public JavaRDD<JavaSerialized<Region>> open(JavaSparkContext spark) {
    PerExecutor<SavedRegions> sent = PerExecutor.broadcast(spark, this);
    return spark
        .parallelize(IntStream.range(0, entries.size()).boxed().toList(), entries.size())
        .map(number -> new JavaSerialized<>(sent.value().read(number)));
  }

  @Override
  public Optional<Regions.Stored> stored(int region) {
    Entry entry = entries.get(region);
    return Optional.of(new Regions.Stored(new Path(folder, entry.name).toString(), entry.sha256));
  }

  private Region read(int number) throws IOException {
    Entry entry = entries.get(number);
    SourceFile file =
        ModelFolder.verified(new Path(folder), entry.name, entry.sha256, hadoop.value());
    return RegionFile.read(file, hadoop.value(), like, entry.rows);
  }
}
