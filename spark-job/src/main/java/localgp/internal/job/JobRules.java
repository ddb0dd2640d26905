package localgp.internal.job;

import java.util.List;
import localgp.internal.model.Design;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.apache.spark.api.java.JavaSparkContext;

/** The command line's rules that hold for the Spark ML stages too. */
public final class JobRules {
  /** The options that a fit settles. */
  public static final List<Setting<?>> FITTED = ModelOptions.FITTED;

  private JobRules() {}

  /** Refuses a model that cannot fit the driver or the executors. */
  public static void requireRoom(Design design, Settings settings, JavaSparkContext spark) {
    new MemoryBudget(design.rows(), design.inputs(), settings).requireEverywhere(spark);
  }
}
