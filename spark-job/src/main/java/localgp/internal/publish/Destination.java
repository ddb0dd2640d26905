package localgp.internal.publish;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import localgp.internal.publish.ChunkStore.Receipt;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * An {@code --out} folder, held by one run. Results are made in a hidden work folder beside it, and
 * replace its content only when complete.
 */
public final class Destination implements Closeable {
  /** What a run may do about an earlier one. */
  public record Policy(boolean overwrite, boolean resume, Attempt attempt) {
    public Policy(boolean overwrite, boolean resume) {
      this(overwrite, resume, Attempt.NONE);
    }

    public Policy in(Attempt attempt) {
      return new Policy(overwrite, resume, attempt);
    }
  }

  /** What earlier runs left, as this job sees it. */
  private enum State {
    NOTHING,
    /** A draft of this job. */
    UNFINISHED,
    /** This job's whole result, whose interrupted handover this run has just finished. */
    RECOVERED,
    /** This job's result. */
    FINISHED,
    /** Another job's draft or result. */
    OTHER_JOB
  }

  private enum Step {
    START,
    CONTINUE,
    KEEP,
    REFUSE
  }

  /** What readers derive from a file: Hadoop's checksums, and GDAL's statistics and overviews. */
  private static final Pattern DERIVED =
      Pattern.compile("^\\.(.*)\\.crc$|^(.*\\.(?:tif|vrt))(?:\\.ovr|\\.aux\\.xml)+$");

  private final Folder out;
  private final Folder work;
  private final Lease lease;
  private final JobIdentity job;
  private final Policy policy;
  private final Consumer<String> say;
  private @Nullable Draft draft;
  private Step step = Step.START;

  private Destination(
      Folder out, Lease lease, JobIdentity job, Policy policy, Consumer<String> say) {
    this.out = out;
    this.work = workFolder(out);
    this.lease = lease;
    this.job = job;
    this.policy = policy;
    this.say = say;
  }

