package localgp.internal.publish;

import static localgp.internal.publish.ToyJob.OVERWRITE;
import static localgp.internal.publish.ToyJob.PLAIN;
import static localgp.internal.publish.ToyJob.RESUME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.io.FileUtils;

class LostChunkTest {
  @Property(tries = 60, seed = "11")
  void wheneverAChunkIsLostTheRunFailsOrItsResultIsWhole(
      @ForAll boolean store,
      @ForAll @IntRange(min = 0, max = 3) int chunk,
      @ForAll @IntRange(min = 0, max = 14) int moment)
      throws IOException {
    Path root = Files.createTempDirectory("lost-chunk");
    Path folder = root.resolve("out");
    var out = new org.apache.hadoop.fs.Path((store ? "store://" : "disk://") + folder);
    ToyJob old = new ToyJob("old", 2);
    ToyJob job = new ToyJob("new", 4);
    try {
      old.run(out, PLAIN);
      IOException failure;
      try (Destination destination = job.open(out, OVERWRITE)) {
        var chunks = job.write(destination, 4).finishedChunks();
        Path file = ToyJob.find(root, "chunk-" + chunk + "-[^.]*");
        AtomicInteger changes = new AtomicInteger();
        Faults.set(
            change -> {
              if (changes.getAndIncrement() == moment) {
                Files.deleteIfExists(file);
              }
            });
        failure = catchIOException(() -> destination.publishChunks(chunks, "csv", ToyJob.empty()));
        Faults.set(Faults.NONE);
      }
      assertThat(ToyJob.read(folder)).isEqualTo(failure == null ? job.content() : old.content());
      job.run(out, RESUME);
      assertThat(ToyJob.read(folder)).isEqualTo(job.content());
      assertThat(job.written).hasSize(failure == null ? 4 : 5);
    } finally {
      Faults.set(Faults.NONE);
      FileUtils.deleteDirectory(root.toFile());
    }
  }
}
