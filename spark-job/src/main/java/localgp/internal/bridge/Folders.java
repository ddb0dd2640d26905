package localgp.internal.bridge;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import localgp.internal.publish.Destination;
import localgp.internal.publish.JobIdentity;
import localgp.internal.store.ModelFolder;
import localgp.internal.store.SavedModel;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Saves and loads as the command line does. It stands apart so that only this loads Hadoop. */
final class Folders {
  private Folders() {}

  static SavedModel read(String address) throws IOException {
    Configuration hadoop = new Configuration();
    SavedModel model = ModelFolder.read(Destination.wholeCopyOf(path(address), hadoop), hadoop);
    if (!model.regions().isEmpty()) {
      throw BadInputException.of(
          "The model %s is partitioned, so it needs Spark. Load it with"
              + " localgp.ml.LocalGPRegressionModel, or give it to localgp predict.",
          address);
    }
    return model;
  }

  static void write(SavedModel model, String address, boolean overwrite) throws IOException {
    Configuration hadoop = new Configuration();
    JobIdentity job = new JobIdentity("fit", Map.of(), Map.of());
    Destination.Policy policy = new Destination.Policy(overwrite, false);
    try (Destination destination =
        Destination.open(path(address), hadoop, job, List.of(), policy, unsaid -> {})) {
      Path staging = destination.begin(JsonNodeFactory.instance.objectNode()).stagingPath();
      ModelFolder.write(model, staging, hadoop);
      destination.publishStaged(JsonNodeFactory.instance.objectNode());
    }
  }

  private static Path path(String address) {
    File local = new File(address);
    return local.isAbsolute() ? new Path(local.toURI()) : new Path(address);
  }
}
