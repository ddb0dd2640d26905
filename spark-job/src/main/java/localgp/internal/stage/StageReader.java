package localgp.internal.stage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.BiFunction;
import java.util.function.Function;
import localgp.internal.publish.Destination;
import localgp.internal.store.ModelFolder;
import localgp.internal.store.SavedModel;
import localgp.internal.table.source.FileInput;
import localgp.settings.Settings;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** Loads a stage that {@link StageWriter} saved, or a model that the command line did. */
public final class StageReader<S extends Params> extends MLReader<S> {
  private interface Reading<S> {
    S from(Path folder, FileSystem files, Configuration hadoop) throws IOException;
  }

  private final Reading<S> reading;

  private StageReader(Reading<S> reading) {
    this.reading = reading;
  }

  /** {@code create} takes the uid. */
  public static <S extends Params> StageReader<S> ofRegressor(
      Class<S> type, Function<String, S> create) {
    return new StageReader<>(
        (folder, files, hadoop) -> StageMetadata.read(files, folder, type, create));
  }

  /** {@code create} takes the uid and the fit. */
  public static <S extends Params> StageReader<S> ofModel(
      Class<S> type, BiFunction<String, Fitted, S> create) {
    return new StageReader<>(
        (folder, files, hadoop) -> {
          if (files.exists(new Path(folder, StageMetadata.NAME))) {
            return StageMetadata.read(
                files, folder, type, uid -> create.apply(uid, readFit(folder, hadoop)));
          }
          Fitted fitted = readFit(folder, hadoop);
          S stage = create.apply(Identifiable.randomUID(type.getSimpleName()), fitted);
          describe(fitted.model(), stage);
          return stage;
        });
  }

  private static Fitted readFit(Path folder, Configuration hadoop) {
    try {
      return new Fitted(ModelFolder.read(folder, hadoop));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void describe(SavedModel model, Params stage) {
    SettingParams.write(model.settings(), stage);
    stage.set(InputColumns.param(stage), model.data().inputs().toArray(String[]::new));
    if (model.settings().given(Settings.RESPONSES).isEmpty()) {
      stage.set(ColumnParam.LABEL.of(stage), model.data().response());
    }
  }

  @Override
  public S load(String path) {
    Configuration hadoop = sparkSession().sessionState().newHadoopConf();
    try {
      Path folder = Destination.wholeCopyOf(new Path(path), hadoop);
      return reading.from(folder, FileInput.fileSystem(folder, hadoop), hadoop);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
