package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import localgp.internal.cli.Run;
import localgp.internal.publish.Faults;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark's readers, on a store's folder that holds parts of two results. */
class GuardsTest extends JobFixture {
  @AfterEach
  void healFileSystem() {
    Faults.set(Faults.NONE);
  }

  private int predict(Path train, String format, String more) {
    var out = new org.apache.hadoop.fs.Path("store://" + folder.resolve("out"));
    return Run.of(
            "predict --response y --chunks 2 --train",
            train,
            "--out",
            out,
            "--format",
            format,
            more)
        .status();
  }

  private Dataset<Row> read(String format, String path) {
    return spark.read().format(format).option("header", true).load(folder + path);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "parquet"})
  void sparkReadsOneResultOrFails(String format) throws IOException {
    Faults.register(spark.sparkContext().hadoopConfiguration());
    Path train = write("train.csv", "x,y", "0,1", "1,3", "2,2", "3,5", "4,4", "5,7", "6,9");
    assertThat(predict(train, format, "--grid x=0:6:4")).isZero();
    Faults.set(Faults.failing("write .*/out/part-00001-.*"));
    assertThat(predict(train, format, "--grid x=0:6:6 --overwrite")).isOne();
    Faults.set(Faults.NONE);

    List<String> paths = List.of("/out", "/out/part-*", "/out/*." + format);
    for (String path : paths) {
      assertThatThrownBy(() -> read(format, path).count(), path)
          .hasStackTraceContaining(format.equals("csv") ? "not a gzip file" : "not a Parquet file");
    }

    assertThat(predict(train, format, "--grid x=0:6:6 --resume")).isZero();
    for (String path : paths) {
      assertThat(read(format, path).count()).as(path).isEqualTo(6);
    }
  }
}
