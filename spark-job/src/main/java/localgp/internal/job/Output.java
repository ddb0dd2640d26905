package localgp.internal.job;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import localgp.internal.command.Arguments;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.publish.Attempt;
import localgp.internal.publish.Destination;
import localgp.internal.publish.Destination.Policy;
import localgp.internal.publish.JobIdentity;
import org.apache.hadoop.fs.Path;

/** Where a job's result goes, and what the job may do about an earlier one. */
record Output(Path path, Policy policy) {
  static final Option OUT = Option.value("out", "DIR", "The folder for the result.");
  static final Option OVERWRITE =
      Option.flag("overwrite", "Replace an earlier result, once the new one is complete.");
  static final Option RESUME =
      Option.flag(
          "resume",
          "Continue an unfinished run of the same job. Without --overwrite, do nothing if it is"
              + " finished.");

  static Output of(Arguments arguments) {
    return new Output(
        arguments.path(OUT), new Policy(arguments.flag(OVERWRITE), arguments.flag(RESUME)));
  }

  /** Takes hold of the folder for the job that these options and inputs define. */
  Destination open(String command, Map<String, String> options, List<Input> inputs, Context context)
      throws IOException {
    Map<String, String> data =
        inputs.stream().collect(Collectors.toMap(i -> i.option().name(), Input::fingerprint));
    Destination destination =
        Destination.open(
            path,
            context.hadoop(),
            new JobIdentity(command, options, data),
            inputs.stream().flatMap(input -> input.files().stream()).toList(),
            policy.in(Attempt.of(context.spark().sparkContext())),
            context.console()::say);
    if (destination.isFinished()) {
      context.console().say(destination + " already holds this job's result. Nothing to do.");
    }
    return destination;
  }
}
