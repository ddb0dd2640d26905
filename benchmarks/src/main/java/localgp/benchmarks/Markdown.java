package localgp.benchmarks;

import java.util.List;

/** Prints tables as the manual holds them. */
final class Markdown {
  private Markdown() {}

  static void header(List<String> names) {
    row(names);
    System.out.println("|---".repeat(names.size()) + "|");
  }

  static void row(List<String> cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }
}
