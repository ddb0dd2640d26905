package localgp.internal.stage;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import localgp.internal.command.Audience;
import localgp.internal.command.Spelling;
import localgp.internal.publish.Destination;
import localgp.internal.publish.JobIdentity;
import localgp.internal.store.ModelFolder;
import localgp.internal.table.source.FileInput;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLWriter;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Saves a stage. A model's folder is also one that the command line takes as {@code --model}. */
public final class StageWriter extends MLWriter {
  private static final Logger LOG = LoggerFactory.getLogger(StageWriter.class);

  private final Params stage;
  private final @Nullable Fitted fitted;

  /** {@code fitted} is null for a regressor. */
  public StageWriter(Params stage, @Nullable Fitted fitted) {
    this.stage = stage;
    this.fitted = fitted;
  }

  /** Unlike Spark's, it keeps the old stage until the new one is whole, and spares other files. */
  @Override
  public void save(String path) throws IOException {
    Configuration hadoop = sparkSession().sessionState().newHadoopConf();
    JobIdentity job = new JobIdentity(fitted == null ? "regressor" : "fit", Map.of(), Map.of());
    Destination.Policy policy = new Destination.Policy(shouldOverwrite(), false);
    try (Destination destination =
        Destination.open(new Path(path), hadoop, job, List.of(), policy, LOG::warn)) {
      Path staging = destination.begin(JsonNodeFactory.instance.objectNode()).stagingPath();
      if (fitted != null) {
        ModelFolder.write(
            fitted.model(stage),
            staging,
            hadoop,
            JavaSparkContext.fromSparkContext(sc()),
            Audience.of(LOG));
      }
      StageMetadata.write(stage, sc().version(), FileInput.fileSystem(staging, hadoop), staging);
      destination.publishStaged(JsonNodeFactory.instance.objectNode());
    } catch (BadInputException e) {
      throw Spelling.SPARK_ML.spelled(e);
    }
  }

  @Override
  public void saveImpl(String path) {
    try {
      save(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
