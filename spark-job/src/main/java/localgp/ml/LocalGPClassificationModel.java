package localgp.ml;

import java.util.List;
import localgp.internal.stage.ClassColumns;
import localgp.internal.stage.Fitted;
import localgp.internal.stage.StageReader;
import localgp.internal.stage.StageWriter;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/** What {@link LocalGPClassifier} fits. */
public final class LocalGPClassificationModel extends Model<LocalGPClassificationModel>
    implements LocalGPClassifierParams<LocalGPClassificationModel>, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final Fitted fitted;
  private final List<String> classes;

  LocalGPClassificationModel(String uid, Fitted fitted) {
    this.uid = uid;
    this.fitted = fitted;
    classes = ClassColumns.classes(fitted);
    LocalGPClassifier.setDefaults(this);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The labels, in the order of the probabilities. Words are predicted as their places here. */
  public List<String> classes() {
    return classes;
  }

  /** What the fit chose and noticed, a sentence each. */
  public List<String> findings() {
    return new LocalGPRegressionModel(uid, fitted).findings();
  }

  /**
   * Appends the regressor's columns, with the likelier class as the prediction, and then the
   * vectors.
   */
  @Override
  public Dataset<Row> transform(Dataset<?> rows) {
    return ClassColumns.predict(this, fitted, rows.toDF());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return ClassColumns.after(this, fitted.outputSchema(this, schema));
  }

  @Override
  public LocalGPClassificationModel copy(ParamMap extra) {
    return copyValues(new LocalGPClassificationModel(uid, fitted), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, fitted);
  }

  public static MLReader<LocalGPClassificationModel> read() {
    return StageReader.ofModel(LocalGPClassificationModel.class, LocalGPClassificationModel::new);
  }

  /** Loads a saved stage, or a model of a yes or no that {@code localgp fit} wrote. */
  public static LocalGPClassificationModel load(String path) {
    return read().load(path);
  }
}
