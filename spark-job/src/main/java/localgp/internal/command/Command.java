package localgp.internal.command;

import java.io.IOException;
import java.util.List;

/** One verb of the command line. Its help, its parser and its manual derive from this. */
public interface Command {
  String name();

  /** One sentence. */
  String summary();

  /** Argument lists that follow {@code localgp NAME}. */
  List<String> examples();

  /** Its own options. Those that every command takes are added to them. */
  List<Section> sections();

  /** Throws {@link localgp.settings.BadInputException} for exit status 2. */
  void run(Arguments arguments, Context context) throws IOException;

  /** Options under one heading. */
  record Section(String title, List<Option> options) {}
}
