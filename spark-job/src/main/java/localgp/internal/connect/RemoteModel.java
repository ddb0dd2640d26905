package localgp.internal.connect;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import localgp.ml.LocalGPRegressionModel;
import localgp.ml.LocalGPRegressor;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a {@link LocalGPRegressionModel}, and is saved as one. One that the server makes by
 * a constructor holds no fit, and can only describe the parameters.
 */
public final class RemoteModel extends Model<RemoteModel> implements MLWritable {
  private static final long serialVersionUID = 1;

  /** The server copies a model for every call. The copies share this, and so their broadcasts. */
  private record Fit(
      LocalGPRegressionModel whole,
      ConcurrentMap<String, LocalGPRegressionModel> byResponse,
      List<String> warnings)
      implements Serializable {}

  private final String uid;
  private final @Nullable Fit fit;

  public RemoteModel() {
    this(Identifiable.randomUID("LocalGPRegressionModel"));
  }

  public RemoteModel(String uid) {
    this(uid, null);
  }

  private RemoteModel(String uid, @Nullable Fit fit) {
    this.uid = uid;
    this.fit = fit;
  }

  static RemoteModel of(LocalGPRegressionModel model, List<String> warnings) {
    return new RemoteModel(
        model.uid(), new Fit(model, new ConcurrentHashMap<>(), List.copyOf(warnings)));
  }

  @Override
  public String uid() {
    return uid;
  }

  public Param<String> request() {
    return Request.param(this);
  }

  private Fit held() {
    if (fit == null) {
      throw new IllegalStateException("This model holds no fit. Fit or load one.");
    }
    return fit;
  }

  private LocalGPRegressionModel stage() {
    Fit held = held();
    Request request = Request.in(this);
    LocalGPRegressionModel shared =
        request
            .response()
            .map(name -> held.byResponse().computeIfAbsent(name, held.whole()::forResponse))
            .orElse(held.whole());
    return request.applyTo(shared.copy(ParamMap.empty()));
  }

  @Override
  public Dataset<Row> transform(Dataset<?> rows) {
    Request request = Request.in(this);
    return request.asksForDescription()
        ? describe(request).asFrame(rows.sparkSession())
        : stage().transform(rows);
  }

  private Description describe(Request request) {
    if (fit == null) {
      return Description.ofParams(new LocalGPRegressor());
    }
    LocalGPRegressionModel stage = stage();
    return Description.of(
        request.describedResponse().map(stage::forResponse).orElse(stage), fit.warnings());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return Request.in(this).asksForDescription()
        ? Description.SCHEMA
        : stage().transformSchema(schema);
  }

  @Override
  public RemoteModel copy(ParamMap extra) {
    return copyValues(new RemoteModel(uid, fit), extra);
  }

  @Override
  public MLWriter write() {
    return new Storage.Writer(stage(), held().warnings());
  }

  public static MLReader<RemoteModel> read() {
    return new Storage.Reader();
  }

  public static RemoteModel load(String path) {
    return of(LocalGPRegressionModel.load(path), List.of());
  }
}
