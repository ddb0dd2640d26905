package localgp.internal.kernel;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.internal.saved.Fields;
import localgp.settings.Kernel;
import localgp.settings.Settings;

/**
 * The kernel families, and the values of those {@link Parameter}s that a process has. Immutable.
 *
 * @param families one for each kernel of the sum, never {@link Kernel#AUTO}
 */
public record Values(List<Kernel> families, Map<Values.Key, List<Double>> entries)
    implements Serializable {
  /** A parameter of one kernel, or with 0 one of the whole process. */
  public record Key(Parameter parameter, int kernel) implements Serializable {}

  /** One kernel, and no values yet. */
  public static Values of(Kernel family) {
    return new Values(List.of(family), Map.of());
  }

  public int kernels() {
    return families.size();
  }

  public boolean has(Parameter parameter, int kernel) {
    return entries.containsKey(new Key(parameter, kernel));
  }

  /** Empty if the process has no such parameter. */
  public List<Double> list(Parameter parameter, int kernel) {
    return entries.getOrDefault(new Key(parameter, kernel), List.of());
  }

  public double[] array(Parameter parameter, int kernel) {
    List<Double> list = list(parameter, kernel);
    double[] array = new double[list.size()];
    Arrays.setAll(array, list::get);
    return array;
  }

  /** A single value of the whole process, which must be there. */
  public double get(Parameter parameter) {
    return list(parameter, 0).get(0);
  }

  public double getOr(Parameter parameter, int kernel, double absent) {
    return has(parameter, kernel) ? list(parameter, kernel).get(0) : absent;
  }

  public Correlation correlation(int kernel) {
    return new Correlation(families.get(kernel), getOr(Parameter.POWER, kernel, 2));
  }

  /** A kernel's share of the process variance. */
  public double weight(int kernel) {
    double[] ratios = array(Parameter.RATIO, 0);
    return (kernel == 0 ? 1 : ratios[kernel - 1]) / (1 + Arrays.stream(ratios).sum());
  }

  public Values with(Parameter parameter, double value) {
    return with(parameter, 0, new double[] {value});
  }

  /** A copy with a parameter set, or removed if there are no numbers. */
  public Values with(Parameter parameter, int kernel, double[] numbers) {
    Map<Key, List<Double>> copy = new HashMap<>(entries);
    if (numbers.length == 0) {
      copy.remove(new Key(parameter, kernel));
    } else {
      copy.put(new Key(parameter, kernel), Arrays.stream(numbers).boxed().toList());
    }
    return new Values(families, copy);
  }

  public Values filled(Parameter parameter, int kernel, int count, double value) {
    return with(parameter, kernel, DoubleStream.generate(() -> value).limit(count).toArray());
  }

  public Values without(Parameter parameter, int kernel) {
    return with(parameter, kernel, new double[0]);
  }

  /** A copy with a kernel's family replaced, or with one more kernel. */
  public Values withFamily(int kernel, Kernel family) {
    List<Kernel> copy = new ArrayList<>(families.subList(0, kernel));
    copy.add(family);
    copy.addAll(families.subList(Math.min(kernel + 1, kernels()), kernels()));
    return new Values(List.copyOf(copy), entries);
  }

  /** A copy with one more kernel, whose variance is in this ratio to the first's. */
  public Values plus(Kernel family, double[] theta, double ratio) {
    double[] ratios = Arrays.copyOf(array(Parameter.RATIO, 0), kernels());
    ratios[kernels() - 1] = ratio;
    return withFamily(kernels(), family)
        .with(
            Parameter.THETA, kernels(), Arrays.stream(theta).map(Parameter.THETA::clamp).toArray())
        .with(Parameter.POWER, kernels(), array(Parameter.POWER, 0))
        .with(Parameter.FACTORS, kernels(), array(Parameter.FACTORS, 0))
        .with(Parameter.RATIO, 0, ratios);
  }

  /** The same covariance, with one kernel moved to another place in the list. */
  public Values moved(int from, int to) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, kernels()).boxed().toList());
    order.add(to, order.remove(from));
    Map<Key, List<Double>> copy = new HashMap<>();
    entries.forEach(
        (key, numbers) ->
            copy.put(
                key.parameter.perKernel() ? new Key(key.parameter, order.indexOf(key.kernel)) : key,
                numbers));
    double[] ratios =
        order.stream().skip(1).mapToDouble(k -> weight(k) / weight(order.get(0))).toArray();
    return new Values(order.stream().map(families::get).toList(), copy)
        .with(Parameter.RATIO, 0, ratios);
  }

  public Fields save() {
    List<Fields> kernels = new ArrayList<>();
    families.forEach(
        family -> kernels.add(new Fields().put("family", Settings.KERNEL.format(family))));
    Fields saved = new Fields();
    for (Parameter parameter : Parameter.values()) {
      for (int kernel = 0; kernel < kernels(); kernel++) {
        if (has(parameter, kernel)) {
          (parameter.perKernel() ? kernels.get(kernel) : saved)
              .put(parameter.key(), list(parameter, kernel));
        }
      }
    }
    return saved.put("kernels", kernels);
  }

  public static Values load(Fields saved) {
    List<Fields> kernels = saved.children("kernels");
    Map<Key, List<Double>> entries = new HashMap<>();
    for (Parameter parameter : Parameter.values()) {
      List<Fields> holders = parameter.perKernel() ? kernels : List.of(saved);
      for (int kernel = 0; kernel < holders.size(); kernel++) {
        if (holders.get(kernel).has(parameter.key())) {
          entries.put(new Key(parameter, kernel), holders.get(kernel).numbers(parameter.key()));
        }
      }
    }
    return new Values(
        kernels.stream().map(kernel -> Settings.KERNEL.parse(kernel.text("family"))).toList(),
        entries);
  }
}
