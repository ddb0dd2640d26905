package localgp.internal.command;

import java.io.IOException;
import java.util.List;

/**
 * One verb of the command line. Its help, its parser and its manual derive from this.
 *
 * @param summary one sentence
 * @param examples argument lists that follow {@code localgp NAME}
 * @param sections its own options, to which those that every command takes are added
 */
public record Command(
    String name, String summary, List<String> examples, List<Section> sections, Action action) {

  /** Throws {@link localgp.settings.BadInputException} for exit status 2. */
  public interface Action {
    void run(Arguments arguments, Context context) throws IOException;
  }

  /** Options under one heading. */
  public record Section(String title, List<Option> options) {}
}
