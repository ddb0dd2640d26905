package localgp.internal.connect;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import localgp.internal.stage.FitWarnings;
import localgp.internal.stage.ParamsJson;
import localgp.ml.LocalGPRegressionModel;
import localgp.ml.LocalGPRegressor;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/** Stands in for a {@link LocalGPRegressor}, and is saved as one. */
public final class RemoteRegressor extends Estimator<RemoteModel> implements MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  public RemoteRegressor() {
    this(Identifiable.randomUID("LocalGPRegressor"));
  }

  public RemoteRegressor(String uid) {
    this.uid = uid;
  }

  @Override
  public String uid() {
    return uid;
  }

  public Param<String> request() {
    return Request.param(this);
  }

  private LocalGPRegressor stage() {
    return Request.in(this).applyTo(new LocalGPRegressor(uid));
  }

  @Override
  public RemoteModel fit(Dataset<?> rows) {
    List<String> warnings = new CopyOnWriteArrayList<>();
    LocalGPRegressionModel model = FitWarnings.heardBy(warnings::add, () -> stage().fit(rows));
    return RemoteModel.of(model, warnings);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return stage().transformSchema(schema);
  }

  @Override
  public RemoteRegressor copy(ParamMap extra) {
    return copyValues(new RemoteRegressor(uid), extra);
  }

  @Override
  public MLWriter write() {
    return stage().write();
  }

  /** The server keeps no regressor, so the saved parameters go back as the request. */
  public static RemoteRegressor load(String path) {
    LocalGPRegressor saved = LocalGPRegressor.load(path);
    RemoteRegressor standIn = new RemoteRegressor(saved.uid());
    standIn.set(standIn.request(), ParamsJson.of(saved).toString());
    return standIn;
  }
}
