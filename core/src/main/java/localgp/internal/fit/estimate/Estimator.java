package localgp.internal.fit.estimate;

import java.util.List;
import localgp.internal.model.Finding;
import localgp.internal.model.ProcessModel;
import localgp.settings.Settings;

/** Finds the process of one sample, in two steps. Between them, outliers are looked for. */
public interface Estimator {
  /** The plain model, from a neutral guess. */
  ProcessModel first(ProcessModel guess);

  /** What {@link #first} gave, made richer where that pays or is asked for. */
  ProcessModel refined(List<Finding> findings);

  /** For an estimate whose steps ran out. */
  static Finding stillRising() {
    return Finding.warning(
        "The likelihood was still rising when the fit stopped, so the covariance may not be the best one",
        Settings.KERNEL);
  }
}
