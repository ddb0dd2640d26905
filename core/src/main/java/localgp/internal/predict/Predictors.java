package localgp.internal.predict;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import localgp.internal.search.Hiding;

/** Predicts every response of a model at batches of locations. For one thread. */
public final class Predictors {
  private final int responses;
  private final List<List<Integer>> teams;
  private final List<Predictor> predictors = new ArrayList<>();

  /** The locations that have been finished, counted once by each team. */
  private long finished;

  Predictors(Emulators model, boolean detailed) {
    responses = model.each().size();
    teams = model.teams();
    for (List<Integer> team : teams) {
      List<Emulator> members = team.stream().map(model.each()::get).toList();
      predictors.add(members.get(0).newPredictor(members, Hiding.NOTHING, detailed));
    }
  }

  /** See {@link Predictor#diagnose}. */
  public void diagnose(boolean wanted) {
    predictors.forEach(predictor -> predictor.diagnose(wanted));
  }

  /** See {@link Predictor#reportTo}. Each team's work counts for its part of a location. */
  public void reportTo(IntConsumer listener) {
    for (Predictor predictor : predictors) {
      predictor.reportTo(
          count -> {
            long before = finished / teams.size();
            finished += count;
            listener.accept((int) (finished / teams.size() - before));
          });
    }
  }

  /** By response; see {@link Predictor#predict}. */
  public List<Predictions> predict(double[] locations, int count) {
    Predictions[] results = new Predictions[responses];
    for (int team = 0; team < teams.size(); team++) {
      List<Predictions> own = predictors.get(team).predictEach(locations, count);
      for (int member = 0; member < own.size(); member++) {
        results[teams.get(team).get(member)] = own.get(member);
      }
    }
    return List.of(results);
  }
}
