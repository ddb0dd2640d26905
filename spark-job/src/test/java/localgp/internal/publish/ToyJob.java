package localgp.internal.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.publish.Destination.Policy;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A job whose chunks are words, to try the publishing protocol without Spark. */
final class ToyJob {
  static final Configuration HADOOP = Faults.register(new Configuration());
  static final Policy PLAIN = new Policy(false, false);
  static final Policy OVERWRITE = new Policy(true, false);
  static final Policy RESUME = new Policy(false, true);
  static final Policy BOTH = new Policy(true, true);

  /** The chunks that were written to the end, over all runs. */
  final List<Integer> written = new ArrayList<>();

  private final String word;
  private final int chunks;

  ToyJob(String word, int chunks) {
    this.word = word;
    this.chunks = chunks;
  }

  List<String> content() {
    return IntStream.range(0, chunks).mapToObj(chunk -> word + chunk).toList();
  }

  Destination open(Path out, Policy policy, Path... inputs) throws IOException {
    return open("predict", out, policy, inputs);
  }

  private Destination open(String command, Path out, Policy policy, Path... inputs)
      throws IOException {
    JobIdentity job = new JobIdentity(command, Map.of("size", "" + chunks), Map.of("at", word));
    return Destination.open(out, HADOOP, job, List.of(inputs), policy, message -> {});
  }

  void run(Path out, Policy policy) throws IOException {
    try (Destination destination = open(out, policy)) {
      if (!destination.isFinished()) {
        Draft draft = write(destination, chunks);
        destination.publishChunks(draft.finishedChunks(), "csv", empty());
      }
    }
  }

  /** Publishes the chunks with an index, which has their names on a line each. */
  void runIndexed(Path out, Policy policy) throws IOException {
    try (Destination destination = open(out, policy)) {
      if (!destination.isFinished()) {
        Index index = new Index("index", names -> String.join("\n", names).getBytes(UTF_8));
        Draft draft = write(destination, chunks);
        destination.publishChunks(draft.finishedChunks(), "tif", index, empty());
      }
    }
  }

  /** Writes whichever of the first chunks are not finished. */
  Draft write(Destination destination, int count) throws IOException {
    Draft draft =
        destination.resumed().isPresent()
            ? destination.resumed().get()
            : destination.begin(empty());
    Set<Integer> finished = draft.finishedChunks().keySet();
    for (int chunk = 0; chunk < count; chunk++) {
      if (!finished.contains(chunk)) {
        String text = content().get(chunk);
        draft.chunks().write(chunk, HADOOP, file -> put(file, text));
        written.add(chunk);
      }
    }
    return draft;
  }

  /** Publishes files with fixed names, as a model has. */
  void save(Path out, Policy policy) throws IOException {
    try (Destination destination = open("fit", out, policy)) {
      Path staged = destination.begin(empty()).stagingPath();
      for (int chunk = 0; chunk < chunks; chunk++) {
        put(new Path(staged, "model" + chunk), content().get(chunk));
      }
      destination.publishStaged(empty());
    }
  }

  private static ObjectNode put(Path file, String text) throws IOException {
    try (OutputStream stream = file.getFileSystem(HADOOP).create(file)) {
      stream.write(text.getBytes(UTF_8));
    }
    return empty();
  }

  static ObjectNode empty() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** What a reader gets who takes every visible file in the order of their names. */
  static List<String> read(java.nio.file.Path folder) throws IOException {
    List<String> texts = new ArrayList<>();
    for (String name : names(folder)) {
      if (!name.startsWith("_")
          && !name.startsWith(".")
          && !Files.isDirectory(folder.resolve(name))) {
        texts.add(Files.readString(folder.resolve(name)));
      }
    }
    return texts;
  }

  /** A file or folder, at any depth, whose name matches. */
  static java.nio.file.Path find(java.nio.file.Path folder, String name) throws IOException {
    try (Stream<java.nio.file.Path> files = Files.walk(folder)) {
      return files
          .filter(file -> file.getFileName().toString().matches(name))
          .findFirst()
          .orElseThrow();
    }
  }

  static List<String> names(java.nio.file.Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return List.of();
    }
    try (Stream<java.nio.file.Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
