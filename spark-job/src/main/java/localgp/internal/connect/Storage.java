package localgp.internal.connect;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.util.List;
import localgp.ml.LocalGPRegressionModel;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;

/**
 * Saves and loads a {@link RemoteModel}. From Spark 4.1, a server also keeps each model on its own
 * disk, by the two methods that end in "Local". There they override Spark's, which would take the
 * path for one on the cluster's file system.
 */
final class Storage {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String WARNINGS = "warnings.json";

  private Storage() {}

  private static String onLocalDisk(String path) {
    return new Path(new File(path).toURI()).toString();
  }

  static final class Writer extends MLWriter {
    private final LocalGPRegressionModel model;
    private final List<String> warnings;

    Writer(LocalGPRegressionModel model, List<String> warnings) {
      this.model = model;
      this.warnings = warnings;
    }

    /** Spark's own would delete the folder first. */
    @Override
    public void save(String path) {
      saveImpl(path);
    }

    @Override
    public void saveImpl(String path) {
      (shouldOverwrite() ? model.write().overwrite() : model.write()).saveImpl(path);
    }

    /** A large model may leave the server's memory before the client has asked for its warnings. */
    public void saveToLocal(String path) throws IOException {
      save(onLocalDisk(path));
      JSON.writeValue(new File(path, WARNINGS), warnings);
    }
  }

  static final class Reader extends MLReader<RemoteModel> {
    @Override
    public RemoteModel load(String path) {
      return RemoteModel.load(path);
    }

    /** It has the signature that Spark's is erased to. */
    public Object loadFromLocal(String path) throws IOException {
      return RemoteModel.of(
          LocalGPRegressionModel.load(onLocalDisk(path)),
          List.of(JSON.readValue(new File(path, WARNINGS), String[].class)));
    }
  }
}