  /**
   * Takes hold of the folder, and settles what earlier runs left there.
   *
   * @param inputs every file that the job reads
   * @throws BadInputException if the job may not, or cannot, write there
   */
  public static Destination open(
      Path path,
      Configuration hadoop,
      JobIdentity job,
      Collection<Path> inputs,
      Policy policy,
      Consumer<String> say)
      throws IOException {
    Folder out = Folder.at(path, hadoop);
    requireSuitable(out, inputs, hadoop);
    Lease lease;
    try {
      lease = Lease.acquire(workFolder(out), policy.attempt(), say);
    } catch (IOException | FSError e) {
      throw BadInputException.of(
              "Cannot write to %s, the folder above {out}, where the result is prepared: %s. Choose"
                  + " an {out} in a writable folder with free space.",
              out.parent(),
              String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()))
          .causedBy(e);
    }
    Destination destination = new Destination(out, lease, job, policy, say);
    try {
      destination.settle();
      return destination;
    } catch (IOException | RuntimeException | FSError e) {
      try (destination) {
        throw e;
      }
    }
  }

  /** Where to read a saved model: in the work folder, if its publisher died half-way. */
  public static Path wholeCopyOf(Path path, Configuration hadoop) throws IOException {
    Folder out = Folder.at(path, hadoop);
    if (out.path().isRoot() || out.isFile() || out.status(Handover.SUCCESS).isPresent()) {
      return path;
    }
    Optional<Folder> staged = Handover.interrupted(workFolder(out), out).map(Handover::staged);
    return staged.isPresent() && staged.get().exists() ? staged.get().path() : path;
  }

  /** The plan of the unfinished run for a folder, or a missing node. It takes no hold of it. */
  public static JsonNode unfinishedPlan(Path path, Configuration hadoop) throws IOException {
    Folder out = Folder.at(path, hadoop);
    Optional<Draft> draft = out.path().isRoot() ? Optional.empty() : Draft.in(workFolder(out));
    return draft.map(Draft::plan).orElse(MissingNode.getInstance());
  }

  /** Refuses a folder that holds a table's files, or lies in one of its folders. */
  public static void requireApart(
      Path path, Configuration hadoop, Collection<Path> files, Collection<Path> folders)
      throws IOException {
    Folder out = Folder.at(path, hadoop);
    requireSuitable(out, files, hadoop);
    for (Path each : folders) {
      Path table = out.locate(each, hadoop);
      if (Folder.holds(table, out.path()) || Folder.holds(out.path(), table)) {
        throw BadInputException.of(
            "{out} %s %s %s, the folder of a table that is being read. Choose another {out}.",
            out, Folder.holds(table, out.path()) ? "lies in" : "holds", Folder.label(table));
      }
    }
  }

  private static Folder workFolder(Folder out) {
    return out.parent().child("." + out.path().getName() + ".localgp");
  }

  private static void requireSuitable(Folder out, Collection<Path> inputs, Configuration hadoop)
      throws IOException {
    if (out.path().isRoot()) {
      throw BadInputException.of("{out} cannot be the root %s. Name a folder in it.", out);
    }
    for (Path input : inputs) {
      Path file = out.locate(input, hadoop);
      if (Folder.holds(out.path(), file)
          || Folder.holds(out.path(), out.locate(input.getParent(), hadoop))) {
        throw new BadInputException(
            "--out " + out + " holds the input " + Folder.label(file) + ". Choose another --out.");
      }
    }
    if (out.isFile()) {
      throw BadInputException.of("{out} %s is a file. Name a folder.", out);
    }
  }

  private void settle() throws IOException {
    Draft.sweep(work);
    Optional<Handover> interrupted = Handover.interrupted(work, out);
    boolean recovered = interrupted.isPresent() && recover(interrupted.get());
    Optional<Draft> left = Draft.in(work);
    boolean unasked = !policy.resume() && !policy.overwrite();
    if (unasked && left.isPresent() && left.get().finishedChunks().isEmpty()) {
      left = Optional.empty(); // It holds no work worth a refusal.
    }
    Optional<Manifest> result = Manifest.in(out);
    boolean whole = recovered && result.isPresent() && result.get().damageIn(out).isEmpty();
    State state = state(left, result, whole);
    step = takeOver(state, left, result).orElse(stepFrom(state));
    if (step == Step.KEEP) {
      result.orElseThrow().requireWhole(out, "Pass --overwrite to make it again.");
      return;
    }
    requireOnlyResult(result);
    if (step == Step.REFUSE) {
      throw refusal(left, result);
    }
    Attributes.requireReplaceable(out);
    draft = step == Step.CONTINUE ? left.orElseThrow() : null;
  }

  private State state(Optional<Draft> left, Optional<Manifest> result, boolean recovered) {
    if (left.isPresent() && left.get().job().equals(job) && mayPublish(left.get(), result)) {
      return State.UNFINISHED;
    } else if (result.isPresent() && result.get().job().equals(job)) {
      return recovered ? State.RECOVERED : State.FINISHED;
    }
    return left.isPresent() || result.isPresent() ? State.OTHER_JOB : State.NOTHING;
  }

  /** Whatever the options, what an earlier attempt of this application did is not done again. */
  private Optional<Step> takeOver(State state, Optional<Draft> left, Optional<Manifest> result) {
    Attempt attempt = policy.attempt();
    return switch (state) {
      case UNFINISHED -> left.filter(own -> own.isLeftTo(attempt)).map(own -> Step.CONTINUE);
      case RECOVERED, FINISHED ->
          result.filter(own -> attempt.follows(own.json())).map(own -> Step.KEEP);
      case NOTHING, OTHER_JOB -> Optional.empty();
    };
  }

  private Step stepFrom(State state) {
    Step displace = policy.overwrite() ? Step.START : Step.REFUSE;
    return switch (state) {
      case NOTHING -> Step.START;
      case UNFINISHED -> policy.resume() ? Step.CONTINUE : displace;
      case RECOVERED -> policy.resume() ? Step.KEEP : displace;
      case FINISHED -> policy.resume() && !policy.overwrite() ? Step.KEEP : displace;
      case OTHER_JOB -> displace;
    };
  }

  private boolean mayPublish(Draft candidate, Optional<Manifest> result) {
    return result.isEmpty() || policy.overwrite() || candidate.mayReplace();
  }

  /** Finishes the handover and returns true, or else takes it back. */
  private boolean recover(Handover handover) throws IOException {
    if (!handover.canFinish()) {
      handover.abandon();
      return false;
    }
    if (handover.displacesFolder()) {
      requireOnlyResult(Manifest.in(out));
    }
    say.accept("Publishing the complete result that an interrupted run left for " + out + ".");
    handover.finish(lease);
    return true;
  }

  private BadInputException refusal(Optional<Draft> left, Optional<Manifest> result) {
    if (policy.resume()) {
      Optional<JobIdentity> other = left.map(Draft::job).filter(found -> !found.equals(job));
      JobIdentity earlier = other.orElseGet(() -> result.orElseThrow().job());
      return cannotResume(String.join("; ", job.changesSince(earlier)));
    } else if (result.isPresent()) {
      return BadInputException.of(
          "{out} %s already exists. Pass {overwrite} to replace it, or choose another.", out);
    }
    return BadInputException.of(
        "An unfinished run for {out} %s is kept in %s. Pass --resume to continue it, or"
            + " {overwrite} to start afresh.",
        out, work);
  }

  /** The refusal to continue after a change, which is given in words. */
  public BadInputException cannotResume(String change) {
    return new BadInputException(
        "Cannot resume in %s, as this is not the same job: %s.".formatted(out, change)
            + " Undo the change, or add --overwrite to start afresh.");
  }

  /** Refuses a folder that holds anything but a result of this command. */
  private void requireOnlyResult(Optional<Manifest> result) throws IOException {
    Set<String> ours = new HashSet<>(Set.of(".DS_Store"));
    if (result.isPresent()) {
      String command = result.get().job().command();
      if (!command.equals(job.command())) {
        throw BadInputException.of(
            "{out} %s holds the result of localgp %s. Choose another {out}.", out, command);
      }
      ours.addAll(List.of(Manifest.NAME, Folder.draftOf(Manifest.NAME), Handover.SUCCESS));
      ours.addAll(result.get().names());
    }
    for (String name : out.sizes().keySet()) {
      if (!ours.contains(name) && !ours.contains(DERIVED.matcher(name).replaceAll("$1$2"))) {
        throw BadInputException.of(
            "{out} %s already exists and holds %s, which is not part of a localgp result and is"
                + " never deleted, even with {overwrite}. Move it away, or choose another {out}.",
            out, name);
      }
    }
  }

  /** Whether the folder already holds this job's whole result, so that nothing is left to do. */
  public boolean isFinished() {
    return step == Step.KEEP;
  }

  /** The unfinished run of this job that is to be continued. */
  public Optional<Draft> resumed() {
    return Optional.ofNullable(draft);
  }

  /** Starts afresh, dropping any unfinished run. The result in the folder stays. */
  public Draft begin(ObjectNode plan) throws IOException {
    lease.check();
    Optional<Draft> unfinished = Draft.in(work);
    if (unfinished.isPresent()) {
      unfinished.get().discard();
    }
    draft = Draft.create(work, out, job, policy.overwrite(), policy.attempt(), plan);
    return draft;
  }

  /** Publishes the draft's chunks, with {@code record} in the manifest. */
  public void publishChunks(SortedMap<Integer, Receipt> chunks, String extension, ObjectNode record)
      throws IOException {
    publish(resumed().orElseThrow().name(chunks, extension), Optional.empty(), record);
  }

  /** The same, with an index to them. */
  public void publishChunks(
      SortedMap<Integer, Receipt> chunks, String extension, Index index, ObjectNode record)
      throws IOException {
    publish(resumed().orElseThrow().name(chunks, extension), Optional.of(index), record);
  }

  /** Publishes what was written to {@link Draft#stagingPath}. */
  public void publishStaged(ObjectNode record) throws IOException {
    publish(resumed().orElseThrow().stagedFiles(), Optional.empty(), record);
  }

  private void publish(List<Part> parts, Optional<Index> index, ObjectNode record)
      throws IOException {
    Draft complete = resumed().orElseThrow();
    lease.check();
    // Hours may have passed since the folder was last looked at.
    Optional<Manifest> result = Manifest.in(out);
    requireOnlyResult(result);
    if (!mayPublish(complete, result)) {
      throw refusal(Optional.empty(), result);
    }
    Manifest listed = Manifest.of(complete.id(), job, policy.attempt().sign(record), parts);
    Manifest manifest = index.map(Index::name).map(listed::indexedBy).orElse(listed);
    Handover.prepare(complete, out, manifest, parts, index).finish(lease);
    draft = null;
    manifest.requireWhole(out, "Run the job again with --overwrite.");
  }

  /** Lets go of the folder. A draft stays for {@code --resume} if it holds finished work. */
  @Override
  public void close() throws IOException {
    try (lease) {
      if (draft != null && lease.isHeld()) {
        if (Handover.interrupted(work, out).isEmpty() && draft.finishedChunks().isEmpty()) {
          draft.discard();
        } else {
          say.accept("The finished work is kept in " + work + ". Pass --resume to continue.");
        }
      }
    }
    work.deleteIfEmpty();
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
