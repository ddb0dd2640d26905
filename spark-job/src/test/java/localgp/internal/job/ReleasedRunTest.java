package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import localgp.internal.cli.Run;
import localgp.internal.table.raster.Rasters;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Release 0.1.0 ran {@link #JOB} twice: once undisturbed, and once killed after two of its four
 * chunks. A job's identity covers its files' paths and times, so the training file is mounted at a
 * fixed address.
 */
class ReleasedRunTest extends JobFixture {
  private static final Path KEPT = Path.of("src/test/resources/unfinished-run-1");
  private static final String JOB =
      "predict --train viewfs://release/data/train.csv --response y --grid a=0:1:4,b=0:1:3 --format csv --chunks 4";

  private Path out;
  private Path plan;

  @BeforeEach
  void restore() throws IOException {
    Path data = Files.createDirectory(folder.resolve("data"));
    Path train = Files.copy(KEPT.resolve("train.csv"), data.resolve("train.csv"));
    Files.setLastModifiedTime(train, FileTime.fromMillis(1_700_000_000_000L));
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    hadoop.set("fs.viewfs.mounttable.release.link./data", data.toUri().toString());
    hadoop.setBoolean("fs.viewfs.impl.disable.cache", true);
    FileUtils.copyDirectory(KEPT.resolve("work").toFile(), folder.resolve(".out.localgp").toFile());
    out = folder.resolve("out");
    plan = folder.resolve(".out.localgp/run-11408953/plan.json");
  }

  private void alterPlan(String old, String now) throws IOException {
    Files.writeString(plan, Files.readString(plan).replace(old, now));
  }

  @Test
  void resumesAndGivesTheReleasesNumbers() throws IOException {
    JsonNode stored = json(Files.readString(plan)).at("/plan/parameters");
    Run.succeeding(JOB, "--resume --out", out);

    List<String> undisturbed = Files.readAllLines(KEPT.resolve("undisturbed.csv"));
    assertThat(lines(out)).hasSize(12).isEqualTo(undisturbed.subList(1, undisturbed.size()));
    JsonNode record = record(out);
    assertThat(record.path("resumed_chunks").asInt()).isEqualTo(2);
    assertThat(record.at("/options/method").asText()).isEqualTo("max-distance");
    assertThat(stored.fieldNames())
        .toIterable()
        .allMatch(key -> stored.get(key).equals(record.path("parameters").get(key)));
  }

  @Test
  void theModelAndTheMethodComeFromThePlanAndNotFromAFit() throws IOException {
    alterPlan("\"gaussian\"", "\"exponential\"");
    alterPlan("\"chunks\" : 4,", "\"chunks\" : 4, \"method\" : \"nearest\",");
    Run.succeeding(JOB, "--resume --out", out);

    assertThat(record(out).at("/parameters/kernel").asText()).isEqualTo("exponential");
    assertThat(record(out).at("/options/method").asText()).isEqualTo("nearest");
  }

  @Test
  void aDamagedPlanOrAnUnknownVersionIsRefusedAndKept() throws IOException {
    alterPlan("\"nugget\" : ", "\"nugget\" : -");
    Run.of(JOB, "--resume --out", out).assertRefused("no valid nugget", "--overwrite");
    alterPlan("\"0.1.0\"", "\"99.0.0\"");
    Run.of(JOB, "--resume --out", out).assertRefused("localgp 99.0.0 began the run");
    assertThat(plan).exists();
  }

  /** The first release that wrote maps gave them no band for the status. It began this one. */
  @Test
  void anUnfinishedMapIsContinuedWithTheBandsThatItHad() throws IOException {
    Path kept = Path.of("src/test/resources/unfinished-map-1");
    Path map = folder.resolve("map");
    FileUtils.copyDirectory(kept.resolve("work").toFile(), folder.resolve(".map.localgp").toFile());

    Run.succeeding(JOB.replace("csv --chunks 4", "geotiff --chunks 3"), "--resume --out", map);

    assertThat(record(map).path("resumed_chunks").asInt()).isOne();
    assertThat(record(map).at("/map/bands")).hasSize(4);
    assertThat(map.resolve("map.vrt")).content().doesNotContain("prediction_status");
    for (int tile = 0; tile < 3; tile++) {
      assertThat(Rasters.cells(parts(map).get(tile)))
          .isEqualTo(Rasters.cells(parts(kept.resolve("undisturbed")).get(tile)));
    }
  }
}
