package localgp.internal.simd;

/** Chooses the vector or the scalar loops, once per JVM. */
public final class Simd {
  /** The loops that this JVM runs. */
  public static final Loops LOOPS = choose();

  static {
    if (!FusedMultiplyAdd.inHardware()) {
      warn(
          "This processor or JVM has no fused multiply-add (FMA) instruction. Java computes it in"
              + " software, so results are the same, but hundreds of times slower. Use a machine"
              + " with FMA; a virtual machine may only need its host's processor features passed on.");
    }
  }

  private Simd() {}

  public static boolean isVector() {
    return !(LOOPS instanceof ScalarLoops);
  }

  private static Loops choose() {
    String reason;
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      reason =
          "To turn them on, start Java with --add-modules=jdk.incubator.vector (on Spark 3.5, in"
              + " spark.driver.extraJavaOptions and spark.executor.extraJavaOptions).";
    } else {
      try {
        return Class.forName(Simd.class.getPackageName() + ".VectorLoops")
            .asSubclass(Loops.class)
            .getDeclaredConstructor()
            .newInstance();
      } catch (ReflectiveOperationException | LinkageError e) {
        reason = "This JVM cannot run them: " + (e.getCause() == null ? e : e.getCause());
      }
    }
    warn("Vector instructions are off: results are the same, but slower. " + reason);
    return new ScalarLoops();
  }

  private static void warn(String message) {
    System.getLogger("localgp").log(System.Logger.Level.WARNING, message);
  }
}
